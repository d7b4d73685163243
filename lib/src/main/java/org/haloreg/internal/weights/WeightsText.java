package org.haloreg.internal.weights;

import java.io.IOException;
import java.io.Writer;
import org.haloreg.InputException;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.sparse.SparseMatrix;

/** Writes weights in forms that other programs read. */
final class WeightsText {
  private WeightsText() {}

  /** CSV with the columns from, to and weight; the numbers read back as the same doubles. */
  static void writePairs(Weights weights, Writer out) throws IOException {
    SparseMatrix w = weights.matrix();
    String[] cells = weights.ids().stream().map(Outputs::csvCell).toArray(String[]::new);
    out.write("from,to,weight\n");
    for (int i = 0; i < w.size(); i++) {
      for (int at = w.start(i); at < w.end(i); at++) {
        String weight = w.value(at) == 1 ? "1" : Double.toString(w.value(at));
        out.write(cells[i] + ',' + cells[w.column(at)] + ',' + weight + '\n');
      }
    }
  }

  /** Refuses ids that GAL cannot hold. Call it before a file is opened. */
  static void requireGalIds(Weights weights) {
    for (String id : weights.ids()) {
      if (id.isEmpty() || id.chars().anyMatch(Words::isSpace)) {
        throw new InputException(
            "A GAL file cannot hold the id '"
                + id
                + "', since spaces part its ids. Write a .csv"
                + " file, or use ids without spaces.");
      }
    }
  }

  /** GAL with GeoDa's header. It keeps who is a neighbour, and not the weights. */
  static void writeGal(Weights weights, Writer out) throws IOException {
    SparseMatrix w = weights.matrix();
    out.write("0 " + w.size() + " weights id\n");
    for (int i = 0; i < w.size(); i++) {
      out.write(weights.ids().get(i) + ' ' + (w.end(i) - w.start(i)) + '\n');
      for (int at = w.start(i); at < w.end(i); at++) {
        out.write((at > w.start(i) ? " " : "") + weights.ids().get(w.column(at)));
      }
      out.write('\n');
    }
  }
}
