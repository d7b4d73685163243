package org.haloreg.internal.report;

import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** Lines up cells for a terminal. */
final class TextColumns {
  private static final String GAP = "  ";

  private TextColumns() {}

  /** The first {@code labels} columns are flush left, the others flush right. */
  static String align(List<List<String>> rows, int labels) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int c = 0; c < row.size(); c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < row.size(); c++) {
        String cell = printable(row.get(c));
        line.append(
                c < labels
                    ? StringUtils.rightPad(cell, widths[c])
                    : StringUtils.leftPad(cell, widths[c]))
            .append(GAP);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** A name from a file must not be able to move the cursor. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
