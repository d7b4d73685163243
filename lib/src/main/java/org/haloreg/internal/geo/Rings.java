package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.RingMath.GROUP;
import static org.haloreg.internal.geo.RingMath.OVERRUN;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Σ_j S_ij g_j for a group of centres i, at each of several rising cutoffs.
 *
 * <p>A point j is weighted pair by pair only for the cutoffs that pass through the group. For all
 * larger ones it is summed once, as g, d g and d² g, of which every kernel is a combination.
 */
final class Rings {
  /** Other points in a tile. */
  private static final int DEPTH = 48;

  private static final int TABLE = 2_048;

  /** From the group to the points at hand. Distances are shares of the largest cutoff. */
  final double[] gaps = new double[KdTree.LEAF * GROUP];

  final double[] distances = new double[KdTree.LEAF * GROUP];

  private final RingMath math;
  private final double[] rows;
  private final int columns;

  /** The largest gap of each ring; last, infinity. */
  private final double[] limits;

  /** For evenly spaced gaps, a ring that is not beyond theirs. */
  private final int[] table = new int[TABLE + 1];

  private final double tableScale;
  private final Ring[] rings;

  /** Over the rings taken so far: Σ g, and for each power of the distance Σ d^n g. */
  private final double[] common;

  private final double[][] moments;

  /** Weights that wait to be multiplied into some of the columns. */
  private final class Batch {
    final double[] tile = new double[DEPTH * GROUP];
    final int[] starts = new int[DEPTH];
    final int firstColumn;
    final int width;
    final double[] whole;
    final double[] half;
    final double[] sums;
    int count;

    Batch(int firstColumn, int endColumn, double... polynomial) {
      this.firstColumn = firstColumn;
      width = endColumn - firstColumn;
      whole = polynomial;
      half = Arrays.stream(polynomial).map(term -> term / 2).toArray();
      sums = new double[(width + OVERRUN) * GROUP];
    }

    void add(int point, int row, double limit, boolean halved) {
      math.weigh(gaps, distances, point * GROUP, limit, halved ? half : whole, tile, count * GROUP);
      starts[count++] = row * columns + firstColumn;
      if (count == DEPTH) {
        flush();
      }
    }

    void flush() {
      math.multiply(tile, starts, count, rows, width, sums);
      count = 0;
    }

    void moveTo(double[] target) {
      flush();
      for (int at = 0; at < width * GROUP; at++) {
        target[firstColumn * GROUP + at] += sums[at];
      }
      Arrays.fill(sums, 0);
    }
  }

  /**
   * @param rim the points that this ring's cutoff separates from some of the centres
   * @param powers the points that this is the first cutoff to link to all of the centres
   * @param factors the kernel's coefficient for each of the powers
   */
  private record Ring(Batch[] rim, Batch[] powers, double[] factors, double[] common) {}

  /**
   * @param rows for each other point, {@code scores} columns and then its counts of rows
   */
  Rings(List<Metric> rising, Taper taper, RingMath math, double[] rows, int scores, int columns) {
    this.math = math;
    this.rows = rows;
    this.columns = columns;
    limits =
        DoubleStream.concat(
                rising.stream().mapToDouble(Metric::limit),
                DoubleStream.of(Double.POSITIVE_INFINITY))
            .toArray();
    Metric widest = rising.get(rising.size() - 1);
    tableScale = (TABLE - 1) / widest.limit();
    for (int at = 1; at <= TABLE; at++) {
      table[at] = search(table[at - 1], (at - 1e-6) / tableScale);
    }
    rings =
        rising.stream()
            .map(metric -> ring(taper, widest.cutoff() / metric.cutoff(), scores))
            .toArray(Ring[]::new);
    common = new double[columns + OVERRUN];
    moments = new double[rings[0].powers.length][columns * GROUP];
  }

  private Ring ring(Taper taper, double stretch, int scores) {
    double linear = taper.linear() * stretch;
    double quadratic = taper.quadratic() * stretch * stretch;
    Batch[] rim =
        taper.isFlat()
            ? new Batch[] {new Batch(0, columns, 1, 0, 0)}
            : new Batch[] {
              new Batch(0, scores, 1, linear, quadratic), new Batch(scores, columns, 1, 0, 0)
            };
    double[] factors = DoubleStream.of(linear, quadratic).filter(term -> term != 0).toArray();
    Batch[] powers = new Batch[factors.length];
    Arrays.setAll(
        powers,
        n -> n == 0 && linear != 0 ? new Batch(0, scores, 0, 1, 0) : new Batch(0, scores, 0, 0, 1));
    return new Ring(rim, powers, factors, new double[columns + OVERRUN]);
  }

  int count() {
    return rings.length;
  }

  /** The first cutoff that a gap is within; {@link #count} if there is none. */
  int of(double gap) {
    return search(table[Math.min(TABLE, (int) (gap * tableScale))], gap);
  }

  private int search(int from, double gap) {
    int ring = from;
    while (gap > limits[ring]) {
      ring++;
    }
    return ring;
  }

  /** Adds one of the points at hand, whose gaps lie between two bounds. */
  void add(int point, int row, double low, double high, boolean halved) {
    int inside = of(high);
    for (int ring = of(low); ring < inside; ring++) {
      for (Batch batch : rings[ring].rim) {
        batch.add(point, row, limits[ring], halved);
      }
    }
    if (inside < rings.length) {
      addCommon(inside, row, halved);
      for (Batch batch : rings[inside].powers) {
        batch.add(point, row, limits[inside], halved);
      }
    }
  }

  /** Adds a row with the weight 1 for every centre, from this ring on. */
  void addCommon(int ring, int row, boolean halved) {
    math.add(rows, row * columns, columns, halved ? 0.5 : 1, rings[ring].common);
  }

  /**
   * Writes the sums at one cutoff, column by column, and empties its ring for the next group. Rings
   * must be taken in order.
   */
  void take(int number, double[] sums) {
    Ring ring = rings[number];
    if (number == 0) {
      Arrays.fill(common, 0);
      Arrays.stream(moments).forEach(moment -> Arrays.fill(moment, 0));
    }
    for (int c = 0; c < columns; c++) {
      common[c] += ring.common[c];
      Arrays.fill(sums, c * GROUP, (c + 1) * GROUP, common[c]);
    }
    Arrays.fill(ring.common, 0);
    for (int n = 0; n < moments.length; n++) {
      ring.powers[n].moveTo(moments[n]);
      math.add(moments[n], 0, sums.length, ring.factors[n], sums);
    }
    for (Batch batch : ring.rim) {
      batch.moveTo(sums);
    }
  }
}
