package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/**
 * A fair sample of the distinct places: those with the least hashes, which every block agrees on
 * without being told. The largest hash kept also tells how many places there are.
 *
 * @param points two columns of coordinates, not yet embedded
 * @param rows how many rows are at each place
 * @param bound no place with a hash up to this is left out
 */
public record Survey(double[][] points, double[] rows, long bound, int capacity)
    implements Serializable {
  public static Survey of(double[] first, double[] second, int capacity) {
    return of(
        new double[][] {first, second}, Vectors.filled(first.length, 1), Long.MAX_VALUE, capacity);
  }

  private static Survey of(double[][] points, double[] rows, long knownBound, int capacity) {
    Places places = Places.of(points);
    long[] hashes = new long[places.count()];
    Arrays.setAll(hashes, i -> Places.hash(places.points(), i) >>> 1);
    long candidates = Arrays.stream(hashes).filter(hash -> hash <= knownBound).count();
    long bound = candidates <= capacity ? knownBound : knownBound / candidates * capacity;
    int[] kept = IntStream.range(0, hashes.length).filter(i -> hashes[i] <= bound).toArray();
    double[] rowsAtPlace = Vectors.sumBy(rows, places.ofRow(), places.count());
    return new Survey(
        Vectors.takeRows(places.points(), kept), Vectors.take(rowsAtPlace, kept), bound, capacity);
  }

  public Survey merge(Survey other) {
    double[][] both = {join(points[0], other.points[0]), join(points[1], other.points[1])};
    return of(both, join(rows, other.rows), Math.min(bound, other.bound), capacity);
  }

  /** How many places each sampled one stands for. */
  double scale() {
    return (double) Long.MAX_VALUE / bound;
  }

  private static double[] join(double[] a, double[] b) {
    double[] both = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, both, a.length, b.length);
    return both;
  }
}
