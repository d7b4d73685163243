package org.haloreg.internal.estimate;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fitted regression before any covariance.
 *
 * @param parameters the coefficients that cost a degree of freedom, absorbed effects apart
 * @param stats by JSON key
 * @param dropped why each left-out term was left out
 */
public record Estimate(
    String title,
    List<String> terms,
    double[] values,
    Bread bread,
    Scores scores,
    int parameters,
    Map<String, Double> stats,
    Map<String, String> dropped,
    @Nullable FirstStages firstStages,
    Remarks remarks) {

  Estimate with(double[] newValues, Bread newBread, Scores newScores) {
    return new Estimate(
        title,
        terms,
        newValues,
        newBread,
        newScores,
        parameters,
        stats,
        dropped,
        firstStages,
        remarks);
  }

  /**
   * The regressions of the endogenous regressors on all instruments Z = QR, the excluded ones last.
   * The scores are Q times the main residual, then Q times each first stage's residual.
   *
   * @param root R⁻¹
   * @param loadings Q'x for each endogenous regressor x
   * @param outcomeLoading Q'y
   * @param regressorLoadings Q'x for every regressor
   * @param partialRoot the R of the endogenous regressors once the exogenous are partialled out
   */
  public record FirstStages(
      List<String> endogenous,
      List<String> instruments,
      int excluded,
      double[][] root,
      double[][] loadings,
      double[] outcomeLoading,
      double[][] regressorLoadings,
      double[][] partialRoot) {}
}
