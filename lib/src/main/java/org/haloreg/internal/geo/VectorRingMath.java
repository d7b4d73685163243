package org.haloreg.internal.geo;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Rings on the Vector API. Lanes run along the group, two vectors at a time. */
final class VectorRingMath implements RingMath {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() <= GROUP / 2
          ? DoubleVector.SPECIES_PREFERRED
          : DoubleVector.SPECIES_512;
  private static final int LANES = SPECIES.length();
  private static final int PANEL = 6;
  private static final VectorSpecies<Integer> INTS = SPECIES.withLanes(int.class);
  private static final int INFINITE = 0x7ff00000;

  private static final int[] LOWER_HALVES = lowerHalves();

  private final double[] lanes = new double[LANES];

  private static int[] lowerHalves() {
    int[] bits = new int[2 * LANES];
    for (int lane = 0; lane < bits.length; lane += 2) {
      bits[lane] = -1;
    }
    return bits;
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  @Override
  public void gaps(double[][] group, double[][] others, int first, int count, double[] gaps) {
    double[] xs = others[0];
    double[] ys = others[1];
    double[] zs = others[2];
    for (int i = 0; i < GROUP; i += LANES) {
      DoubleVector x = load(group[0], i);
      DoubleVector y = load(group[1], i);
      DoubleVector z = load(group[2], i);
      for (int j = 0; j < count; j++) {
        DoubleVector dx = x.sub(all(xs[first + j]));
        DoubleVector dy = y.sub(all(ys[first + j]));
        DoubleVector dz = z.sub(all(zs[first + j]));
        dx.fma(dx, dy.fma(dy, dz.mul(dz))).intoArray(gaps, j * GROUP + i);
      }
    }
  }

  /** The upper 32 bits of gaps rise with them, and whole numbers are much quicker to compare. */
  @Override
  public void bounds(double[] gaps, int count, double[] bounds) {
    IntVector lower = IntVector.fromArray(INTS, LOWER_HALVES, 0);
    IntVector largest = lower.and(Integer.MAX_VALUE);
    IntVector upper = lower.not();
    for (int j = 0; j < count; j++) {
      IntVector low = load(gaps, j * GROUP).reinterpretAsInts();
      IntVector high = low;
      for (int i = LANES; i < GROUP; i += LANES) {
        IntVector bits = load(gaps, j * GROUP + i).reinterpretAsInts();
        low = low.min(bits);
        high = high.max(bits);
      }
      long least = low.and(upper).or(largest).reduceLanes(VectorOperators.MIN);
      long most = high.and(upper).reduceLanes(VectorOperators.MAX);
      bounds[2 * j] = Double.longBitsToDouble(least << 32);
      bounds[2 * j + 1] = Double.longBitsToDouble(Math.min(most + 1, INFINITE) << 32);
    }
  }

  @Override
  public void distances(double[] gaps, int count, double[] series, double[] distances) {
    int last = series.length - 1;
    for (int at = 0; at < count * GROUP; at += 2 * LANES) {
      DoubleVector gapA = load(gaps, at);
      DoubleVector gapB = load(gaps, at + LANES);
      DoubleVector a = all(series[last]);
      DoubleVector b = a;
      for (int n = last - 1; n >= 0; n--) {
        a = a.fma(gapA, all(series[n]));
        b = b.fma(gapB, all(series[n]));
      }
      a.mul(gapA.sqrt()).intoArray(distances, at);
      b.mul(gapB.sqrt()).intoArray(distances, at + LANES);
    }
  }

  @Override
  public void weigh(
      double[] gaps,
      double[] distances,
      int from,
      double limit,
      double[] p,
      double[] tile,
      int to) {
    DoubleVector constant = all(p[0]);
    DoubleVector linear = all(p[1]);
    DoubleVector quadratic = all(p[2]);
    for (int i = 0; i < GROUP; i += LANES) {
      DoubleVector d = load(distances, from + i);
      DoubleVector weight = d.fma(d.fma(quadratic, linear), constant);
      all(0)
          .blend(weight, load(gaps, from + i).compare(VectorOperators.LE, all(limit)))
          .intoArray(tile, to + i);
    }
  }

  @Override
  public void multiply(
      double[] tile, int[] starts, int count, double[] rows, int columns, double[] sums) {
    for (int column = 0; column < columns; column += PANEL) {
      for (int i = 0; i < GROUP; i += 2 * LANES) {
        multiplyPanel(tile, i, starts, count, rows, column, sums);
      }
    }
  }

  /** Two vectors of centres by six columns: twelve sums that stay in registers. */
  private static void multiplyPanel(
      double[] tile, int i, int[] starts, int count, double[] rows, int column, double[] sums) {
    int at = column * GROUP + i;
    DoubleVector a0 = load(sums, at);
    DoubleVector b0 = load(sums, at + LANES);
    DoubleVector a1 = load(sums, at + GROUP);
    DoubleVector b1 = load(sums, at + GROUP + LANES);
    DoubleVector a2 = load(sums, at + 2 * GROUP);
    DoubleVector b2 = load(sums, at + 2 * GROUP + LANES);
    DoubleVector a3 = load(sums, at + 3 * GROUP);
    DoubleVector b3 = load(sums, at + 3 * GROUP + LANES);
    DoubleVector a4 = load(sums, at + 4 * GROUP);
    DoubleVector b4 = load(sums, at + 4 * GROUP + LANES);
    DoubleVector a5 = load(sums, at + 5 * GROUP);
    DoubleVector b5 = load(sums, at + 5 * GROUP + LANES);
    for (int j = 0; j < count; j++) {
      int row = starts[j] + column;
      DoubleVector a = load(tile, j * GROUP + i);
      DoubleVector b = load(tile, j * GROUP + i + LANES);
      DoubleVector score = all(rows[row + 5]);
      a5 = a.fma(score, a5);
      b5 = b.fma(score, b5);
      score = all(rows[row]);
      a0 = a.fma(score, a0);
      b0 = b.fma(score, b0);
      score = all(rows[row + 1]);
      a1 = a.fma(score, a1);
      b1 = b.fma(score, b1);
      score = all(rows[row + 2]);
      a2 = a.fma(score, a2);
      b2 = b.fma(score, b2);
      score = all(rows[row + 3]);
      a3 = a.fma(score, a3);
      b3 = b.fma(score, b3);
      score = all(rows[row + 4]);
      a4 = a.fma(score, a4);
      b4 = b.fma(score, b4);
    }
    a0.intoArray(sums, at);
    b0.intoArray(sums, at + LANES);
    a1.intoArray(sums, at + GROUP);
    b1.intoArray(sums, at + GROUP + LANES);
    a2.intoArray(sums, at + 2 * GROUP);
    b2.intoArray(sums, at + 2 * GROUP + LANES);
    a3.intoArray(sums, at + 3 * GROUP);
    b3.intoArray(sums, at + 3 * GROUP + LANES);
    a4.intoArray(sums, at + 4 * GROUP);
    b4.intoArray(sums, at + 4 * GROUP + LANES);
    a5.intoArray(sums, at + 5 * GROUP);
    b5.intoArray(sums, at + 5 * GROUP + LANES);
  }

  @Override
  public void add(double[] rows, int start, int columns, double factor, double[] sums) {
    for (int c = 0; c < columns; c += LANES) {
      load(rows, start + c).fma(all(factor), load(sums, c)).intoArray(sums, c);
    }
  }

  @Override
  public double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    DoubleVector sum = all(0);
    for (int i = 0; i < length; i += LANES) {
      sum = load(a, fromA + i).fma(load(b, fromB + i), sum);
    }
    // reduceLanes promises no order, so a rerun could give other bits.
    sum.intoArray(lanes, 0);
    double total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      total += lanes[lane];
    }
    return total;
  }
}
