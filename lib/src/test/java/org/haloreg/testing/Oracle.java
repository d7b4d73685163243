package org.haloreg.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.haloreg.Kernel;
import org.haloreg.Result;
import org.haloreg.TimeKernel;

/**
 * Regression by brute force, written from the definitions: explicit dummies, pseudo-inverses and a
 * dense n × n pattern. It shares no code with the library.
 */
public final class Oracle {
  /** Something about a pair of rows; i is the centre. */
  public interface Pairwise {
    double at(int i, int j);
  }

  private final int slopes;
  private final RealMatrix influence;
  private final RealVector estimates;
  private final RealVector residuals;
  private final double[] roots;
  private final int rank;

  /** The regressors "1" is the intercept. Estimates come in the order of {@code regressors}. */
  public Oracle(
      Observations data,
      List<String> regressors,
      List<String> instruments,
      List<String> effects,
      String weight) {
    slopes = regressors.size();
    roots =
        IntStream.range(0, data.size())
            .mapToDouble(i -> weight == null ? 1 : Math.sqrt(data.number(weight, i)))
            .toArray();
    RealMatrix x = matrix(data, regressors, effects);
    RealMatrix z = matrix(data, instruments, effects);
    RealMatrix fitted =
        regressors.equals(instruments) ? x : z.multiply(pseudoInverse(z).multiply(x));
    RealVector y = matrix(data, List.of("y"), List.of()).getColumnVector(0);
    influence = pseudoInverse(fitted);
    estimates = influence.operate(y);
    residuals = y.subtract(x.operate(estimates));
    rank = (int) Math.round(influence.multiply(fitted).getTrace());
  }

  public static Oracle ols(Observations data, List<String> regressors, String... effects) {
    return new Oracle(data, regressors, regressors, List.of(effects), null);
  }

  private RealMatrix matrix(Observations data, List<String> names, List<String> effects) {
    List<double[]> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(
          IntStream.range(0, data.size())
              .mapToDouble(i -> roots[i] * (name.equals("1") ? 1 : data.number(name, i)))
              .toArray());
    }
    for (String effect : effects) {
      for (Object level :
          IntStream.range(0, data.size()).mapToObj(i -> data.cell(effect, i)).distinct().toList()) {
        columns.add(
            IntStream.range(0, data.size())
                .mapToDouble(i -> data.cell(effect, i).equals(level) ? roots[i] : 0)
                .toArray());
      }
    }
    return MatrixUtils.createRealMatrix(columns.toArray(double[][]::new)).transpose();
  }

  private static RealMatrix pseudoInverse(RealMatrix matrix) {
    SingularValueDecomposition svd = new SingularValueDecomposition(matrix);
    double[] inverse =
        Arrays.stream(svd.getSingularValues())
            .map(value -> value > 1e-9 * svd.getNorm() ? 1 / value : 0)
            .toArray();
    return svd.getV().multiply(MatrixUtils.createRealDiagonalMatrix(inverse)).multiply(svd.getUT());
  }

  /** All parameters, dummies included. */
  public int rank() {
    return rank;
  }

  public double residual(int row) {
    return residuals.getEntry(row) / roots[row];
  }

  public double rss() {
    return residuals.dotProduct(residuals);
  }

  public double[][] sandwich(double factor, Pairwise pattern) {
    int n = roots.length;
    RealMatrix middle = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        middle.setEntry(
            i,
            j,
            (pattern.at(i, j) + pattern.at(j, i))
                / 2
                * residuals.getEntry(i)
                * residuals.getEntry(j));
      }
    }
    return around(middle.scalarMultiply(factor));
  }

  public double[][] classical() {
    return around(
        MatrixUtils.createRealIdentityMatrix(roots.length)
            .scalarMultiply(rss() / (roots.length - rank)));
  }

  private double[][] around(RealMatrix middle) {
    RealMatrix rows = influence.getSubMatrix(0, slopes - 1, 0, roots.length - 1);
    return rows.multiply(middle).multiply(rows.transpose()).getData();
  }

  /** Estimates and covariance agree to 1e-9. */
  public void check(Result fit, double[][] vcov) {
    assertClose(
        new double[][] {fit.coefficients().stream().mapToDouble(row -> row.estimate()).toArray()},
        new double[][] {estimates.getSubVector(0, slopes).toArray()});
    assertClose(fit.vcov(), vcov);
  }

  public void check(Result fit, Pairwise pattern) {
    check(fit, sandwich(1, pattern));
  }

  /** To 1e-9 of the largest entry. */
  public static void assertClose(double[][] actual, double[][] expected) {
    double[] flat = Stream.of(expected).flatMapToDouble(Arrays::stream).toArray();
    double size = Arrays.stream(flat).map(Math::abs).max().orElseThrow();
    assertThat(Stream.of(actual).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(flat, within(1e-9 * size));
  }

  /** Conley's pattern, as the manual defines it. */
  public static Pairwise conley(
      Observations data,
      String unit,
      String time,
      Pairwise distance,
      double cutoff,
      Kernel kernel,
      double lag,
      double neighborLag,
      TimeKernel timeKernel) {
    return (i, j) -> {
      double gap = time == null ? 0 : Math.abs(data.number(time, i) - data.number(time, j));
      if (unit == null ? i == j : data.agree(unit, i, j)) {
        return inTime(gap, lag, timeKernel);
      }
      return cutoff == 0
          ? 0
          : inSpace(distance.at(i, j) / cutoff, kernel) * inTime(gap, neighborLag, timeKernel);
    };
  }

  public static double inTime(double gap, double lag, TimeKernel kernel) {
    return gap > lag ? 0 : kernel == TimeKernel.UNIFORM ? 1 : 1 - gap / (lag + 1);
  }

  public static double inSpace(double u, Kernel kernel) {
    return u > 1
        ? 0
        : switch (kernel) {
          case BARTLETT -> 1 - u;
          case UNIFORM -> 1;
          case EPANECHNIKOV -> 1 - u * u;
          case ASKEY -> (1 - u) * (1 - u);
        };
  }

  public static Pairwise greatCircle(Observations data) {
    return (i, j) ->
        haversine(
            data.number("lat", i),
            data.number("lon", i),
            data.number("lat", j),
            data.number("lon", j));
  }

  public static double haversine(double lat1, double lon1, double lat2, double lon2) {
    double north = Math.sin(Math.toRadians(lat2 - lat1) / 2);
    double east = Math.sin(Math.toRadians(lon2 - lon1) / 2);
    double h =
        north * north
            + Math.cos(Math.toRadians(lat1)) * Math.cos(Math.toRadians(lat2)) * east * east;
    return 2 * 6371 * Math.asin(Math.sqrt(Math.min(1, h)));
  }

  public static double flat(
      double lat1, double lon1, double lat2, double lon2, double radiansOfCosine) {
    return 111 * Math.hypot(lat2 - lat1, Math.cos(radiansOfCosine) * (lon2 - lon1));
  }
}
