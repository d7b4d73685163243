package org.haloreg.internal.absorb;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/** Preconditioned conjugate gradients, for all columns in step, so that they share each product. */
final class ConjugateGradients {
  /** Of what a further sweep over the levels would remove, relative to the column's norm. */
  private static final double TOLERANCE = 1e-13;

  /** A level whose diagonal is this small beside its weight lies within the primary's groups. */
  private static final double SPANNED = 1e-12;

  private static final int REFINEMENTS = 20;

  private final Equations equations;
  private final UnaryOperator<double[][]> product;
  private final double[] inverseDiagonal;
  private final double[][] solutions;
  private final double[][] residuals;

  ConjugateGradients(Equations equations, UnaryOperator<double[][]> product) {
    this.equations = equations;
    this.product = product;
    double[] diagonal = equations.diagonal();
    inverseDiagonal = new double[diagonal.length];
    Arrays.setAll(
        inverseDiagonal,
        level -> diagonal[level] > SPANNED * equations.weights()[level] ? 1 / diagonal[level] : 0);
    residuals = Arrays.stream(equations.rightSides()).map(double[]::clone).toArray(double[][]::new);
    solutions = new double[residuals.length][diagonal.length];
  }

  double[][] solutions() {
    return solutions;
  }

  private double[] byDiagonal(double[] residual) {
    return Vectors.product(residual, inverseDiagonal);
  }

  /** Goes on from where it stopped. False if the steps did not suffice. */
  boolean run(int steps) {
    double[][] directions = new double[residuals.length][inverseDiagonal.length];
    double[] energy = Vectors.filled(residuals.length, Double.POSITIVE_INFINITY);
    for (int step = 0; ; step++) {
      int[] open = IntStream.range(0, residuals.length).filter(c -> !isSolved(c)).toArray();
      if (open.length == 0 || step == steps) {
        return open.length == 0;
      }
      for (int c : open) {
        double[] direction = byDiagonal(residuals[c]);
        double next = Vectors.dot(residuals[c], direction);
        Vectors.addTo(direction, next / energy[c], directions[c]);
        directions[c] = direction;
        energy[c] = next;
      }
      double[][] images =
          product.apply(Arrays.stream(open).mapToObj(c -> directions[c]).toArray(double[][]::new));
      for (int at = 0; at < open.length; at++) {
        int c = open[at];
        double length = energy[c] / Vectors.dot(directions[c], images[at]);
        Vectors.addTo(solutions[c], length, directions[c]);
        Vectors.addTo(residuals[c], -length, images[at]);
      }
    }
  }

  /** Iterative refinement with an inverse that is close to exact. */
  void refine(UnaryOperator<double[]> inverse) {
    for (int c = 0; c < residuals.length; c++) {
      for (int step = 0; step < REFINEMENTS && !isSolved(c); step++) {
        double[] change = inverse.apply(residuals[c]);
        Vectors.addTo(solutions[c], 1, change);
        Vectors.addTo(residuals[c], -1, product.apply(new double[][] {change})[0]);
      }
    }
  }

  private boolean isSolved(int column) {
    double left = Vectors.dot(residuals[column], byDiagonal(residuals[column]));
    return left <= TOLERANCE * TOLERANCE * equations.squares()[column];
  }
}
