package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Matrices;

/**
 * Σ_i Σ_j S_ij g_i g_j' over some pairs of rows, where i is the centre.
 *
 * @param links how many ordered pairs (i, j) were within reach
 */
public record PairSum(double[][] meat, double links) implements Serializable {
  public static PairSum zero(int width) {
    return new PairSum(new double[width][width], 0);
  }

  /** Changes this sum's matrix. */
  public PairSum plus(PairSum other) {
    return new PairSum(Matrices.addTo(meat, other.meat), links + other.links);
  }

  public static List<PairSum> plus(List<PairSum> some, List<PairSum> others) {
    return IntStream.range(0, some.size()).mapToObj(i -> some.get(i).plus(others.get(i))).toList();
  }

  /** Changes this sum's matrix. */
  public PairSum minus(PairSum other) {
    return new PairSum(Matrices.addTo(meat, -1, other.meat), links - other.links);
  }

  /** From each pair once, to each pair in both directions. */
  public PairSum mirrored() {
    return new PairSum(Matrices.addTo(Matrices.transpose(meat), meat), 2 * links);
  }
}
