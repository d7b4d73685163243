package org.haloreg.internal.spatialpanel.panel;

import org.haloreg.internal.pass.Pieces.Merge;
import org.haloreg.internal.pass.Pieces.Step;

/** The cross-sections of a panel, wherever they are kept. Spatial lags are local to each. */
public interface CrossSections {
  /** One pass over the data. */
  <R> R reduce(Step<Period, R> step, Merge<R> merge);
}
