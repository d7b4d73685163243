package org.haloreg.internal.estimate;

import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.design.Sample;
import org.jspecify.annotations.Nullable;

/**
 * What a model hands to a covariance.
 *
 * @param sample its blocks' values are the {@code width} scores of each row, weights included
 * @param classicalMeat the meat if the errors were independent and alike, with no correction
 * @param effects the absorbed fixed effects
 * @param residuals the same rows with one value each, the residual before weights; for diagnostics
 */
public record Scores(
    Sample sample,
    int width,
    double[][] classicalMeat,
    EffectCount effects,
    @Nullable Sample residuals) {
  public Scores(Sample sample, int width, double[][] classicalMeat, EffectCount effects) {
    this(sample, width, classicalMeat, effects, null);
  }
}
