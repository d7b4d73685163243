package org.haloreg.internal.report;

import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.StringUtils;

/** One SVG drawing with two linear axes. Marks are in the data's units; NaN is not drawn. */
final class Chart {
  static final String BLUE = "#0072b2";
  static final String GREY = "#8a8f98";

  private static final int TOP = 22;
  private static final int RIGHT = 16;
  private static final int BOTTOM = 22;
  private static final double CHARACTER = 7;

  record Range(double low, double high) {
    /** Around the finite values, with this share of their spread to spare at each end. */
    static Range around(DoubleStream values, double spare) {
      DoubleSummaryStatistics all = values.filter(Double::isFinite).summaryStatistics();
      if (all.getCount() == 0) {
        return new Range(0, 1);
      }
      double spread = all.getMax() - all.getMin();
      double size = Math.abs(all.getMax());
      double pad = spread > 1e-12 * size ? spare * spread : size > 0 ? size / 10 : 1;
      return new Range(all.getMin() - pad, all.getMax() + pad);
    }

    double share(double value) {
      return (value - low) / (high - low);
    }

    /** Round numbers within the range: no more than about {@code most}, but two to give a scale. */
    List<BigDecimal> ticks(int most) {
      List<BigDecimal> ticks = multiples(most);
      return ticks.size() < 2 ? multiples(Math.max(5, 2 * most)) : ticks;
    }

    private List<BigDecimal> multiples(int most) {
      double least = (high - low) / Math.max(2.5, most);
      int power = (int) Math.floor(Math.log10(least));
      double digits = least / Math.pow(10, power);
      BigDecimal step =
          BigDecimal.valueOf(digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10)
              .scaleByPowerOfTen(power);
      return LongStream.rangeClosed(
              (long) Math.ceil(low / step.doubleValue()),
              (long) Math.floor(high / step.doubleValue()))
          .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)).stripTrailingZeros())
          .toList();
    }
  }

  private final StringBuilder svg = new StringBuilder();
  private final int width;
  private final int height;
  private final int left;
  private final Range xs;
  private final Range ys;

  /**
   * @param left room for the labels of the vertical axis
   */
  Chart(String title, int width, int height, int left, Range xs, Range ys) {
    this.width = width;
    this.height = height;
    this.left = left;
    this.xs = xs;
    this.ys = ys;
    add(
        "<svg role='img' aria-label='%s' viewBox='0 0 %d %d' width='%d'>",
        Markup.htmlText(title), width, height, width);
    add(
        "<text class='title' y='12'>%s</text>",
        Markup.htmlText(StringUtils.abbreviate(title, (int) (width / CHARACTER))));
  }

  /** The height at which a chart of this width has a plot of this shape. */
  static int heightFor(int width, int left, double heightByWidth) {
    return TOP + BOTTOM + (int) Math.round((width - left - RIGHT) * heightByWidth);
  }

  Chart withXAxis() {
    add("<path class='axis' d='M%d %dH%d'/>", left, height - BOTTOM, width - RIGHT);
    List<BigDecimal> ticks = xs.ticks((width - left) / 42);
    int longest = ticks.stream().mapToInt(tick -> label(tick).length()).max().orElse(0);
    for (BigDecimal tick :
        xs.ticks((int) ((width - left) / Math.max(42, CHARACTER * longest + 12)))) {
      double at = x(tick.doubleValue());
      add("<path class='axis' d='M%.1f %dv4'/>", at, height - BOTTOM);
      add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", at, height - 6, label(tick));
    }
    return this;
  }

  Chart withYAxis() {
    for (BigDecimal tick : ys.ticks((height - TOP - BOTTOM) / 22)) {
      add("<path class='grid' d='M%d %.1fH%d'/>", left, y(tick.doubleValue()), width - RIGHT);
      labelRow(tick.doubleValue(), label(tick));
    }
    return this;
  }

  private static String label(BigDecimal tick) {
    boolean extreme = tick.precision() <= 2 && (tick.scale() > 5 || tick.scale() < -5);
    return extreme ? tick.toString().toLowerCase(Locale.ROOT) : tick.toPlainString();
  }

  void labelRow(double at, String text) {
    add(
        "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
        left - 5, y(at) + 3.5, Markup.htmlText(text));
  }

  /** A dashed line across the plot, if the value is in range. */
  void markX(double at) {
    if (at >= xs.low && at <= xs.high) {
      add("<path class='mark' d='M%.1f %dV%d'/>", x(at), TOP - 2, height - BOTTOM);
    }
  }

  void markY(double at) {
    if (at >= ys.low && at <= ys.high) {
      add("<path class='mark' d='M%d %.1fH%d'/>", left, y(at), width - RIGHT);
    }
  }

  void line(double[] across, double[] up, String color) {
    StringBuilder path = new StringBuilder();
    char pen = 'M';
    for (int i = 0; i < across.length; i++) {
      boolean drawn = Double.isFinite(across[i] + up[i]);
      if (drawn) {
        path.append(String.format(Locale.ROOT, "%c%.1f %.1f", pen, x(across[i]), y(up[i])));
      }
      pen = drawn ? 'L' : 'M';
    }
    add("<path class='line' stroke='%s' d='%s'/>", color, path);
  }

  /** The tip shows when the pointer rests on the dot. */
  void dot(double across, double up, String color, String tip) {
    if (Double.isFinite(across + up)) {
      add(
          "<circle cx='%.1f' cy='%.1f' r='2.6' fill='%s'><title>%s</title></circle>",
          x(across), y(up), color, Markup.htmlText(tip));
    }
  }

  /** A rectangle around a point. */
  void cell(double across, double up, double wide, double high, String color) {
    add(
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>",
        x(across - wide / 2),
        y(up + high / 2),
        x(across + wide) - x(across) + 0.2,
        y(up) - y(up + high) + 0.2,
        color);
  }

  String svg() {
    return svg + "</svg>\n";
  }

  private double x(double value) {
    return left + xs.share(value) * (width - left - RIGHT);
  }

  private double y(double value) {
    return height - BOTTOM - ys.share(value) * (height - TOP - BOTTOM);
  }

  @FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
