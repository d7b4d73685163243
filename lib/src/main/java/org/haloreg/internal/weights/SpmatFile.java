package org.haloreg.internal.weights;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.weights.Weights.Listing;

/** Reads what Stata's spmat export and spmatrix export write: n, then one line a unit. */
final class SpmatFile {
  private enum Layout {
    ID_AND_WEIGHTS,
    WEIGHTS,
    ID_AND_NEIGHBOURS
  }

  private final Words words;
  private final int size;
  private final Links links = new Links();
  private final BitSet listed = new BitSet();

  private SpmatFile(Words words, int size) {
    this.words = words;
    this.size = size;
  }

  static Weights read(Words words) throws IOException {
    int size = GeoDaFiles.size(words, words.next("the number of units"));
    if (words.nextOnLine() != null) {
      throw words.error("the number of units should stand alone; a banded matrix cannot be read");
    }
    return new SpmatFile(words, size).rows();
  }

  private Weights rows() throws IOException {
    List<String> line = line(0);
    Layout layout = layout(line);
    for (int row = 0; row < size; row++) {
      line = row == 0 ? line : line(row);
      int unit = links.unit(layout == Layout.WEIGHTS ? Integer.toString(row + 1) : line.get(0));
      if (listed.get(unit)) {
        throw words.error("unit " + line.get(0) + " is listed again");
      }
      listed.set(unit);
      if (layout == Layout.ID_AND_NEIGHBOURS) {
        line.stream().skip(1).forEach(id -> links.add(unit, links.unit(id), 1));
      } else {
        addWeights(unit, line.subList(layout == Layout.WEIGHTS ? 0 : 1, line.size()));
      }
    }
    GeoDaFiles.requireEnd(words, size);
    GeoDaFiles.requireListed(links, listed);
    return links.weights(layout == Layout.WEIGHTS ? Listing.POSITIONS : Listing.ALL_UNITS);
  }

  /** A first line of n words could also be a unit that neighbours all others. */
  private Layout layout(List<String> line) {
    if (line.size() > size) {
      return Layout.ID_AND_WEIGHTS;
    }
    boolean likeWeights =
        line.stream().allMatch(Labels::isNumber)
            && (line.stream().distinct().count() < size
                || line.stream().anyMatch(word -> Double.parseDouble(word) % 1 != 0)
                || (size == 2 && Double.parseDouble(line.get(0)) == 0));
    return line.size() == size && likeWeights ? Layout.WEIGHTS : Layout.ID_AND_NEIGHBOURS;
  }

  /** Column j belongs to the unit of row j, which is unit number j. */
  private void addWeights(int unit, List<String> weights) {
    if (weights.size() != size) {
      throw words.error(Labels.count(size, "weight") + " should stand, not " + weights.size());
    }
    for (int column = 0; column < size; column++) {
      links.add(unit, column, words.weight(weights.get(column)));
    }
  }

  private List<String> line(int row) throws IOException {
    List<String> line = new ArrayList<>();
    String word = words.next("unit " + (row + 1) + " of " + size);
    for (; word != null; word = words.nextOnLine()) {
      if (line.size() > size) {
        throw words.error("there are more words than an id and " + Labels.count(size, "weight"));
      }
      Capacity.requireId(word);
      line.add(word);
    }
    return line;
  }
}
