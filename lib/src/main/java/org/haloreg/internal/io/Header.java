package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;

/**
 * The first row below any title.
 *
 * @param index its place among the rows that are not empty
 * @param cells its text, one for each column; empty above a column of row names
 */
record Header(int index, List<String> cells) {
  private static final int MOST_TITLE_ROWS = 30;

  static Header find(Grid grid, Options options) {
    List<Cells> head = grid.head();
    Grid.Style style = grid.style();
    int index = options.integer("skip").orElseGet(() -> titleRows(head, style));
    if (head.isEmpty()) {
      throw new InputException(style.name() + " is empty.");
    }
    if (index < 0 || index >= head.size()) {
      throw new InputException("--skip must be between 0 and " + (head.size() - 1) + ".");
    }
    List<String> cells = new ArrayList<>();
    head.get(index).texts(style.encoding()).forEach(cell -> cells.add(Numerals.strip(cell)));
    List<Cells> below = head.subList(index + 1, head.size());
    if (hasRowNames(head.get(index), below, style)) {
      cells.add(0, "");
    }
    int reach = below.stream().mapToInt(Cells::reach).max().orElse(0);
    while (cells.size() > reach && cells.get(cells.size() - 1).isEmpty() && cells.size() > 1) {
      cells.remove(cells.size() - 1);
    }
    return new Header(index, cells);
  }

  /** The commonest number of cells in a row; of equally common ones, the largest. */
  static int usualWidth(List<Cells> rows) {
    Map<Integer, Integer> counts = new HashMap<>();
    rows.forEach(row -> counts.merge(row.count(), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** Refuses a row whose cells cannot be assigned to {@code width} columns. */
  static void requireWidth(Cells row, int width, Grid.Style style) {
    int count = row.count();
    if (count > width
        ? row.reach() > width
        : count < width && style.origin() != Grid.Origin.TYPED) {
      throw Failures.inTask(
          style.name()
              + " has "
              + Labels.count(width, "column")
              + ", but the row "
              + row.quote(style.encoding())
              + " has "
              + Labels.count(count, "cell")
              + (count < width
                  ? ". The file may be truncated, or have a note below the table; mend or remove"
                      + " that row."
                  : ". Put quotes around cells that contain the separator, or check --separator"
                      + " and --skip."));
    }
  }

  private static int titleRows(List<Cells> head, Grid.Style style) {
    int width = usualWidth(head);
    int reach =
        head.stream().filter(row -> row.count() == width).mapToInt(Cells::reach).max().orElse(0);
    int most = Math.min(MOST_TITLE_ROWS, head.size() - 1);
    int firstNumbers = 0;
    while (firstNumbers < most
        && (numbers(head.get(firstNumbers), style) == 0
            || isOdd(head.get(firstNumbers), width, reach, style))) {
      firstNumbers++;
    }
    // A header proves that the odd rows above it are a title: it is full, and numbers follow it.
    for (int index = 0;
        index < firstNumbers && numbers(head.get(firstNumbers), style) > 0;
        index++) {
      boolean outdone =
          index + 1 < firstNumbers && head.get(index).reach() < head.get(index + 1).reach();
      if (!outdone && !isOdd(head.get(index), width, reach, style)) {
        return index;
      }
    }
    int index = 0;
    while (index < most && isCaption(head.get(index), reach, style)) {
      index++;
    }
    return index;
  }

  private static boolean isOdd(Cells row, int width, int reach, Grid.Style style) {
    boolean sparse = 2 * filled(row) <= reach && (reach > 2 || !row.isEmpty(0));
    boolean comment = row.text(0, style.encoding()).startsWith("# ");
    return (row.count() != width && row.reach() != reach) || sparse || comment;
  }

  /** One cell of words above several columns. */
  private static boolean isCaption(Cells row, int reach, Grid.Style style) {
    return filled(row) == 1
        && numbers(row, style) == 0
        && (reach > 2 || (reach == 2 && !row.isEmpty(0)));
  }

  /** R's write.table puts no name above the row names, not even an empty one. */
  private static boolean hasRowNames(Cells header, List<Cells> below, Grid.Style style) {
    if (below.isEmpty() || style.origin() == Grid.Origin.TYPED) {
      return false;
    }
    // Among commas, one cell too many is more often a decimal comma without quotes.
    boolean plausible = style.origin() != Grid.Origin.COMMAS || below.get(0).isQuoted(0);
    return plausible
        && below.stream().allMatch(row -> row.count() == header.count() + 1)
        && below.stream().anyMatch(row -> row.reach() == row.count())
        && below.stream().map(row -> row.text(0, style.encoding())).distinct().count()
            == below.size();
  }

  private static long filled(Cells row) {
    return IntStream.range(0, row.count()).filter(cell -> !row.isEmpty(cell)).count();
  }

  /** Numbers and markers of missing ones, which titles and names are not. */
  private static long numbers(Cells row, Grid.Style style) {
    return row.texts(style.encoding()).stream()
        .filter(
            cell -> Numerals.isNumber(cell) || (!cell.isEmpty() && Missing.USUAL.inNumbers(cell)))
        .count();
  }
}
