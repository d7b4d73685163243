package org.haloreg.internal.graph;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.LongIndex;

/** Visits the neighbours of a group's own nodes, one centre at a time. No pair is ever stored. */
public final class Walk {
  /** A sampled node within reach of a centre. */
  public record Link(String from, String to, double distance, int period) implements Serializable {}

  /** Centres that are tried to estimate the number of pairs. */
  private static final int PROBES = 64;

  private final Nodes nodes;
  private final int[] centres;
  private final int hops;

  /** For each edge, the place of its other end among the nodes, or -1. */
  private final int[] targets;

  /** The nodes around the current centre, and their distances; the centre itself is not one. */
  private final int[] around;

  private final double[] distances;
  private final int[] lastVisit;
  private int visits;

  /**
   * @param hops how far to go; edges that have values are followed for one hop only
   */
  public Walk(Nodes own, List<Nodes> halo, int hops) {
    List<Nodes> parts = new ArrayList<>(List.of(own));
    parts.addAll(halo);
    nodes = Nodes.concat(parts);
    centres = IntStream.range(0, own.size()).filter(own::isSampled).toArray();
    this.hops = hops;
    LongIndex index = new LongIndex();
    Arrays.stream(nodes.ids()).forEach(index::add);
    targets = Arrays.stream(nodes.edges().keys()).mapToInt(index::find).toArray();
    around = new int[nodes.size()];
    distances = new double[nodes.size()];
    lastVisit = new int[nodes.size()];
  }

  /** About how many ordered pairs have their centre here. */
  public double estimatePairs() {
    int step = Math.max(1, centres.length / PROBES);
    return IntStream.iterate(0, i -> i < centres.length, i -> i + step)
            .mapToDouble(i -> explore(centres[i]))
            .average()
            .orElse(0)
        * centres.length;
  }

  public int largestDegree() {
    return IntStream.range(0, nodes.size()).map(nodes.edges()::size).max().orElse(0);
  }

  /** Breadth first. Fills {@link #around} and returns its length. */
  private int explore(int centre) {
    Ragged edges = nodes.edges();
    int visit = ++visits;
    lastVisit[centre] = edges.stride() == 0 ? visit : 0; // A pattern may link a node to itself.
    int count = 0;
    for (int next = -1; next < count; next++) {
      int node = next < 0 ? centre : around[next];
      double depth = next < 0 ? 0 : distances[next];
      if (next >= 0 && (edges.stride() > 0 || depth >= hops)) {
        break;
      }
      for (int edge = edges.starts()[node]; edge < edges.starts()[node + 1]; edge++) {
        int target = targets[edge];
        if (target >= 0 && lastVisit[target] != visit) {
          lastVisit[target] = visit;
          around[count] = target;
          distances[count++] = edges.stride() == 0 ? depth + 1 : edges.values()[edge];
        }
      }
    }
    return count;
  }

  /**
   * @param kernels for each sum wanted, the weight at a distance; NaN where it is out of reach
   */
  public List<PairSum> sum(List<DoubleUnaryOperator> kernels, double[] times, Window window) {
    Ragged cells = nodes.cells();
    int width = cells.stride() - 1;
    double[][][] meats = new double[kernels.size()][width][width];
    double[] links = new double[kernels.size()];
    for (int centre : centres) {
      int count = explore(centre);
      for (int m = 0; m < meats.length; m++) {
        double[][] sums = new double[cells.size(centre)][width + 1];
        for (int j = 0; j < count; j++) {
          double weight = kernels.get(m).applyAsDouble(distances[j]);
          if (!Double.isNaN(weight)) {
            addNeighbor(centre, around[j], weight, times, window, sums);
          }
        }
        for (int t = 0; t < sums.length; t++) {
          int at = (cells.starts()[centre] + t) * cells.stride();
          links[m] += cells.values()[at + width] * sums[t][width];
          for (int a = 0; a < width; a++) {
            Vectors.addTo(meats[m][a], cells.values()[at + a], sums[t]);
          }
        }
      }
    }
    return IntStream.range(0, meats.length).mapToObj(m -> new PairSum(meats[m], links[m])).toList();
  }

  private void addNeighbor(
      int centre, int neighbor, double weight, double[] times, Window window, double[][] sums) {
    Ragged cells = nodes.cells();
    int width = cells.stride() - 1;
    int first = cells.starts()[neighbor];
    int end = cells.starts()[neighbor + 1];
    for (int t = 0; t < sums.length; t++) {
      double time = times[(int) cells.keys()[cells.starts()[centre] + t]];
      for (int cell = first; cell < end; cell++) {
        double gap = times[(int) cells.keys()[cell]] - time;
        if (window.covers(gap)) {
          double both = weight * window.weight(gap);
          for (int c = 0; c < width; c++) {
            sums[t][c] += both * cells.values()[cell * cells.stride() + c];
          }
          sums[t][width] += cells.values()[cell * cells.stride() + width];
        } else if (gap < 0) {
          first = cell + 1;
        } else {
          break;
        }
      }
    }
  }

  /** The links of each centre in turn; {@code period} is the centre's first. */
  public Iterable<Link> links() {
    return () ->
        Arrays.stream(centres)
            .boxed()
            .flatMap(
                centre -> {
                  String from = nodes.labels().label(centre);
                  int period = (int) nodes.cells().keys()[nodes.cells().starts()[centre]];
                  return IntStream.range(0, explore(centre))
                      .filter(j -> nodes.isSampled(around[j]))
                      .mapToObj(
                          j ->
                              new Link(from, nodes.labels().label(around[j]), distances[j], period))
                      .toList()
                      .stream();
                })
            .iterator();
  }
}
