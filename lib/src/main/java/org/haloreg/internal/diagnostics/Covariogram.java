package org.haloreg.internal.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.haloreg.Distance;
import org.haloreg.internal.covariance.Coordinates;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.covariance.Neighbors;
import org.haloreg.internal.covariance.Spatial;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.result.Section;

/**
 * The mean product of the residuals of two units in one period, by their distance.
 *
 * @param grid the spacing that the coordinates were rounded to; 0 if they were not
 */
record Covariogram(List<Bin> bins, double variance, double grid) {
  /** Pairs farther apart than {@code from}, up to {@code to}. The first bin has those at 0 too. */
  record Bin(double from, double to, double pairs, double covariance) {}

  /** With more rows a period, all their pairs would take more than a moment. */
  private static final int MOST_UNROUNDED = 20_000;

  /** Just under a bin, so that the grid's own distances do not fall on the bins' edges. */
  private static final double GRID_IN_BINS = 0.93;

  /** A bin with fewer pairs joins the next, since its sign would be mostly chance. */
  private static final int FEWEST_PAIRS = 100;

  /** In a small sample bins are joined less, to keep about this many. */
  private static final int FEWEST_BINS = 20;

  /** Equal bins up to about {@code reach}; their width has two significant digits. */
  static Covariogram of(Residuals residuals, Neighborhood neighborhood, double reach, int count) {
    if (reach == 0) {
      return new Covariogram(List.of(), residuals.variance(), 0);
    }
    BigDecimal width = BigDecimal.valueOf(reach / count).round(new MathContext(2));
    List<Double> edges =
        IntStream.rangeClosed(1, count)
            .mapToObj(bin -> width.multiply(BigDecimal.valueOf(bin)).doubleValue())
            .toList();
    Sample sample = residuals.sample();
    Neighbors neighbors = neighborhood.neighbors();
    boolean crowded = sample.rows() > (long) MOST_UNROUNDED * sample.timeline().count();
    if (crowded && neighbors instanceof Spatial spatial) {
      Ground ground = Ground.of(spatial.coordinates());
      double grid = GRID_IN_BINS * width.doubleValue();
      Sample snapped = sample.map(block -> ground.snapped(block, grid));
      List<PairSum> sums = Residuals.within(edges, snapped, 2, unranked(spatial), neighborhood);
      return new Covariogram(bins(residuals, edges, sums), residuals.variance(), grid);
    }
    List<PairSum> sums = Residuals.within(edges, sample, 2, neighbors, neighborhood);
    return new Covariogram(bins(residuals, edges, sums), residuals.variance(), 0);
  }

  /** A distance that depends on the units' ids would keep rows at one grid point apart. */
  private static Spatial unranked(Spatial spatial) {
    Coordinates c = spatial.coordinates();
    return c.distance() == Distance.CONLEY_SE
        ? new Spatial(
            new Coordinates(c.first(), c.second(), Distance.ACREG, c.radius(), c.geometry()))
        : spatial;
  }

  private static List<Bin> bins(Residuals residuals, List<Double> edges, List<PairSum> sums) {
    double all = residuals.pairs(sums.get(sums.size() - 1));
    double enough = Math.max(1, Math.min(FEWEST_PAIRS, all / FEWEST_BINS));
    List<Bin> bins = new ArrayList<>();
    PairSum before = PairSum.zero(2);
    double from = 0;
    for (int m = 0; m < edges.size(); m++) {
      PairSum ring = PairSum.zero(2).plus(sums.get(m)).minus(before);
      double pairs = residuals.pairs(ring);
      if (pairs >= enough || (pairs > 0 && residuals.pairs(sums.get(m)) == all)) {
        bins.add(new Bin(from, edges.get(m), pairs, ring.meat()[0][0] / ring.meat()[1][1]));
        before = sums.get(m);
        from = edges.get(m);
      } else if (pairs == 0) {
        from = edges.get(m);
      }
    }
    return bins;
  }

  /** Halfway between the first positive bin whose next is not positive, and that next. */
  OptionalDouble firstCrossing() {
    return IntStream.range(1, bins.size())
        .filter(b -> bins.get(b - 1).covariance > 0 && bins.get(b).covariance <= 0)
        .mapToDouble(b -> halfway(bins.get(b - 1).to, bins.get(b).from))
        .findFirst();
  }

  private static double halfway(double a, double b) {
    return BigDecimal.valueOf(a).add(BigDecimal.valueOf(b)).doubleValue() / 2;
  }

  /** The bins that begin before {@code reach}. */
  Section section(String title, double reach) {
    return new Section(
        "covariogram",
        title,
        bins.stream()
            .filter(bin -> bin.from < reach)
            .map(
                bin ->
                    Section.row(
                        "from", bin.from,
                        "to", bin.to,
                        "pairs", bin.pairs,
                        "covariance", bin.covariance,
                        "correlation", bin.covariance / variance))
            .toList());
  }
}
