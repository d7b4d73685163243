package org.haloreg.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.haloreg.Coefficient;
import org.haloreg.internal.covariance.Correction;
import org.haloreg.internal.covariance.Meat;
import org.haloreg.internal.estimate.Estimate.FirstStages;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.TallQr;

/**
 * First stages, the Kleibergen-Paap F and Hansen's J, all under the main model's dependence.
 *
 * @param correction that of a first stage
 * @param acregClusters acreg's nbclust, to scale the F as it does; 0 for the textbook's scaling
 */
record InstrumentTests(FirstStages stages, Meat meat, Correction correction, int acregClusters) {
  /** Staiger and Stock's (1997) rule of thumb. */
  private static final double WEAK = 10;

  void addTo(Summary summary) {
    addFirstStages(summary);
    double chi2 = kleibergenPaap();
    double f = chi2 / stages.excluded() * scaling(summary.n());
    if (Double.isNaN(f)) {
      summary
          .warnings()
          .add(
              "There is no Kleibergen-Paap F: the covariance of the first stages is not positive definite.");
    } else {
      summary.stats().put("kp_f", f);
      summary.stats().put("kp_chi2", chi2);
    }
    if (f < WEAK) {
      summary
          .warnings()
          .add(
              "The instruments are weak (Kleibergen-Paap F below 10): 2SLS may be biased, and its intervals too short.");
    }
    int surplus = stages.excluded() - stages.endogenous().size();
    double j = surplus > 0 ? hansen() : 0;
    if (Double.isNaN(j)) {
      summary
          .warnings()
          .add(
              "There is no Hansen J: the covariance of the moments is not positive definite, as happens with few clusters or with dummies for single rows.");
    } else if (surplus > 0) {
      summary.stats().put("hansen_j", j);
      summary.stats().put("hansen_df", (double) surplus);
      summary.stats().put("hansen_p", Inference.chiSquareTail(j, surplus));
    }
  }

  private int instruments() {
    return stages.instruments().size();
  }

  /** The scores of one equation, from its instrument {@code first} on. */
  private IntStream scores(int equation, int first) {
    return IntStream.range(equation * instruments() + first, (equation + 1) * instruments());
  }

  private double[][] block(int[] scores) {
    return Matrices.select(meat.matrix(), scores, scores);
  }

  private double scaling(long n) {
    if (acregClusters > 0) { // acreg subtracts the exogenous regressors twice, and no effects.
      double exogenous = instruments() - stages.excluded();
      return (n - stages.excluded() - 2 * exogenous)
          / (n - 1)
          * (acregClusters - 1)
          / acregClusters;
    }
    double g = meat.clusters();
    double left = (double) (n - correction.parameters());
    return g > 0 ? left / (n - 1) * (g - 1) / g : left / n;
  }

  private void addFirstStages(Summary summary) {
    Inference inference = new Inference(correction.degrees(), summary.inference().level());
    int exogenous = instruments() - stages.excluded();
    List<Map<String, Object>> rows = new ArrayList<>();
    List<Map<String, Object>> tests = new ArrayList<>();
    for (int e = 0; e < stages.endogenous().size(); e++) {
      String name = stages.endogenous().get(e);
      double[] loadings = stages.loadings()[e];
      double[][] vcov =
          Matrices.scaled(
              Matrices.sandwich(stages.root(), block(scores(e + 1, 0).toArray())),
              correction.factor());
      for (Coefficient coefficient :
          inference.coefficients(
              stages.instruments(), Matrices.times(stages.root(), loadings), vcov)) {
        rows.add(
            Section.row(
                "endogenous",
                name,
                "term",
                coefficient.term(),
                "estimate",
                coefficient.estimate(),
                "std_error",
                coefficient.stdError(),
                "p_value",
                coefficient.pValue()));
      }
      double chi2 =
          Matrices.inverseForm(
                  Matrices.symmetrised(block(scores(e + 1, exogenous).toArray())),
                  Arrays.copyOfRange(loadings, exogenous, instruments()))
              / correction.factor();
      tests.add(
          Section.row(
              "endogenous",
              name,
              "f",
              chi2 / stages.excluded(),
              "df",
              stages.excluded(),
              "p_value",
              inference.wald(chi2, stages.excluded())));
    }
    summary.sections().add(new Section("first_stages", "First stages", rows));
    summary
        .sections()
        .add(new Section("first_stage_tests", "Excluded instruments in each first stage", tests));
  }

  /** The rk Wald statistic for a first stage one short of full rank (Kleibergen and Paap 2006). */
  private double kleibergenPaap() {
    int p = stages.endogenous().size();
    int q = stages.excluded();
    int exogenous = instruments() - q;
    double[][] normalise = Matrices.transpose(Matrices.invertUpper(stages.partialRoot()));
    double[][] loadings =
        Arrays.stream(stages.loadings())
            .map(all -> Arrays.copyOfRange(all, exogenous, instruments()))
            .toArray(double[][]::new);
    double[][] theta = Matrices.times(normalise, loadings); // Θ', so that its rows make up vec Θ.
    int[] scores =
        IntStream.rangeClosed(1, p).flatMap(equation -> scores(equation, exogenous)).toArray();
    double[][] omega =
        Matrices.sandwich(Matrices.kronecker(normalise, Matrices.identity(q)), block(scores));
    double[][] square = Arrays.copyOf(theta, q);
    Arrays.fill(square, p, q, new double[q]);
    double[][] left =
        new SingularValueDecomposition(new Array2DRowRealMatrix(square)).getVT().getData();
    double[] right =
        new SingularValueDecomposition(new Array2DRowRealMatrix(theta)).getU().getColumn(p - 1);
    double[][] pick =
        Matrices.kronecker(new double[][] {right}, Arrays.copyOfRange(left, p - 1, q));
    double[] lambda =
        Matrices.times(pick, Arrays.stream(theta).flatMapToDouble(Arrays::stream).toArray());
    return Matrices.inverseForm(
        Matrices.sandwich(pick, acregClusters > 0 ? mirrored(omega) : Matrices.symmetrised(omega)),
        lambda);
  }

  /** acreg copies one triangle onto the other. Its matrix is the transpose of ours. */
  private static double[][] mirrored(double[][] matrix) {
    double[][] result = Matrices.scaled(matrix, 1);
    for (int i = 0; i < result.length; i++) {
      for (int j = 0; j < i; j++) {
        result[i][j] = matrix[j][i];
      }
    }
    return result;
  }

  /** The least value of two-step GMM's objective (Hansen 1982): what whitened moments leave. */
  private double hansen() {
    return Matrices.cholesky(Matrices.symmetrised(block(scores(0, 0).toArray())))
        .map(
            upper -> {
              double[][] columns =
                  Arrays.copyOf(stages.regressorLoadings(), stages.regressorLoadings().length + 1);
              columns[columns.length - 1] = stages.outcomeLoading();
              double[] pivots =
                  Matrices.diagonal(
                      TallQr.of(Matrices.times(columns, Matrices.invertUpper(upper))).upper());
              return pivots[pivots.length - 1] * pivots[pivots.length - 1];
            })
        .orElse(Double.NaN);
  }
}
