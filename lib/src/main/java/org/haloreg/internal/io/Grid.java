package org.haloreg.internal.io;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Rows of cells that have no types yet, without the empty rows. */
interface Grid {
  int HEAD_ROWS = 200;

  /** What the cells alone do not tell. */
  record Style(String name, Encoding encoding, Origin origin) implements Serializable {
    /**
     * Whether a cell's number was stored as one, and so has a point whatever the text around it
     * has.
     */
    boolean isTyped(Cells row, int cell) {
      return origin == Origin.TYPED && !row.isQuoted(cell);
    }
  }

  /** What wrote the cells. */
  enum Origin {
    COMMAS,
    SEMICOLONS,
    OTHER_TEXT,
    /** A workbook or JSON, where numbers stored as text count as quoted, and rows may end early. */
    TYPED
  }

  Style style();

  /** The first rows, with any title and header. */
  List<Cells> head();

  /**
   * Shows the driver as many of the rows after the first {@code skip} as is cheap.
   *
   * @return whether those were all
   */
  boolean scan(int skip, Consumer<Cells> visitor);

  /**
   * The rows after the first {@code skip}, in order, which must have {@code width} cells: one
   * binary column of packed cells.
   */
  Dataset<Row> rows(int skip, int width);
}
