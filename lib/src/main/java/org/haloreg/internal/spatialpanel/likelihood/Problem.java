package org.haloreg.internal.spatialpanel.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Deviations;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Moments;
import org.haloreg.internal.spatialpanel.panel.Panel;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.jspecify.annotations.Nullable;

/**
 * A panel reduced to the cross-products of one model's columns.
 *
 * @param dropped terms that the effects or earlier terms explain
 */
public record Problem(
    Panel panel, WeightSet matrices, Deviations deviations, Moments moments, List<String> dropped) {

  /** Shares of a sum of squares below which what is left of it is rounding. */
  private static final double LEFT_BY_REGRESSORS = 1e-11;

  private static final double LEFT_BY_PERIOD_MEANS = 1e-13;
  private static final double LEFT_BY_UNIT_MEANS = 1e-24;

  /** Weights stored in single precision sum to one this closely. */
  private static final double ROW_SUM_ROUNDING = 1e-6;

  /** One pass over the data. */
  public static Problem of(Panel panel, WeightSet matrices, Model model, List<Regressor> terms) {
    if (model.hasUnitEffects() && panel.length() < 2) {
      throw new InputException(
          "Unit effects need two periods at least"
              + (model.dynamic() == null ? "" : ", after the first has gone to the lag")
              + ". For a cross-section, fit the model without effects.");
    }
    if (model.leeYu() && model.periodEffects()) {
      requireRowSumsOfOne(model.hasLag(), matrices.w());
      requireRowSumsOfOne(model.hasError(), matrices.m());
    }
    ModelColumns columns = new ModelColumns(model, terms, matrices.w().matrix(), matrices.d());
    Deviations deviations = Deviations.of(columns, panel);
    SparseMatrix m = model.hasError() ? matrices.m().matrix() : null;
    Moments moments = Moments.of(panel, deviations, m);
    return new Problem(panel, matrices, deviations, moments, List.of()).withoutCollinear();
  }

  private static void requireRowSumsOfOne(boolean used, Lag lag) {
    if (used
        && Arrays.stream(lag.matrix().rowSums())
            .anyMatch(s -> Math.abs(s - 1) > ROW_SUM_ROUNDING)) {
      throw new InputException(
          "Lee and Yu's removal of period effects needs weights whose rows all sum to one, so no"
              + " islands. Normalise the rows, or leave out Lee-Yu.");
    }
  }

  public ModelColumns columns() {
    return deviations.columns();
  }

  public Model model() {
    return columns().model();
  }

  /** N, less what the Lee-Yu transformation takes. */
  public long observations() {
    boolean leeYu = model().leeYu();
    return (long) (panel.units() - (leeYu && model().periodEffects() ? 1 : 0))
        * (panel.length() - (leeYu && model().hasFixedUnits() ? 1 : 0));
  }

  @Nullable SparseMatrix errorWeights() {
    return model().hasError() ? matrices.m().matrix() : null;
  }

  double[][] unitMeans() {
    return deviations.between(panel);
  }

  private Problem withoutCollinear() {
    List<Regressor> terms = columns().terms();
    boolean[] independent = independentColumns();
    int outcome = columns().slopes();
    if (!independent[outcome]) {
      throw new InputException(
          "The regressors and effects explain the outcome exactly, so the likelihood has no maximum."
              + " Check that the outcome varies, that it is not among the regressors, and that"
              + " there are more observations than parameters.");
    }
    if (model().hasLag() && !independent[outcome - 1]) {
      throw new InputException(
          "The regressors and effects explain the spatial lag of the outcome exactly, so rho is not"
              + " identified. Check the weights, and that the lag is not among the regressors.");
    }
    int[] kept =
        IntStream.range(0, independent.length)
            .filter(j -> j >= terms.size() || independent[j])
            .toArray();
    List<Regressor> keptTerms = new ArrayList<>();
    List<String> collinear = new ArrayList<>();
    for (int j = 0; j < terms.size(); j++) {
      if (independent[j]) {
        keptTerms.add(terms.get(j));
      } else {
        collinear.add(terms.get(j).name());
      }
    }
    Deviations fewer =
        new Deviations(
            columns().withTerms(keptTerms),
            deviations.means(),
            Vectors.take(deviations.centre(), kept));
    return new Problem(panel, matrices, fewer, moments.select(kept), List.copyOf(collinear));
  }

  /** Eliminates the columns in order, skipping those of which nothing is left. */
  private boolean[] independentColumns() {
    double[][] left = moments.at(0, 0);
    if (model().isRandom()) {
      Matrices.addTo(left, panel.length(), Algebra.gram(unitMeans(), panel.weights()));
    }
    double[][] levels = columns().of(panel.means(), 1);
    double[] floor = new double[left.length];
    Arrays.setAll(
        floor,
        j ->
            LEFT_BY_REGRESSORS * left[j][j]
                + LEFT_BY_PERIOD_MEANS * moments.squares()[j]
                + LEFT_BY_UNIT_MEANS * panel.length() * Vectors.dot(levels[j], levels[j]));
    boolean[] independent = new boolean[left.length];
    for (int j = 0; j < left.length; j++) {
      independent[j] = left[j][j] > floor[j];
      for (int l = j + 1; independent[j] && l < left.length; l++) {
        Algebra.add(left[l], -left[l][j] / left[j][j], left[j]);
      }
    }
    return independent;
  }
}
