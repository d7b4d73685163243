package org.haloreg.internal.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Census;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.io.Periods;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Section;

/**
 * Mean residuals on a grid of bounded size. A panel shows one period, since under unit effects each
 * unit's residuals sum to zero.
 */
record ResidualMap(Axis east, Axis north) implements Serializable {
  /** Along the longer side. */
  private static final int MOST_CELLS = 48;

  private record Axis(String column, double start, double step, int cells) implements Serializable {
    static Axis of(String column, Census.Range range, double step) {
      int cells = Math.max(1, (int) Math.ceil((range.max() - range.min()) / step - 1e-9));
      return new Axis(column, (range.min() + range.max() - cells * step) / 2, step, cells);
    }

    int cell(double value) {
      return Math.max(0, Math.min(cells - 1, (int) ((value - start) / step)));
    }

    double middle(int cell) {
      return start + (cell + 0.5) * step;
    }
  }

  static Section of(Residuals residuals, Ground ground) {
    Sample sample = residuals.sample();
    Timeline timeline = sample.timeline();
    boolean onePeriod = sample.unit() != null && timeline.count() > 1;
    double time = timeline.values()[residuals.fullestPeriod()];
    ResidualMap map =
        over(sample.census(), ground, sample.rows() / (onePeriod ? timeline.count() : 1));
    double[][] sums =
        sample
            .blocks()
            .map(block -> map.sums(onePeriod ? during(block, time) : block))
            .reduce(Matrices::addTo);
    String period = onePeriod ? label(sample, time) : "";
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int cell = 0; cell < sums[0].length; cell++) {
      if (sums[1][cell] > 0) {
        Map<String, Object> row = onePeriod ? Section.row("period", period) : Section.row();
        row.put(ground.isPlane() ? "x" : "lon", map.east.middle(cell % map.east.cells));
        row.put(ground.isPlane() ? "y" : "lat", map.north.middle(cell / map.east.cells));
        row.put("width", map.east.step);
        row.put("height", map.north.step);
        row.put("residual", sums[0][cell] / sums[1][cell]);
        rows.add(row);
      }
    }
    return new Section("residual_map", "", rows);
  }

  /** Cells are about square on the ground, and fewer where there are few rows to fill them. */
  private static ResidualMap over(Census census, Ground ground, long rows) {
    Census.Range east = census.range(ground.east());
    Census.Range north = census.range(ground.north());
    double latitude = Math.toRadians((north.min() + north.max()) / 2);
    double stretch = ground.isPlane() ? 1 : Math.max(0.1, Math.cos(latitude));
    double side = Math.max((east.max() - east.min()) * stretch, north.max() - north.min());
    double step =
        side > 0 ? side / Math.max(8, Math.min(MOST_CELLS, (int) Math.sqrt((double) rows))) : 1;
    return new ResidualMap(
        Axis.of(ground.east(), east, step / stretch), Axis.of(ground.north(), north, step));
  }

  private static Block during(Block block, double time) {
    double[] times = block.times();
    return block.filter(i -> times[i] == time);
  }

  private static String label(Sample sample, double time) {
    Periods periods = sample.timeline().periods();
    return sample.levels(String.valueOf(sample.timeline().column())).labels().stream()
        .filter(label -> periods != null && periods.value(label) == time)
        .findFirst()
        .orElseThrow();
  }

  private double[][] sums(Block block) {
    double[] easts = block.numbers(east.column);
    double[] norths = block.numbers(north.column);
    int[] cells = new int[block.size()];
    Arrays.setAll(cells, i -> north.cell(norths[i]) * east.cells + east.cell(easts[i]));
    return Arrays.stream(block.values())
        .map(column -> Vectors.sumBy(column, cells, east.cells * north.cells))
        .toArray(double[][]::new);
  }
}
