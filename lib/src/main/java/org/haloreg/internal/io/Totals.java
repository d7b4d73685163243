package org.haloreg.internal.io;

import java.util.regex.Pattern;
import org.haloreg.InputException;
import org.jspecify.annotations.Nullable;

/** Notices the row of totals below a spreadsheet, which would pass for a very large observation. */
final class Totals {
  private static final Pattern CAPTION =
      Pattern.compile("(?i)(grand )?(totals?|sum|average|mean):?");

  private final Grid.Style style;
  private @Nullable Cells last;
  private int captions;

  Totals(Grid.Style style) {
    this.style = style;
  }

  void see(Cells row) {
    last = row;
    captions += isTotal(row) ? 1 : 0;
  }

  /** A caption that also occurs further up is a level of the first column. */
  void refuseLast(String firstColumn) {
    if (captions == 1 && last != null && isTotal(last)) {
      throw new InputException(
          "The last row of "
              + style.name()
              + ", "
              + last.quote(style.encoding())
              + ", looks like a total. Remove it; or, if it is an observation, add --text "
              + firstColumn
              + ".");
    }
  }

  private boolean isTotal(Cells row) {
    return !row.isEmpty(0)
        && "GTSAMgtsam".indexOf(row.bytes()[0]) >= 0
        && CAPTION.matcher(row.text(0, style.encoding())).matches();
  }
}
