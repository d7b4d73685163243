package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;
import org.haloreg.DynamicLags;
import org.haloreg.InputException;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.jspecify.annotations.Nullable;

/**
 * Which model is fitted.
 *
 * @param periodEffects whether periods have fixed effects, which random unit effects allow too
 * @param error of GSPRE: 1 leaves phi and lambda free, 2 has lambda = 0, 3 phi = 0, 4 phi = lambda
 * @param xsmle whether to follow xsmle where it departs from the exact likelihood
 */
public record Model(
    SpatialModel kind,
    PanelEffects effects,
    boolean periodEffects,
    boolean leeYu,
    int error,
    @Nullable DynamicLags dynamic,
    boolean xsmle)
    implements Serializable {

  public static Model of(
      SpatialModel kind,
      PanelEffects effects,
      boolean leeYu,
      int error,
      @Nullable DynamicLags dynamic,
      boolean xsmle) {
    boolean periods = effects == PanelEffects.TIME || effects == PanelEffects.BOTH;
    Model model = new Model(kind, effects, periods, leeYu, error, dynamic, xsmle);
    refuse(
        kind == SpatialModel.GSPRE && !model.isRandom(),
        "GSPRE is a random-effects model. For fixed effects, use SEM.");
    refuse(
        kind == SpatialModel.SAC && model.isRandom(),
        "SAC has no random-effects form. Use fixed effects, or SAR, SDM, SEM or GSPRE.");
    refuse(error < 1 || error > 4, "GSPRE's error is 1, 2, 3 or 4, not " + error + ".");
    refuse(leeYu && !model.isFixed(), "The Lee-Yu transformation needs fixed effects.");
    if (dynamic != null) {
      refuse(!model.hasLag() || model.hasError(), "Only SAR and SDM can be dynamic.");
      refuse(model.isRandom(), "A dynamic model cannot have random effects. Use fixed effects.");
      refuse(leeYu, "A dynamic model has its own bias correction: leave out Lee-Yu.");
    }
    return model;
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }

  public Model withKind(SpatialModel other) {
    return new Model(other, effects, periodEffects, leeYu, error, dynamic, xsmle);
  }

  /** The other side of a Hausman test. xsmle's has no period effects. */
  public Model counterpart() {
    PanelEffects other = isRandom() ? PanelEffects.UNIT : PanelEffects.RANDOM;
    return new Model(kind, other, periodEffects && !xsmle, false, error, dynamic, xsmle);
  }

  public boolean isRandom() {
    return effects == PanelEffects.RANDOM;
  }

  public boolean isFixed() {
    return !isRandom() && effects != PanelEffects.NONE;
  }

  public boolean hasFixedUnits() {
    return effects == PanelEffects.UNIT || effects == PanelEffects.BOTH;
  }

  public boolean hasUnitEffects() {
    return hasFixedUnits() || isRandom();
  }

  /** Whether period effects are estimated as dummies would be, rather than by xsmle's rule. */
  public boolean hasExactPeriods() {
    return periodEffects && (!xsmle || leeYu);
  }

  /** xsmle demeans y before it lags it in its objective, and afterwards in its score for rho. */
  public boolean hasOwnLagScore() {
    return periodEffects && !hasExactPeriods() && hasLag();
  }

  /** Whether there is a rho. */
  public boolean hasLag() {
    return kind != SpatialModel.SEM && kind != SpatialModel.GSPRE;
  }

  /** Whether there is a lambda, be it tied to phi. */
  public boolean hasError() {
    return kind == SpatialModel.GSPRE
        ? error != 2
        : kind == SpatialModel.SEM || kind == SpatialModel.SAC;
  }

  /** Whether there is a phi. */
  public boolean hasSpatialEffects() {
    return kind == SpatialModel.GSPRE && error != 3;
  }
}
