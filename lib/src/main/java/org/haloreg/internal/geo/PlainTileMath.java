package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.LEAF;

/** Tiles in plain Java, for a JVM without the Vector API. */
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
      tile[at] = gaps[at] <= limit ? 1 : 0;
    }
  }

  @Override
  public void taper(double[] tile, int count, double[] series, Taper taper) {
    for (int at = 0; at < count * LEAF; at++) {
      double gap = tile[at];
      double sum = 0;
      for (int n = series.length - 1; n >= 0; n--) {
        sum = sum * gap + series[n];
      }
      tile[at] = taper.at(sum * Math.sqrt(gap));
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
    for (int j = 0; j < count; j++) {
      for (int column = 0; column < width; column++) {
        double score = rows[listed[j] * width + column];
        for (int i = 0; i < LEAF; i++) {
          sums[column * LEAF + i] += tile[j * LEAF + i] * score;
        }
      }
    }
  }
}
