package org.haloreg.internal.weights;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.weights.Weights.Listing;

/** Reads GAL and GWT, whose first line is n alone, or "0 n name id-column". */
final class GeoDaFiles {
  private static final int MOST_HEADER_WORDS = 100;

  private GeoDaFiles() {}

  /** For each unit its id, its number of neighbours, and their ids. */
  static Weights gal(Words words) throws IOException {
    int size = size(words, line(words));
    Links links = new Links();
    BitSet listed = new BitSet();
    for (int row = 0; row < size; row++) {
      String id = words.next("unit " + (row + 1) + " of " + size);
      int unit = links.unit(id);
      if (listed.get(unit)) {
        throw words.error(
            "unit " + id + " is listed again, or a count of neighbours above is wrong");
      }
      listed.set(unit);
      String count = words.nextOnLine();
      if (count == null) {
        throw words.error(
            "unit " + id + " lacks its number of neighbours, or a count above is wrong");
      }
      int neighbours = words.count(count, "the number of neighbours of unit " + id);
      for (int k = 0; k < neighbours; k++) {
        links.add(unit, links.unit(words.next("a neighbour")), 1);
      }
      if (words.nextOnLine() != null) {
        throw words.error(
            "unit " + id + " has more than its " + Labels.count(neighbours, "neighbour"));
      }
    }
    requireEnd(words, size);
    requireListed(links, listed);
    return links.weights(Listing.ALL_UNITS);
  }

  /** One link a line: from, to, weight. The header may be missing. */
  static Weights gwt(Words words) throws IOException {
    Links links = new Links();
    List<String> first = line(words);
    boolean hasHeader = first.size() != 3 || !Labels.isNumber(first.get(2));
    int size = hasHeader ? size(words, first) : Integer.MAX_VALUE;
    if (!hasHeader) {
      addLink(words, first, links);
    }
    while (words.hasNext()) {
      addLink(words, line(words), links);
      if (links.ids().size() > size) {
        throw words.error("there are more ids than the " + size + " that the first line states");
      }
    }
    Weights weights =
        links.weights(links.ids().size() == size ? Listing.ALL_UNITS : Listing.LINKED_UNITS);
    SparseMatrix w = weights.matrix();
    return IntStream.range(0, w.entries()).allMatch(at -> w.value(at) == 1)
        ? weights
        : weights.withNote(
            "The third column of the GWT file is taken as the weight. If it holds distances, as"
                + " GeoDa may write them, convert the file to GAL, which has equal weights.");
  }

  private static void addLink(Words words, List<String> line, Links links) {
    if (line.size() != 3) {
      throw words.error(
          "two ids and a weight should stand, not " + Labels.count(line.size(), "word"));
    }
    links.add(links.unit(line.get(0)), links.unit(line.get(1)), words.weight(line.get(2)));
  }

  private static List<String> line(Words words) throws IOException {
    List<String> line = new ArrayList<>();
    for (String word = words.next("the number of units"); word != null; word = words.nextOnLine()) {
      if (line.size() == MOST_HEADER_WORDS) {
        throw words.error("there are too many words");
      }
      line.add(word);
    }
    return line;
  }

  private static int size(Words words, List<String> header) {
    boolean flagged = header.size() > 1 && header.get(0).equals("0");
    return size(words, header.get(flagged ? 1 : 0));
  }

  static int size(Words words, String text) {
    int size = words.count(text, "the number of units");
    if (size == 0) {
      throw words.error("the number of units is 0");
    }
    Capacity.requireUnits(size);
    return size;
  }

  static void requireEnd(Words words, int size) throws IOException {
    if (words.hasNext()) {
      words.next("more");
      throw words.error(
          "the file goes on after the "
              + Labels.count(size, "unit")
              + " that its first line states");
    }
  }

  static void requireListed(Links links, BitSet listed) {
    List<String> strangers =
        IntStream.range(0, links.ids().size())
            .filter(i -> !listed.get(i))
            .mapToObj(links.ids()::get)
            .toList();
    if (!strangers.isEmpty()) {
      throw new InputException(
          "Named as neighbours, but without a row of their own: " + Weights.named(strangers) + ".");
    }
  }
}
