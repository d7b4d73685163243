package org.haloreg.internal.spatialpanel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.haloreg.InputException;
import org.haloreg.SmallSample;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.Clustering;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Dependence;
import org.haloreg.internal.covariance.Meat;
import org.haloreg.internal.covariance.Robust;
import org.haloreg.internal.covariance.Sandwich;
import org.haloreg.internal.covariance.SerialDependence;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Bread;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.result.Summaries;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Analysis.Replicate;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.ObservationScores;

/**
 * The covariance of one fit, from an information matrix or from the sandwich that all models share.
 *
 * @param addCurve adds the standard errors at each cutoff, when there are several
 */
record Variance(
    double[][] matrix,
    Map<String, String> about,
    Map<String, Double> stats,
    Consumer<Summary> addCurve,
    List<String> notes,
    List<String> warnings) {

  static Variance of(SpatialSpec spec, Replicate replicate) {
    Estimate estimate = replicate.fit().estimate();
    CovarianceSpec covariance = spec.covariance;
    if (covariance == null && spec.outerProduct) {
      return of(estimate.outerProductCovariance(), "outer product of the scores (opg)");
    }
    if (covariance == null
        || covariance.dependence() instanceof Classical
        || Double.isNaN(estimate.maximum().covariance()[0][0])) {
      return of(estimate.observedCovariance(), "observed information (oim)");
    }
    return sandwich(covariance, replicate);
  }

  private static Variance of(double[][] matrix, String description) {
    return of(matrix, description, summary -> {});
  }

  private static Variance of(double[][] matrix, String description, Consumer<Summary> addCurve) {
    Map<String, String> about = new LinkedHashMap<>();
    about.put("covariance", description);
    return new Variance(
        matrix, about, new LinkedHashMap<>(), addCurve, new ArrayList<>(), new ArrayList<>());
  }

  private static Variance sandwich(CovarianceSpec covariance, Replicate replicate) {
    if (covariance.rule() != covariance.dependence().usualRule()) {
      throw new InputException(
          "Spatial models have one small-sample rule, xsmle's: G/(G-1) for clusters, else none.");
    }
    Estimate estimate = replicate.fit().estimate();
    ObservationScores scores = estimate.scores();
    Sample rows = replicate.data().withValues(scores::of);
    if (estimate.model().xsmle() && covariance.dependence() instanceof SerialDependence serial) {
      if (serial.lag() != null && serial.lag() >= rows.timeline().count()) {
        throw new InputException(
            "The lag must be below the number of periods, " + rows.timeline().count() + ".");
      }
      rows = rows.inPeriods(); // xsmle counts lags in periods, whatever their spacing.
    }
    Dependence dependence =
        covariance.dependence() instanceof Robust
            ? new Clustering(List.of(requireNonNull(rows.unit())))
            : covariance.dependence();
    double[][] information = Matrices.scaled(estimate.maximum().point().hessian(), -1);
    Meat meat =
        dependence.meat(
            new Scores(rows, information.length, information, EffectCount.NONE), SmallSample.NONE);
    double factor = meat.clusters() == 0 ? 1 : meat.clusters() / (meat.clusters() - 1.0);
    double[][] root = Dense.root(estimate.maximum().covariance());
    Bread bread =
        new Bread(Matrices.times(estimate.centring().map(), root), Matrices.transpose(root));
    Sandwich sandwich =
        Sandwich.of(bread, meat.matrix(), factor, covariance.repair(), estimate.names());

    Variance variance =
        of(
            sandwich.vcov(),
            meat.description(),
            summary -> Summaries.addCurve(summary, bread, meat, factor, covariance.repair()));
    variance.about.put(
        "small_sample",
        meat.clusters() == 0 ? "c = 1" : String.format(Locale.ROOT, "c = G/(G-1) = %.6f", factor));
    variance.stats.putAll(meat.stats());

    variance.notes.addAll(meat.notes());
    variance.warnings.addAll(meat.warnings());
    variance.warnings.addAll(sandwich.warnings());
    return variance;
  }
}
