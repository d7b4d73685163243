package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.LEAF;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Tiles on the Vector API. Lanes run along the leaf, so that narrow scores waste none. */
final class VectorTileMath implements TileMath {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** An x86 with only 128-bit vectors may lack fused multiply-add, which Java then emulates. */
  static boolean suitsProcessor() {
    return LANES <= LEAF / 2 && LANES >= (System.getProperty("os.arch").equals("aarch64") ? 2 : 4);
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  @Override
  public void gaps(double[][] leaf, double[][] others, int[] listed, int count, double[] tile) {
    double[] xs = others[0];
    double[] ys = others[1];
    double[] zs = others[2];
    for (int i = 0; i < LEAF; i += LANES) {
      DoubleVector x = load(leaf[0], i);
      DoubleVector y = load(leaf[1], i);
      DoubleVector z = load(leaf[2], i);
      for (int j = 0; j < count; j++) {
        int other = listed[j];
        DoubleVector dx = x.sub(all(xs[other]));
        DoubleVector dy = y.sub(all(ys[other]));
        DoubleVector dz = z.sub(all(zs[other]));
        dx.fma(dx, dy.fma(dy, dz.mul(dz))).intoArray(tile, j * LEAF + i);
      }
    }
  }

  @Override
  public void inside(double[] gaps, int count, double limit, double[] tile) {
    DoubleVector zero = all(0);
    DoubleVector one = all(1);
    DoubleVector bound = all(limit);
    for (int at = 0; at < count * LEAF; at += LANES) {
      zero.blend(one, load(gaps, at).compare(VectorOperators.LE, bound)).intoArray(tile, at);
    }
  }

  @Override
  public void taper(double[] tile, int count, double[] series, Taper taper) {
    DoubleVector one = all(1);
    DoubleVector linear = all(taper.linear());
    DoubleVector quadratic = all(taper.quadratic());
    int last = series.length - 1;
    for (int at = 0; at < count * LEAF; at += 2 * LANES) {
      DoubleVector gapA = load(tile, at);
      DoubleVector gapB = load(tile, at + LANES);
      DoubleVector a = all(series[last]);
      DoubleVector b = a;
      for (int n = last - 1; n >= 0; n--) {
        DoubleVector term = all(series[n]);
        a = a.fma(gapA, term);
        b = b.fma(gapB, term);
      }
      a = a.mul(gapA.sqrt());
      b = b.mul(gapB.sqrt());
      a.fma(a.fma(quadratic, linear), one).intoArray(tile, at);
      b.fma(b.fma(quadratic, linear), one).intoArray(tile, at + LANES);
    }
  }

  @Override
  public void mask(double[] tile, int count, double[] inside) {
    for (int at = 0; at < count * LEAF; at += LANES) {
      load(tile, at).mul(load(inside, at)).intoArray(tile, at);
    }
  }

  @Override
  public void multiply(
      double[] tile, int[] listed, int count, double[] rows, int width, double[] sums) {
    for (int column = 0; column < width; column += PANEL) {
      for (int i = 0; i < LEAF; i += 2 * LANES) {
        multiplyPanel(tile, i, listed, count, rows, width, column, sums);
      }
    }
  }

  /** Two vectors of points by four columns: eight sums that stay in registers. */
  private static void multiplyPanel(
      double[] tile,
      int i,
      int[] listed,
      int count,
      double[] rows,
      int width,
      int column,
      double[] sums) {
    int at = column * LEAF + i;
    DoubleVector a0 = load(sums, at);
    DoubleVector b0 = load(sums, at + LANES);
    DoubleVector a1 = load(sums, at + LEAF);
    DoubleVector b1 = load(sums, at + LEAF + LANES);
    DoubleVector a2 = load(sums, at + 2 * LEAF);
    DoubleVector b2 = load(sums, at + 2 * LEAF + LANES);
    DoubleVector a3 = load(sums, at + 3 * LEAF);
    DoubleVector b3 = load(sums, at + 3 * LEAF + LANES);
    for (int j = 0; j < count; j++) {
      int row = listed[j] * width + column;
      DoubleVector a = load(tile, j * LEAF + i);
      DoubleVector b = load(tile, j * LEAF + i + LANES);
      DoubleVector score = all(rows[row + 3]);
      a3 = a.fma(score, a3);
      b3 = b.fma(score, b3);
      score = all(rows[row]);
      a0 = a.fma(score, a0);
      b0 = b.fma(score, b0);
      score = all(rows[row + 1]);
      a1 = a.fma(score, a1);
      b1 = b.fma(score, b1);
      score = all(rows[row + 2]);
      a2 = a.fma(score, a2);
      b2 = b.fma(score, b2);
    }
    a0.intoArray(sums, at);
    b0.intoArray(sums, at + LANES);
    a1.intoArray(sums, at + LEAF);
    b1.intoArray(sums, at + LEAF + LANES);
    a2.intoArray(sums, at + 2 * LEAF);
    b2.intoArray(sums, at + 2 * LEAF + LANES);
    a3.intoArray(sums, at + 3 * LEAF);
    b3.intoArray(sums, at + 3 * LEAF + LANES);
  }
}
