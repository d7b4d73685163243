package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * All that the likelihood needs of the deviations Z: polynomials in lambda, as
 * [power][row][column]. With B = I - lambda M, the period effects' estimates take (Z_t'B'B1)^2 /
 * 1'B'B1 from each period.
 *
 * @param products the sum of Z_t'B'B Z_t
 * @param periodProducts the sum of the numerators; empty without exact period effects
 * @param periodNorm the denominator
 * @param squares of each column before period means are taken out
 */
public record Moments(
    double[][][] products, double[][][] periodProducts, double[] periodNorm, double[] squares)
    implements Serializable {

  /** One pass over the data; {@code m} is null without a spatial error. */
  public static Moments of(Panel panel, Deviations deviations, @Nullable SparseMatrix m) {
    double[] weights = panel.weights();
    return panel.periods().reduce(period -> of(period, deviations, m, weights), Moments::add);
  }

  private static Moments of(
      Period period, Deviations deviations, @Nullable SparseMatrix m, double[] weights) {
    double[][] before = deviations.lessUnitMeans(period);
    int size = before.length;
    boolean exact = deviations.columns().model().hasExactPeriods();
    double[][] z = Arrays.copyOf(deviations.lessPeriodMeans(before), exact ? size + 1 : size);
    if (exact) {
      z[size] = Vectors.filled(weights.length, 1);
    }
    double[][][] all = polynomial(z, m, weights);
    double[][][] periodProducts = new double[exact ? 2 * all.length - 1 : 0][size][size];
    double[] periodNorm = new double[all.length];
    for (int p = 0; exact && p < all.length; p++) {
      periodNorm[p] = all[p][size][size];
      for (int q = 0; q < all.length; q++) {
        for (int j = 0; j < size; j++) {
          Algebra.add(periodProducts[p + q][j], all[p][size][j], all[q][size]);
        }
      }
    }
    int[] own = new int[size];
    Arrays.setAll(own, j -> j);
    double[] squares = Arrays.stream(before).mapToDouble(x -> Vectors.dot(x, x)).toArray();
    return new Moments(select(all, own), periodProducts, periodNorm, squares);
  }

  private static double[][][] polynomial(double[][] z, @Nullable SparseMatrix m, double[] weights) {
    if (m == null) {
      return new double[][][] {Algebra.gram(z, weights)};
    }
    int size = z.length;
    double[][] both = Arrays.copyOf(z, 2 * size);
    Arrays.setAll(both, j -> j < size ? z[j] : m.times(z[j - size]));
    double[][] gram = Algebra.gram(both, weights);
    double[][][] powers = new double[3][size][size];
    for (int j = 0; j < size; j++) {
      for (int l = 0; l < size; l++) {
        powers[0][j][l] = gram[j][l];
        powers[1][j][l] = -gram[j][size + l] - gram[size + j][l];
        powers[2][j][l] = gram[size + j][size + l];
      }
    }
    return powers;
  }

  private Moments add(Moments other) {
    for (int p = 0; p < products.length; p++) {
      Matrices.addTo(products[p], other.products[p]);
    }
    for (int p = 0; p < periodProducts.length; p++) {
      Matrices.addTo(periodProducts[p], other.periodProducts[p]);
    }
    Algebra.add(squares, 1, other.squares);
    return this;
  }

  public Moments select(int[] kept) {
    return new Moments(
        select(products, kept),
        select(periodProducts, kept),
        periodNorm,
        Vectors.take(squares, kept));
  }

  private static double[][][] select(double[][][] powers, int[] kept) {
    return Arrays.stream(powers).map(m -> Algebra.select(m, kept)).toArray(double[][][]::new);
  }

  /** The cross-products of the filtered columns, or their first or second derivative. */
  public double[][] at(double lambda, int order) {
    double[][] q = derivative(products, lambda, order);
    if (periodProducts.length == 0) {
      return q;
    }
    double[] norm = new double[3];
    for (int p = 0; p < periodNorm.length; p++) {
      for (int k = 0; k < 3; k++) {
        norm[k] += periodNorm[p] * power(lambda, p, k);
      }
    }
    double slope = norm[1] / norm[0];
    double[] reciprocal = {1, -slope, 2 * slope * slope - norm[2] / norm[0]};
    for (int k = 0; k <= order; k++) { // Leibniz's rule
      double factor = (order == 2 && k == 1 ? 2 : 1) * reciprocal[order - k] / norm[0];
      Matrices.addTo(q, -factor, derivative(periodProducts, lambda, k));
    }
    return q;
  }

  private double[][] derivative(double[][][] powers, double lambda, int order) {
    double[][] sum = new double[squares.length][squares.length];
    for (int p = order; p < powers.length; p++) {
      Matrices.addTo(sum, power(lambda, p, order), powers[p]);
    }
    return sum;
  }

  /** A derivative of x^p. */
  private static double power(double x, int p, int order) {
    return order == 0 ? Math.pow(x, p) : p == 0 ? 0 : p * power(x, p - 1, order - 1);
  }
}
