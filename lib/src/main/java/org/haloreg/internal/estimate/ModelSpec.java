package org.haloreg.internal.estimate;

import org.haloreg.Intercept;
import org.haloreg.internal.design.SampleSpec;

/** All that decides a regression's estimates. */
public record ModelSpec(
    SampleSpec sample, boolean dropSingletons, Intercept intercept, int maxIterations) {
  ModelSpec with(SampleSpec other) {
    return new ModelSpec(other, dropSingletons, intercept, maxIterations);
  }
}
