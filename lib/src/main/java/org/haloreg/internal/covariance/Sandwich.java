package org.haloreg.internal.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.haloreg.InputException;
import org.haloreg.internal.estimate.Bread;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Names;

/** A covariance from its bread and meat, checked for being positive semi-definite. */
public record Sandwich(double[][] vcov, List<String> warnings) {
  /** An eigenvalue this small beside the largest is rounding error. */
  private static final double ROUNDING = 1e-10;

  /** A meat this small beside that of iid errors is rounding error. */
  private static final double VANISHING = 1e-12;

  private static final String ADVICE =
      " Try a smaller cutoff, the bartlett or askey kernel, or fewer cluster dimensions; or pass --psd repair.";

  public static Sandwich of(
      Bread bread, double[][] meat, double factor, boolean repair, List<String> terms) {
    double[][] whitened = Matrices.scaled(bread.whiten(meat), factor);
    double[][] vcov = bread.unwhiten(whitened);
    if (!Arrays.stream(vcov).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new InputException(
          "The covariance overflowed. Rescale columns whose values are extremely large or small.");
    }
    List<String> warnings = new ArrayList<>();
    if (!isSemidefinite(whitened)) {
      if (repair) {
        vcov = bread.unwhiten(repaired(whitened, warnings));
      } else {
        warnings.add(
            "The covariance is not positive semi-definite, so tests of several coefficients may be wrong."
                + ADVICE);
      }
    }
    double[] variances = Matrices.diagonal(vcov);
    List<String> negative =
        IntStream.range(0, variances.length)
            .filter(j -> variances[j] < 0)
            .mapToObj(terms::get)
            .toList();
    if (!negative.isEmpty()) {
      warnings.add(
          "No standard error for "
              + Names.list(negative)
              + ": the estimated variance is negative."
              + ADVICE);
    }
    return new Sandwich(vcov, warnings);
  }

  /** A warning if the scores cancel, as they do when summed over all rows. */
  public static Optional<String> vanishing(double[][] meat, double[][] classical) {
    return size(meat) < VANISHING * size(classical)
        ? Optional.of(
            "The covariance is 0 but for rounding, since the scores cancel within the rows that are linked. Do not use these standard errors; link fewer rows, with a shorter lag, a smaller cutoff or finer clusters.")
        : Optional.empty();
  }

  private static double size(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
  }

  private static boolean isSemidefinite(double[][] whitened) {
    double size = size(whitened);
    double[][] lifted =
        Matrices.addTo(
            Matrices.scaled(Matrices.identity(whitened.length), ROUNDING * size), whitened);
    return size == 0 || Matrices.cholesky(lifted).isPresent();
  }

  /**
   * Sets negative eigenvalues to 0 (Cameron, Gelbach and Miller 2011), but on orthonormal
   * regressors, so that their units do not matter. Where that would leave nothing, their signs are
   * turned.
   */
  private static double[][] repaired(double[][] whitened, List<String> warnings) {
    double size = size(whitened);
    EigenDecomposition eigen =
        new EigenDecomposition(new Array2DRowRealMatrix(Matrices.scaled(whitened, 1 / size)));
    double[] values = eigen.getRealEigenvalues();
    boolean anyPositive = Arrays.stream(values).anyMatch(value -> value > ROUNDING);
    warnings.add(
        "The covariance was not positive semi-definite and has been repaired: "
            + (anyPositive
                ? "its negative eigenvalues were set to 0."
                : "no eigenvalue was positive, so their absolute values were taken. These standard errors are only a rough guide."));
    double[] roots =
        Arrays.stream(values)
            .map(value -> Math.sqrt(size * (anyPositive ? Math.max(0, value) : Math.abs(value))))
            .toArray();
    double[][] factor = Vectors.scaleRows(eigen.getV().getData(), roots);
    return Vectors.cross(factor, factor);
  }
}
