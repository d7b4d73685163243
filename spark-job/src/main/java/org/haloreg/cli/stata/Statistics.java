package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Summary;

/** The figures in the head of Stata's tables, which follow from those that fit reports. */
final class Statistics {
  /** Of a column of the correlation matrix: what rounding leaves of a dependent one. */
  private static final double SINGULAR = 1e-9;

  private Statistics() {}

  static double get(Summary model, String key) {
    return model.stats().getOrDefault(key, Double.NaN);
  }

  /** Makes tss and r2 those of the data without its fixed effects. */
  static void useWithin(Summary model) {
    Map<String, Double> stats = model.stats();
    List.of("tss", "tss_uncentered").forEach(key -> stats.put(key, get(model, "tss_within")));
    List.of("r2", "r2_uncentered").forEach(key -> stats.put(key, get(model, "r2_within")));
    stats.remove("r2_adjusted");
  }

  /** The F test that all slopes are 0. Like Stata's, it is missing where their V is singular. */
  static void addModelTest(Summary model) {
    int[] slopes =
        IntStream.range(0, model.terms().size())
            .filter(j -> !model.terms().get(j).equals(Renaming.CONSTANT))
            .toArray();
    model.stats().put("df_model", (double) slopes.length);
    if (slopes.length > 0) {
      double[][] vcov = Matrices.select(model.vcov(), slopes, slopes);
      double chi2 =
          rank(vcov) < slopes.length
              ? Double.NaN
              : Matrices.inverseForm(vcov, Vectors.take(model.estimates(), slopes));
      model.stats().put("f", chi2 / slopes.length);
      model
          .stats()
          .put("f_p", Double.isNaN(chi2) ? chi2 : model.inference().wald(chi2, slopes.length));
    }
  }

  private static int rank(double[][] vcov) {
    double[] scales =
        IntStream.range(0, vcov.length)
            .mapToDouble(j -> vcov[j][j] > 0 ? 1 / Math.sqrt(vcov[j][j]) : 0)
            .toArray();
    double[][] correlations =
        Vectors.scaleRows(Matrices.transpose(Vectors.scaleRows(vcov, scales)), scales);
    return TallQr.of(correlations).independent(Vectors.filled(vcov.length, SINGULAR)).length;
  }

  static void requireIc(Statement estat) {
    estat.withoutQualifiers().options();
    if (!estat.arguments().equals("ic")) {
      throw new InputException("Of estat, only estat ic is available.");
    }
  }

  /** estat ic, which counts parameters by the rank of V. */
  static void addCriteria(Summary model) {
    double n = (double) model.n();
    double logLikelihood = -n / 2 * (Math.log(2 * Math.PI * get(model, "rss") / n) + 1);
    int parameters = rank(model.vcov());
    model.stats().put("log_likelihood", logLikelihood);
    model.stats().put("aic", -2 * logLikelihood + 2 * parameters);
    model.stats().put("bic", -2 * logLikelihood + Math.log(n) * parameters);
  }
}
