package org.haloreg.internal.report;

import static org.haloreg.internal.report.Figures.column;
import static org.haloreg.internal.report.Figures.number;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.haloreg.internal.report.Chart.Range;

/** Draws the binned residuals. */
final class MapFigure {
  /** From blue for negative, through grey, to red. */
  private static final List<String> SHADES =
      List.of("#1f5fa6", "#5b9bcf", "#aecde5", "#e9e7e4", "#f3bba0", "#df7a5a", "#b02a30");

  private static final int LEFT = 50;

  /** The share of cells that the colours' range covers, so that outliers do not wash it out. */
  private static final double COVERED = 0.95;

  private MapFigure() {}

  static String of(List<Map<String, Object>> cells) {
    if (cells.isEmpty()) {
      return "";
    }
    Map<String, Object> first = cells.get(0);
    boolean degrees = first.containsKey("lat");
    double[] easts = column(cells, degrees ? "lon" : "x");
    double[] norths = column(cells, degrees ? "lat" : "y");
    double[] residuals = column(cells, "residual");
    double wide = number(first, "width");
    double high = number(first, "height");
    double columns = cellsSpanned(easts, wide);
    double rows = cellsSpanned(norths, high);
    // Cells are drawn square, in a plot that is neither a sliver nor a tower.
    double shownRows = Math.max(rows, columns / 3);
    double shownColumns = Math.max(columns, rows * 1.25);
    Chart chart =
        new Chart(
            "Mean residual" + (first.containsKey("period") ? " in " + first.get("period") : ""),
            Figures.HALF,
            Chart.heightFor(Figures.HALF, LEFT, shownRows / shownColumns),
            LEFT,
            centred(easts, shownColumns * wide),
            centred(norths, shownRows * high));
    chart.withYAxis().withXAxis();
    double[] sizes = Arrays.stream(residuals).map(Math::abs).sorted().toArray();
    double end = sizes[(int) (COVERED * sizes.length)];
    for (int i = 0; i < residuals.length; i++) {
      int shade = (int) Math.floor((end > 0 ? residuals[i] / end / 2 : 0) * 7 + 3.5);
      chart.cell(easts[i], norths[i], wide, high, SHADES.get(Math.max(0, Math.min(6, shade))));
    }
    return Figures.figure(
        "half",
        "Residual map",
        "Patches of one colour are correlation in space.",
        chart.svg() + legend(end));
  }

  private static double cellsSpanned(double[] middles, double step) {
    return (Arrays.stream(middles).max().orElseThrow() - Arrays.stream(middles).min().orElseThrow())
            / step
        + 1;
  }

  private static Range centred(double[] values, double length) {
    Range range = Range.around(Arrays.stream(values), 0);
    double middle = (range.low() + range.high()) / 2;
    return new Range(middle - length / 2, middle + length / 2);
  }

  private static String legend(double end) {
    StringBuilder html =
        new StringBuilder("<div class='legend'>" + Numbers.significant(-end, 2) + " ");
    SHADES.forEach(shade -> html.append("<i style='background:" + shade + "'></i>"));
    return html + " " + Numbers.significant(end, 2) + "</div>\n";
  }
}
