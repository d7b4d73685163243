package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.LEAF;

/** Tiles for a JVM without the Vector API. Loops with one index for all arrays vectorise anyway. */
final class PlainTileMath implements TileMath {
  @Override
  public void gaps(double[][] leaf, double[][] others, int[] listed, int count, double[] tile) {
    double[] xs = leaf[0];
    double[] ys = leaf[1];
    double[] zs = leaf[2];
    for (int j = 0; j < count; j++) {
      double x = others[0][listed[j]];
      double y = others[1][listed[j]];
      double z = others[2][listed[j]];
      for (int i = 0; i < LEAF; i++) {
        tile[j * LEAF + i] =
            (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y) + (zs[i] - z) * (zs[i] - z);
      }
    }
  }

  @Override
  public void inside(double[] gaps, int count, double limit, double[] tile) {
    for (int at = 0; at < count * LEAF; at++) {
      // By the sign bit, since a branch would be mispredicted all along the rim.
      tile[at] = 1 - (Double.doubleToRawLongBits(limit - gaps[at]) >>> 63);
    }
  }

  @Override
  public void taper(double[] tile, int count, double[] series, Taper taper) {
    int size = count * LEAF;
    double[] sums = new double[size];
    for (int n = series.length - 1; n >= 0; n--) {
      double term = series[n];
      for (int at = 0; at < size; at++) {
        sums[at] = sums[at] * tile[at] + term;
      }
    }
    double linear = taper.linear();
    double quadratic = taper.quadratic();
    for (int at = 0; at < size; at++) {
      double u = sums[at] * Math.sqrt(tile[at]);
      tile[at] = 1 + u * (linear + u * quadratic);
    }
  }

  @Override
  public void mask(double[] tile, int count, double[] inside) {
    for (int at = 0; at < count * LEAF; at++) {
      tile[at] *= inside[at];
    }
  }

  @Override
  public void multiply(
      double[] tile, int[] listed, int count, double[] rows, int width, double[] sums) {
    for (int column = 0; column < width; column += PANEL) {
      for (int i = 0; i < LEAF; i += 4) {
        multiplyPanel(tile, i, listed, count, rows, width, column, sums);
      }
    }
  }

  /** Four points by four columns: sums that stay in registers. */
  private static void multiplyPanel(
      double[] tile,
      int i,
      int[] listed,
      int count,
      double[] rows,
      int width,
      int column,
      double[] sums) {
    double a0 = 0;
    double b0 = 0;
    double c0 = 0;
    double d0 = 0;
    double a1 = 0;
    double b1 = 0;
    double c1 = 0;
    double d1 = 0;
    double a2 = 0;
    double b2 = 0;
    double c2 = 0;
    double d2 = 0;
    double a3 = 0;
    double b3 = 0;
    double c3 = 0;
    double d3 = 0;
    for (int j = 0; j < count; j++) {
      int row = listed[j] * width + column;
      double a = tile[j * LEAF + i];
      double b = tile[j * LEAF + i + 1];
      double c = tile[j * LEAF + i + 2];
      double d = tile[j * LEAF + i + 3];
      double score = rows[row];
      a0 += a * score;
      b0 += b * score;
      c0 += c * score;
      d0 += d * score;
      score = rows[row + 1];
      a1 += a * score;
      b1 += b * score;
      c1 += c * score;
      d1 += d * score;
      score = rows[row + 2];
      a2 += a * score;
      b2 += b * score;
      c2 += c * score;
      d2 += d * score;
      score = rows[row + 3];
      a3 += a * score;
      b3 += b * score;
      c3 += c * score;
      d3 += d * score;
    }
    add(sums, column * LEAF + i, a0, b0, c0, d0);
    add(sums, (column + 1) * LEAF + i, a1, b1, c1, d1);
    add(sums, (column + 2) * LEAF + i, a2, b2, c2, d2);
    add(sums, (column + 3) * LEAF + i, a3, b3, c3, d3);
  }

  private static void add(double[] sums, int at, double a, double b, double c, double d) {
    sums[at] += a;
    sums[at + 1] += b;
    sums[at + 2] += c;
    sums[at + 3] += d;
  }
}
