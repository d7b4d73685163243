package org.haloreg.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.estimate.Estimate.FirstStages;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Two-stage least squares from the R of all columns; OLS is the case where X is its own instrument.
 * A <em>recipe</em> gives a new column as a combination of the design's columns.
 */
final class LeastSquares {
  /** Of a regressor's spread: the least that the instruments must predict of it on their own. */
  private static final double UNIDENTIFIED = 1e-10;

  private final List<String> names;
  private final ColumnChoice choice;
  private final int width;

  /** The design's columns in the order: all instruments, endogenous regressors, outcome. */
  private final int[] order;

  /** The R of those, as columns: their coordinates on an orthonormal basis. */
  private final double[][] coordinates;

  private final int instruments;

  /** The places in {@link #order} of the regressors, exogenous first. */
  private final int[] regressors;

  private final double[][] instrumentRoot;
  private final double[][] root;
  private final double[] estimates;

  LeastSquares(List<String> names, ColumnChoice choice, TallQr qr) {
    this.names = names;
    this.choice = choice;
    width = qr.upper().length;
    order =
        ColumnChoice.join(
            choice.exogenous(), choice.instruments(), choice.endogenous(), new int[] {width - 1});
    double[][] upper = qr.select(order).upper();
    coordinates = Matrices.transpose(upper);
    instruments = choice.exogenous().length + choice.instruments().length;
    regressors =
        ColumnChoice.join(
            range(0, choice.exogenous().length), range(instruments, order.length - 1));
    instrumentRoot =
        Matrices.invertUpper(Matrices.select(upper, range(0, instruments), range(0, instruments)));
    int count = regressors.length;
    double[][] second =
        TallQr.of(loadings(ColumnChoice.join(regressors, new int[] {order.length - 1}))).upper();
    requireIdentified(second);
    root = Matrices.invertUpper(Matrices.select(second, range(0, count), range(0, count)));
    estimates = new double[count];
    for (int j = count - 1; j >= 0; j--) {
      estimates[j] = (second[j][count] - Vectors.dot(estimates, second[j])) / second[j][j];
    }
  }

  private static int[] range(int from, int to) {
    return IntStream.range(from, to).toArray();
  }

  /** Q'x for some places in {@link #order}. */
  private double[][] loadings(int[] places) {
    return Matrices.select(coordinates, places, range(0, instruments));
  }

  private void requireIdentified(double[][] second) {
    int exogenous = choice.exogenous().length;
    for (int j = exogenous; j < regressors.length; j++) {
      double[] partialled = Arrays.copyOfRange(coordinates[regressors[j]], exogenous, order.length);
      if (second[j][j] <= UNIDENTIFIED * Math.sqrt(Vectors.dot(partialled, partialled))) {
        throw new InputException(
            "The instruments predict nothing of "
                + names.get(order[regressors[j]])
                + " beyond the other regressors, so it is not identified. Add an instrument for it.");
      }
    }
  }

  /** As fixest reports them: the intercept, the endogenous regressors, the exogenous ones. */
  private int[] reported(boolean intercept) {
    int first = intercept ? 1 : 0;
    int exogenous = choice.exogenous().length;
    return ColumnChoice.join(
        range(0, first), range(exogenous, regressors.length), range(first, exogenous));
  }

  List<String> terms(boolean intercept) {
    return Arrays.stream(reported(intercept))
        .mapToObj(j -> names.get(order[regressors[j]]))
        .toList();
  }

  double[] estimates(boolean intercept) {
    return Vectors.take(estimates, reported(intercept));
  }

  Bread bread(boolean intercept) {
    double[][] projection = Matrices.times(Matrices.transpose(root), loadings(regressors));
    int scores = instruments * (1 + choice.endogenous().length);
    return new Bread(
        Matrices.select(root, reported(intercept), range(0, regressors.length)),
        Arrays.stream(projection).map(row -> Arrays.copyOf(row, scores)).toArray(double[][]::new));
  }

  /** Recipes for Q, the orthonormal instruments. */
  double[][] basis() {
    return Arrays.stream(Matrices.transpose(instrumentRoot))
        .map(this::recipe)
        .toArray(double[][]::new);
  }

  private double[] recipe(double[] inOrder) {
    double[] recipe = new double[width];
    for (int place = 0; place < inOrder.length; place++) {
      recipe[order[place]] = inOrder[place];
    }
    return recipe;
  }

  /** Recipes for y - Xb, and then for the residual of each first stage. */
  double[][] residuals() {
    double[][] recipes = new double[1 + choice.endogenous().length][];
    recipes[0] = recipe(residualInOrder());
    for (int j = 1; j < recipes.length; j++) {
      int place = instruments + j - 1;
      double[] fitted = Matrices.times(instrumentRoot, loadings(new int[] {place})[0]);
      recipes[j] = recipe(Arrays.stream(fitted).map(b -> -b).toArray());
      recipes[j][order[place]] = 1;
    }
    return recipes;
  }

  private double[] residualInOrder() {
    double[] inOrder = new double[order.length];
    inOrder[order.length - 1] = 1;
    for (int j = 0; j < regressors.length; j++) {
      inOrder[regressors[j]] = -estimates[j];
    }
    return inOrder;
  }

  /** The weighted cross-products of the {@link #residuals}. */
  double[][] residualProducts() {
    double[][] residuals = new double[1 + choice.endogenous().length][];
    residuals[0] =
        Vectors.combine(coordinates, new double[][] {residualInOrder()}, order.length)[0];
    for (int j = 1; j < residuals.length; j++) {
      residuals[j] = coordinates[instruments + j - 1].clone();
      Arrays.fill(residuals[j], 0, instruments, 0);
    }
    return Vectors.cross(residuals, residuals);
  }

  @Nullable FirstStages firstStages() {
    int[] endogenous = range(instruments, order.length - 1);
    if (endogenous.length == 0) {
      return null;
    }
    double[][] partialled =
        Matrices.select(coordinates, endogenous, range(choice.exogenous().length, order.length));
    return new FirstStages(
        namesAt(endogenous),
        namesAt(range(0, instruments)),
        choice.instruments().length,
        instrumentRoot,
        loadings(endogenous),
        loadings(new int[] {order.length - 1})[0],
        loadings(regressors),
        TallQr.of(partialled).upper());
  }

  private List<String> namesAt(int[] places) {
    return Arrays.stream(places).mapToObj(place -> names.get(order[place])).toList();
  }
}
