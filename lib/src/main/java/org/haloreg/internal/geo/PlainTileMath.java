package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.LEAF;

import java.util.Arrays;

/** Tiles for a JVM without the Vector API. Loops with one index for all arrays vectorise anyway. */
final class PlainTileMath implements TileMath {
  @Override
  public void gaps(double[][] leaf, double[][] others, int[] listed, int count, double[] tile) {
    double[] xs = leaf[0];
    double[] ys = leaf[1];
    double[] zs = leaf[2];
    double[] gaps = new double[LEAF];
    for (int j = 0; j < count; j++) {
      double x = others[0][listed[j]];
      double y = others[1][listed[j]];
      double z = others[2][listed[j]];
      for (int i = 0; i < LEAF; i++) {
        gaps[i] = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y) + (zs[i] - z) * (zs[i] - z);
      }
      System.arraycopy(gaps, 0, tile, j * LEAF, LEAF);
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
    double[][] columns = new double[width][];
    Arrays.setAll(columns, column -> Arrays.copyOfRange(sums, column * LEAF, (column + 1) * LEAF));
    double[][] weights = new double[4][LEAF];
    int[] starts = new int[weights.length];
    for (int j = 0; j < count; j += weights.length) {
      for (int k = 0; k < weights.length; k++) {
        if (j + k < count) {
          System.arraycopy(tile, (j + k) * LEAF, weights[k], 0, LEAF);
          starts[k] = listed[j + k] * width;
        } else {
          Arrays.fill(weights[k], 0);
        }
      }
      addFour(weights, rows, starts, columns);
    }
    for (int column = 0; column < width; column++) {
      System.arraycopy(columns[column], 0, sums, column * LEAF, LEAF);
    }
  }

  /** Four points at a time, so that a sum is loaded and stored once for four products. */
  private static void addFour(double[][] weights, double[] rows, int[] starts, double[][] columns) {
    double[] a = weights[0];
    double[] b = weights[1];
    double[] c = weights[2];
    double[] d = weights[3];
    for (int column = 0; column < columns.length; column++) {
      double[] sums = columns[column];
      double scoreA = rows[starts[0] + column];
      double scoreB = rows[starts[1] + column];
      double scoreC = rows[starts[2] + column];
      double scoreD = rows[starts[3] + column];
      for (int i = 0; i < LEAF; i++) {
        sums[i] += a[i] * scoreA + b[i] * scoreB + c[i] * scoreC + d[i] * scoreD;
      }
    }
  }
}
