package org.haloreg.internal.covariance;

import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Kernel;
import org.haloreg.SmallSample;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.Taper;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * Conley's (1999) covariance, on any kind of distance. Rows of one unit are linked by a kernel in
 * time; rows of different units by a kernel in distance, times one in time.
 *
 * @param cutoffs the first gives the main result
 * @param own the window for rows of one unit
 * @param across the window for rows of different units
 */
public record Neighborhood(
    Neighbors neighbors,
    List<Double> cutoffs,
    Kernel kernel,
    Window own,
    Window across,
    PairLimit limit)
    implements Dependence {

  /** Stands for a first cutoff that the residuals are yet to decide. */
  public static final double AUTOMATIC = Double.NaN;

  /** Beyond about this mean weight over all pairs, the errors shrink markedly. */
  private static final double TOO_WIDE = 0.25;

  @Override
  public Dataset<Row> prepare(Dataset<Row> table) {
    return neighbors.prepare(table);
  }

  @Override
  public List<String> numbers() {
    return neighbors.numbers();
  }

  public boolean isAutomatic() {
    return cutoffs.get(0).isNaN();
  }

  public Neighborhood at(List<Double> others) {
    return new Neighborhood(
        neighbors, others.stream().distinct().toList(), kernel, own, across, limit);
  }

  Taper taper() {
    return Taper.of(kernel);
  }

  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    if (isAutomatic()) {
      throw new IllegalStateException("The automatic cutoff has not been settled.");
    }
    Sample sample = scores.sample();
    Neighbors.Sums sums = neighbors.sums(scores, this);
    List<double[][]> meats =
        sums.between().stream()
            .map(sum -> Matrices.addTo(Matrices.scaled(sum.meat(), 1), sums.sameUnit().serial()))
            .toList();
    Meat meat = Meat.of(meats.get(0), describe(sample));
    meat.notes().addAll(sums.notes());
    meat.warnings().addAll(sums.warnings());
    for (int i = 0; cutoffs.size() > 1 && i < cutoffs.size(); i++) {
      meat.curve().put(cutoffs.get(i), meats.get(i));
    }
    if (own.lag() > 0 && across.lag() == 0) {
      meat.alongside()
          .put(
              neighbors.kind(),
              Matrices.addTo(sums.sameUnit().simultaneous(), sums.between().get(0).meat()));
    }
    meat.alongside()
        .put(neighbors.kind() + (own.lag() > 0 || across.lag() > 0 ? "_hac" : ""), meat.matrix());
    reportLinks(sums.between().get(0).links(), sample, meat);
    Lags.checkOwn(own, sample, meat);
    Lags.check("--neighbor-lag", across, sample, meat);
    return meat;
  }

  private String describe(Sample sample) {
    return neighbors.kind()
        + ", "
        + Names.word(kernel)
        + " within "
        + neighbors.describe(Labels.of(cutoffs.get(0)))
        + (own.lag() > 0 ? "; within units, " + Lags.describe(own, sample.timeline()) : "")
        + (across.lag() > 0
            ? "; between neighbours, " + Lags.describe(across, sample.timeline())
            : "");
  }

  private void reportLinks(double links, Sample sample, Meat meat) {
    double perRow = links / sample.rows();
    meat.stats().put("pairs", links / 2);
    meat.stats().put("neighbors_per_unit", perRow);
    Taper taper = taper();
    double meanWeight = 1 + taper.linear() * 2 / 3 + taper.quadratic() / 2; // Over a disc.
    double share = perRow / (sample.rows() - 1);
    double samePeriodShare = across.lag() > 0 ? share : share * sample.timeline().count();
    if (cutoffs.get(0) > 0 && perRow < 0.5) {
      meat.warnings()
          .add(
              String.format(
                  Locale.ROOT,
                  "The cutoff links almost nobody (%.2g neighbours a unit), so these errors allow for hardly any correlation between units. Check the cutoff's unit, or raise it.",
                  perRow));
    } else if (samePeriodShare * meanWeight > TOO_WIDE || samePeriodShare > 0.9) {
      meat.warnings()
          .add(
              String.format(
                  Locale.ROOT,
                  "The cutoff links about %.0f%% of all pairs of units. With so few independent groups the standard errors shrink towards zero; use a smaller cutoff.",
                  100 * Math.min(1, samePeriodShare)));
    }
  }

  @Override
  public Dataset<Row> pattern(Sample sample) {
    if (cutoffs.get(0) == 0 && sample.unit() == null) {
      return PairRows.diagonal(sample);
    }
    Dataset<Row> sameUnit = PairRows.sameUnit(sample, own);
    return cutoffs.get(0) == 0
        ? sameUnit
        : sameUnit.union(
            PairRows.weighted(neighbors.links(sample, this), taper(), cutoffs.get(0), across));
  }

  @Override
  public Dataset<Row> distances(Sample sample) {
    if (cutoffs.get(0) == 0) {
      throw new InputException("A cutoff of 0 links no units, so there are no distances to store.");
    }
    return PairRows.distances(neighbors.links(sample, this), sample, across);
  }
}
