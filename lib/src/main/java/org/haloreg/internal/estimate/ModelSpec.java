package org.haloreg.internal.estimate;

import org.haloreg.Family;
import org.haloreg.Intercept;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Atom;
import org.jspecify.annotations.Nullable;

/** All that decides a regression's estimates. */
public record ModelSpec(
    SampleSpec sample,
    boolean dropSingletons,
    Intercept intercept,
    int maxIterations,
    Family family,
    @Nullable Atom offset) {
  ModelSpec with(SampleSpec other) {
    return new ModelSpec(other, dropSingletons, intercept, maxIterations, family, offset);
  }
}
