package org.haloreg.internal.covariance;

import java.io.Serializable;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Matrices;
import org.jspecify.annotations.Nullable;

/** Sums the pairs of rows that belong to one unit. Blocks must be grouped by unit. */
public record SameUnit(@Nullable String unit, Timeline timeline, Window window, boolean frequencies)
    implements Serializable {

  /** The meat over the window, and that of a lag of 0. */
  public record Sums(double[][] serial, double[][] simultaneous) implements Serializable {
    Sums merge(Sums other) {
      return new Sums(
          Matrices.addTo(serial, other.serial), Matrices.addTo(simultaneous, other.simultaneous));
    }
  }

  static SameUnit of(Sample sample, Window window) {
    return new SameUnit(
        sample.unit(), sample.timeline(), window, sample.spec().hasFrequencyWeights());
  }

  /** The scores in blocks that hold whole units. */
  static Sample grouped(Sample scores, int width) {
    String unit = scores.unit();
    return unit == null ? scores : scores.groupedBy(unit, width + 4);
  }

  Sums sums(Block block) {
    if (unit == null) {
      double[][] diagonal = Robust.sum(block, frequencies);
      return new Sums(diagonal, Matrices.scaled(diagonal, 1));
    }
    return sums(UnitCells.of(block, block.keys(unit), timeline));
  }

  Sums sums(UnitCells cells) {
    return new Sums(
        cells.series().meat(window), cells.series().meat(new Window(0, window.kernel())));
  }
}
