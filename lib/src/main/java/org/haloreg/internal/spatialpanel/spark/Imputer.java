package org.haloreg.internal.spatialpanel.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/**
 * Fills in one column by Bayesian linear regression (Rubin 1987, page 166), as Stata's mi impute
 * regress does: each imputation draws the variance, then the coefficients, then the values.
 */
public final class Imputer {
  private final String column;
  private final Predictors predictors;
  private final double[] coefficients;
  private final double[][] root;
  private final double residualSquares;
  private final long degrees;
  private final long missing;

  /** The intercept and the predictors, less their means so that cross-products are accurate. */
  private record Predictors(List<DesignColumn> columns, double[] means) implements Serializable {
    double[][] of(Block block) {
      return IntStream.range(0, columns.size())
          .mapToObj(j -> Algebra.shifted(columns.get(j).evaluate(block), -means[j]))
          .toArray(double[][]::new);
    }
  }

  /** The column that is 1 where {@code column} was missing. */
  public static String marker(String column) {
    return "missing " + column;
  }

  /** Marks the missing cells and fills them with 0, so that their rows stay in the sample. */
  public static Dataset<Row> marked(Dataset<Row> table, String column) {
    if (!(Columns.type(table, column) instanceof NumericType)) {
      throw new InputException(
          "Only numbers can be imputed, and " + column + " is no numeric column.");
    }
    Column values = Columns.of(table, column).cast(DataTypes.DoubleType);
    Column absent = values.isNull().or(values.isNaN());
    return table
        .withColumn(marker(column), absent)
        .withColumn(Columns.resolve(table, column), functions.when(absent, 0.0).otherwise(values));
  }

  /** Fits {@code column ~ predictors} to the rows that have the column, in two jobs. */
  public Imputer(Sample sample, Formula formula) {
    column = formula.outcome().label();
    Design design = Variables.design(sample, formula, formula.exogenous(), true);
    List<DesignColumn> all = new ArrayList<>(List.of(DesignColumn.INTERCEPT));
    all.addAll(design.exogenous());
    int k = all.size();
    all.add(design.outcome());
    double[] sums = products(sample, new Predictors(all, new double[k + 1]), column)[0];
    long observed = Math.round(sums[0]);
    missing = sample.rows() - observed;
    degrees = observed - k;
    double[] means = Algebra.scaled(1.0 / observed, sums);
    means[0] = 0;
    double[][] products = products(sample, new Predictors(all, means), column);
    int[] x = IntStream.range(0, k).toArray();
    double[][] inverse = Dense.inverse(Algebra.select(products, x));
    if (inverse == null || degrees < 1) {
      throw new InputException(
          "The predictors of "
              + column
              + " are collinear, undefined or too many in the rows that have it."
              + " Impute it from fewer predictors.");
    }
    double[] cross = Vectors.take(products[k], x);
    predictors = new Predictors(List.copyOf(all.subList(0, k)), means);
    coefficients = Matrices.times(inverse, cross);
    residualSquares = Math.max(0, products[k][k] - Vectors.dot(coefficients, cross));
    coefficients[0] += means[k];
    root = Dense.root(inverse);
  }

  private static double[][] products(Sample sample, Predictors predictors, String column) {
    return sample
        .blocks()
        .map(
            block -> {
              double[] observed =
                  Arrays.stream(block.numbers(marker(column))).map(m -> 1 - m).toArray();
              return Algebra.gram(predictors.of(block), observed);
            })
        .reduce(Matrices::addTo);
  }

  /** How many cells are imputed. */
  public long missing() {
    return missing;
  }

  /** One imputation. It depends on the seed, but not on the order or the partitions of the rows. */
  public StackedPanel complete(StackedPanel panel, long seed, int imputation) {
    int[] key = {(int) seed, (int) (seed >>> 32), column.hashCode(), imputation, -1};
    RandomGenerator random = new MersenneTwister(key);
    double deviation =
        Math.sqrt(residualSquares / new ChiSquaredDistribution(random, (double) degrees).sample());
    double[] normal = new double[coefficients.length];
    Arrays.setAll(normal, j -> random.nextGaussian());
    double[] drawn = Algebra.plus(coefficients, deviation, Matrices.times(root, normal));
    return panel.map(new Draw(column, predictors, drawn, deviation, key)::fill);
  }

  private record Draw(
      String column, Predictors predictors, double[] coefficients, double deviation, int[] key)
      implements Serializable {

    Stack fill(Stack stack) {
      Block block = stack.block();
      double[] absent = block.numbers(marker(column));
      double[] expected = Algebra.combination(predictors.of(block), coefficients);
      double[] values = block.numbers(column).clone();
      for (int from = 0; from < values.length; from += stack.units()) {
        int[] ofPeriod = key.clone();
        ofPeriod[key.length - 1] = stack.first() + from / stack.units();
        RandomGenerator random = new MersenneTwister(ofPeriod);
        for (int row = from; row < from + stack.units(); row++) {
          if (absent[row] != 0) {
            values[row] = expected[row] + deviation * random.nextGaussian();
          }
        }
      }
      return stack.withBlock(block.withNumbers(column, values));
    }
  }
}
