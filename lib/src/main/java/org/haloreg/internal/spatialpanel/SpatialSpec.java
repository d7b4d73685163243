package org.haloreg.internal.spatialpanel;

import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.DynamicLags;
import org.haloreg.InputException;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.haloreg.internal.weights.Weights;
import org.jspecify.annotations.Nullable;

/** All that a user asks of a spatial model. It is changed only within {@link #with}. */
public final class SpatialSpec implements Cloneable {
  public final Formula formula;
  public SampleSpec.Panel panel = SampleSpec.Panel.NONE;
  public SpatialModel kind = SpatialModel.SAR;
  public @Nullable PanelEffects effects;
  public boolean leeYu;
  public @Nullable Integer error;
  public @Nullable DynamicLags dynamic;
  public boolean xsmle;
  public @Nullable Source w;
  public @Nullable Source m;
  public @Nullable Source d;
  public List<String> durbin = List.of();
  public @Nullable String weightColumn;
  public List<String> constraints = List.of();
  public Controls controls = Controls.DEFAULT;

  /** Null for the inverse of an information matrix. */
  public @Nullable CovarianceSpec covariance;

  public boolean outerProduct;
  public double level = 95;
  public boolean impacts;
  public Impacts.Method method = Impacts.Method.DEFAULT;

  /** The columns whose margins are reported; empty for all, null for none. */
  public @Nullable List<String> margins;

  public boolean diagnostics;
  public boolean hausman;
  public boolean comparison;
  public List<Formula> imputed = List.of();
  public int imputations = 20;
  public @Nullable String imputationId;

  /** Gives weights for the units of a sample. Equal keys give equal weights. */
  public record Source(Object key, Resolver resolver) {}

  /** Row i of the result belongs to {@code ids.get(i)}. */
  public interface Resolver {
    Weights resolve(Dataset<Row> data, String unit, List<String> ids);
  }

  public SpatialSpec(Formula formula) {
    if (!formula.effects().isEmpty() || !formula.endogenous().isEmpty()) {
      throw new InputException(
          "A spatial model's formula is y ~ regressors, with no | part. Choose unit or period"
              + " effects with --effects, and write other factors as i(f).");
    }
    this.formula = formula;
  }

  /** A changed copy. */
  public SpatialSpec with(Consumer<SpatialSpec> change) {
    try {
      SpatialSpec copy = (SpatialSpec) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public SpatialSpec withCovariance(@Nullable CovarianceSpec sandwich, boolean opg) {
    return with(s -> s.covariance = sandwich).with(s -> s.outerProduct = opg);
  }

  /** Unless told otherwise, a single period has an intercept and a panel has unit effects. */
  Model model(boolean crossSection) {
    PanelEffects usual = crossSection ? PanelEffects.NONE : PanelEffects.UNIT;
    return Model.of(
        kind,
        effects != null ? effects : kind == SpatialModel.GSPRE ? PanelEffects.RANDOM : usual,
        leeYu,
        error == null ? 1 : error,
        dynamic,
        xsmle);
  }

  boolean isImputed() {
    return !imputed.isEmpty() || imputationId != null;
  }

  /** Refuses what cannot work, and options that would have no effect, before any data are read. */
  public void check() {
    Model model = model(panel.time() == null);
    refuse(panel.unit() == null && panel.time() != null, "--time needs --unit as well.");
    refuse(error != null && kind != SpatialModel.GSPRE, "--error belongs to --model gspre.");
    refuse(
        (d != null || !durbin.isEmpty()) && kind != SpatialModel.SDM,
        "--durbin and --d belong to --model sdm.");
    refuse(
        m != null && !model.hasError() && kind != SpatialModel.GSPRE && !comparison,
        "--m weights the errors, so it belongs to --model sem, sac or gspre.");
    refuse(
        w == null && (m == null || model.hasLag() || model.hasSpatialEffects()),
        "Give the spatial weights with --w: a file, or a rule such as knn:8.");
    refuse(
        !imputed.isEmpty() && imputationId != null,
        "Either impute with --impute or bring imputations with --imputation-id, not both.");
    refuse(
        (hausman || comparison) && (isImputed() || !constraints.isEmpty()),
        "--hausman and --compare fit other models, so they cannot go with constraints or imputation.");
    refuse(
        comparison && (kind == SpatialModel.GSPRE || dynamic != null),
        "--compare sets static SAR, SEM, SAC and SDM side by side. Choose one of those.");
    refuse(
        isImputed()
            && (diagnostics
                || (covariance != null
                    && covariance.dependence() instanceof Neighborhood around
                    && (around.isAutomatic() || around.cutoffs().size() > 1))),
        "--diagnostics, --cutoff auto and a list of cutoffs need a single fit, not pooled imputations. Give one cutoff, or fit one imputation.");
    if (hausman) {
      refuse(
          dynamic != null || kind == SpatialModel.SAC || kind == SpatialModel.GSPRE,
          "The Hausman test needs a model with both fixed and random effects: static SAR, SDM or SEM.");
      refuse(
          !model.hasUnitEffects() && !(xsmle && model.isFixed()),
          "The Hausman test is about unit effects. Use --effects unit, both or random.");
    }
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
