package org.haloreg.internal.spatialpanel.post;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.Impact;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/**
 * Estimates from several imputations, pooled by Rubin's (1987) rules.
 *
 * @param within the mean of their covariances
 * @param between (1 + 1/m) times the covariance of their estimates
 */
public record Rubin(int imputations, double[] estimates, double[][] within, double[][] between) {

  /** Degrees of freedom beyond which t is the normal to six digits. */
  public static final double AS_GOOD_AS_NORMAL = 1e7;

  public static Rubin of(List<double[]> estimates, List<double[][]> covariances) {
    int m = estimates.size();
    double[][] byTerm = Matrices.transpose(estimates.toArray(double[][]::new));
    double[][] within = new double[byTerm.length][byTerm.length];
    covariances.forEach(covariance -> Matrices.addTo(within, 1.0 / m, covariance));
    double[][] centred = Arrays.stream(byTerm).map(Algebra::centred).toArray(double[][]::new);
    return new Rubin(
        m,
        Arrays.stream(byTerm).mapToDouble(Algebra::mean).toArray(),
        within,
        Algebra.gram(centred, Vectors.filled(m, (1 + 1.0 / m) / (m - 1))));
  }

  /** Pools each effect of lists that hold the same effects in the same order. */
  public static List<Impact> pool(List<List<Impact>> imputations) {
    return IntStream.range(0, imputations.get(0).size())
        .mapToObj(at -> poolOne(imputations.stream().map(list -> list.get(at)).toList()))
        .toList();
  }

  private static Impact poolOne(List<Impact> draws) {
    Rubin pooled =
        of(
            draws.stream().map(d -> new double[] {d.estimate()}).toList(),
            draws.stream().map(d -> new double[][] {{d.stdError() * d.stdError()}}).toList());
    Impact first = draws.get(0);
    double error = Math.sqrt(pooled.covariance()[0][0]);
    return new Impact(first.term(), first.horizon(), first.kind(), pooled.estimates[0], error);
  }

  public double[][] covariance() {
    return Matrices.addTo(Matrices.scaled(within, 1), between);
  }

  /** The relative increase in a variance that the missing values cause. */
  public double varianceIncrease(int j) {
    return within[j][j] > 0 ? between[j][j] / within[j][j] : 0;
  }

  /** The large-sample degrees of freedom of a coefficient's t. */
  public double degrees(int j) {
    return (imputations - 1) * Math.pow(1 + 1 / varianceIncrease(j), 2);
  }

  /** The fraction of missing information. */
  public double missingInformation(int j) {
    return (varianceIncrease(j) + 2 / (degrees(j) + 3)) / (varianceIncrease(j) + 1);
  }
}
