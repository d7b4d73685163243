package org.haloreg.internal.estimate;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.linalg.Moments;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;

/** Sums of squares and the kinds of R², by JSON key. */
final class FitStatistics {
  private FitStatistics() {}

  /** The outcome is the last column of {@code demeaned} and of {@code raw}. */
  static Map<String, Double> of(
      double rss,
      TallQr demeaned,
      Moments raw,
      long n,
      int parameters,
      EffectCount effects,
      boolean intercept) {
    int y = raw.means().length - 1;
    boolean hasEffects = !effects.names().isEmpty();
    boolean centred = intercept || hasEffects; // Without a constant, R and Stata do not centre.
    double tss = centred ? raw.squares()[y] : raw.uncentredSquares(y);
    double degrees = (double) n - parameters - effects.rank();
    Map<String, Double> stats = new LinkedHashMap<>();
    stats.put("rss", rss);
    stats.put("tss", tss);
    stats.put("tss_uncentered", raw.uncentredSquares(y));
    stats.put("r2", 1 - rss / tss);
    stats.put("r2_adjusted", 1 - rss / degrees / (tss / (centred ? n - 1 : n)));
    stats.put("r2_uncentered", 1 - rss / raw.uncentredSquares(y));
    if (hasEffects) {
      double within = Arrays.stream(demeaned.upper()).mapToDouble(row -> row[y] * row[y]).sum();
      stats.put("tss_within", within);
      stats.put("r2_within", 1 - rss / within);
    }
    stats.put("rmse", Math.sqrt(rss / degrees));
    stats.put("df_residual", degrees);
    return stats;
  }

  /** The R of the columns 1, x'b, y and u = ȳ_g - x̄_g'b, over rows and over groups. */
  private record Panel(TallQr rows, TallQr groups) implements Serializable {
    static Panel of(Block block, String effect, double[] residualRecipe) {
      Keys keys = block.keys(effect);
      double[] weights = block.weights();
      double[] y = block.values()[residualRecipe.length - 1];
      double[] remainder =
          Vectors.combine(block.values(), new double[][] {residualRecipe}, block.size())[0];
      double[] index = y.clone();
      Vectors.addTo(index, -1, remainder);
      double[][] columns = {Vectors.filled(block.size(), 1), index, y, remainder};
      double[] inverse =
          Arrays.stream(Vectors.sumBy(weights, keys.codes(), keys.levels()))
              .map(sum -> 1 / sum)
              .toArray();
      double[][] means =
          Arrays.stream(Vectors.scaleRows(columns, weights))
              .map(
                  column ->
                      Vectors.product(Vectors.sumBy(column, keys.codes(), keys.levels()), inverse))
              .toArray(double[][]::new);
      columns[3] = Vectors.take(means[3], keys.codes());
      return new Panel(
          TallQr.of(Vectors.scaleRows(columns, Arrays.stream(weights).map(Math::sqrt).toArray())),
          TallQr.of(means));
    }

    Panel merge(Panel other) {
      return new Panel(rows.merge(other.rows), groups.merge(other.groups));
    }
  }

  /** Those of Stata's xtreg, fe. One pass over a sample that is grouped by the effect. */
  static Map<String, Double> ofPanel(
      Sample sample, String effect, double[] residualRecipe, Map<String, Double> basic) {
    Panel panel =
        sample.blocks().map(block -> Panel.of(block, effect, residualRecipe)).reduce(Panel::merge);
    double[][] unitEffects = panel.groups.select(new int[] {0, 3}).upper();
    double between = unitEffects[1][1] / Math.sqrt(unitEffects[0][0] * unitEffects[0][0] - 1);
    double within = requireNonNull(basic.get("rmse"));
    Map<String, Double> stats = new LinkedHashMap<>();
    stats.put("r2_between", Math.pow(correlation(panel.groups, 1, 2), 2));
    stats.put("r2_overall", Math.pow(correlation(panel.rows, 1, 2), 2));
    stats.put("corr_u_xb", correlation(panel.rows, 1, 3));
    stats.put("sigma_u", between);
    stats.put("sigma_e", within);
    stats.put("rho", between * between / (between * between + within * within));
    return stats;
  }

  private static double correlation(TallQr qr, int a, int b) {
    double[][] upper = qr.select(new int[] {0, a, b}).upper();
    return upper[1][2] / Math.hypot(upper[1][2], upper[2][2]);
  }
}
