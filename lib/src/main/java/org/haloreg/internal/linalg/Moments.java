package org.haloreg.internal.linalg;

import java.io.Serializable;

/** Weighted means and centred sums of squares of columns, merged as by Chan, Golub and LeVeque. */
public record Moments(double weight, double[] means, double[] squares) implements Serializable {
  public static Moments of(double[][] columns, double[] weights) {
    double total = Vectors.dot(weights, Vectors.filled(weights.length, 1));
    double[] means = new double[columns.length];
    double[] squares = new double[columns.length];
    for (int c = 0; c < columns.length && total > 0; c++) {
      double[] column = columns[c];
      double mean = Vectors.dot(column, weights) / total;
      double sum = 0;
      for (int i = 0; i < column.length; i++) {
        sum += weights[i] * (column[i] - mean) * (column[i] - mean);
      }
      means[c] = mean;
      squares[c] = sum;
    }
    return new Moments(total, means, squares);
  }

  public Moments merge(Moments other) {
    double total = weight + other.weight;
    double share = total > 0 ? other.weight / total : 0;
    for (int c = 0; c < means.length; c++) {
      double gap = other.means[c] - means[c];
      means[c] += gap * share;
      squares[c] += other.squares[c] + gap * gap * weight * share;
    }
    return new Moments(total, means, squares);
  }

  public double uncentredSquares(int column) {
    return squares[column] + weight * means[column] * means[column];
  }
}
