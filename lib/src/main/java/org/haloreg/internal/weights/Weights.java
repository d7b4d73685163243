package org.haloreg.internal.weights;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.IdMatch;
import org.haloreg.InputException;
import org.haloreg.internal.io.Ids;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * A weights matrix whose row and column i belong to the unit {@code ids.get(i)}.
 *
 * @param notes what a reader of the results should know about how the matrix came about
 */
public record Weights(List<String> ids, SparseMatrix matrix, Listing listing, List<String> notes)
    implements Serializable {

  /** What the source says about its units. */
  public enum Listing {
    /** It names every unit. */
    ALL_UNITS,
    /** It names pairs, so that a unit without neighbours does not show. */
    LINKED_UNITS,
    /** It has no ids: row i belongs to the unit with the i-th smallest id. */
    POSITIONS
  }

  public Weights {
    if (ids.size() != matrix.size()) {
      throw new IllegalArgumentException(ids.size() + " ids for " + matrix.size() + " rows");
    }
    ids = List.copyOf(ids);
    notes = List.copyOf(notes);
  }

  public static Weights of(List<String> ids, SparseMatrix matrix) {
    return new Weights(ids, matrix, Listing.ALL_UNITS, List.of());
  }

  /** A matrix without ids; its rows are called 1 to n. */
  public static Weights positional(SparseMatrix matrix) {
    List<String> ids = IntStream.rangeClosed(1, matrix.size()).mapToObj(Integer::toString).toList();
    return new Weights(ids, matrix, Listing.POSITIONS, List.of());
  }

  public int size() {
    return ids.size();
  }

  /** The units without neighbours. */
  public List<String> islands() {
    return IntStream.range(0, size())
        .filter(i -> matrix.start(i) == matrix.end(i))
        .mapToObj(ids::get)
        .toList();
  }

  /** What may be a mistake, in words for the output. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> islands = islands();
    if (!islands.isEmpty()) {
      warnings.add(
          "Islands, without neighbours and so with a spatial lag of zero: " + named(islands) + ".");
    }
    List<String> own =
        IntStream.range(0, size()).filter(i -> matrix.get(i, i) != 0).mapToObj(ids::get).toList();
    if (!own.isEmpty()) {
      warnings.add(
          "The diagonal of the weights is not zero for " + named(own) + "; it is used as given.");
    }
    if (IntStream.range(0, matrix.entries()).anyMatch(at -> matrix.value(at) < 0)) {
      warnings.add("Some weights are negative; they are used as given.");
    }
    SparseMatrix linked = matrix.map((i, j, value) -> i == j ? 0 : 1);
    if (linked.traceOfProduct(linked) == 0) {
      warnings.add(
          "No link of the weights has its reverse, so all are taken as one-way. If the source"
              + " names each pair of neighbours once, add the rows for the other direction.");
    }
    return warnings;
  }

  Weights withMatrix(SparseMatrix other) {
    return new Weights(ids, other, listing, notes);
  }

  Weights withNote(String note) {
    List<String> more = new ArrayList<>(notes);
    more.add(note);
    return new Weights(ids, matrix, listing, more);
  }

  /** The same weights with row i belonging to {@code unitIds.get(i)}. The ids must match. */
  public Weights alignedTo(List<String> unitIds) {
    return matchedTo(unitIds, IdMatch.EXACT);
  }

  Weights matchedTo(List<String> unitIds, IdMatch match) {
    if (listing == Listing.POSITIONS || match == IdMatch.POSITION) {
      return byPosition(unitIds);
    }
    boolean subset = match == IdMatch.SUBSET;
    int[] places = places(unitIds);
    boolean[] found = new boolean[unitIds.size()];
    List<String> extra = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      if (places[i] < 0) {
        extra.add(ids.get(i));
      } else {
        found[places[i]] = true;
      }
    }
    List<String> absent =
        IntStream.range(0, found.length).filter(i -> !found[i]).mapToObj(unitIds::get).toList();
    if ((!extra.isEmpty() && (!subset || extra.size() == size()))
        || (!absent.isEmpty() && listing == Listing.ALL_UNITS)) {
      throw mismatch(extra, absent);
    }
    Weights aligned =
        new Weights(unitIds, matrix.moved(places, unitIds.size()), Listing.ALL_UNITS, notes);
    return extra.isEmpty()
        ? aligned
        : aligned.withNote("Left out of the weights, as not in the data: " + named(extra) + ".");
  }

  private Weights byPosition(List<String> unitIds) {
    if (unitIds.size() != size()) {
      throw new InputException(
          "The weights are matched by position and have "
              + Labels.count(size(), "row")
              + ", but the data have "
              + Labels.count(unitIds.size(), "unit")
              + ". Give a matrix with one row a unit, or one with ids.");
    }
    SparseMatrix sorted = matrix.moved(places(Labels.sorted(ids)), size());
    return new Weights(Labels.sorted(unitIds), sorted, Listing.ALL_UNITS, notes)
        .withNote(
            "The weights are matched by position: row i is the unit with the i-th smallest id.")
        .alignedTo(unitIds);
  }

  /** Ids match as text; failing that as numbers, since readers of tables turn 01001 into 1001. */
  private int[] places(List<String> unitIds) {
    Map<String, Integer> byText = index(unitIds);
    if (!ids.stream().allMatch(byText::containsKey)) {
      Map<String, Integer> byNumber = index(unitIds.stream().map(Ids::canonical).toList());
      List<String> numbers = ids.stream().map(Ids::canonical).toList();
      if (byNumber.size() == unitIds.size() && index(numbers).size() == size()) {
        return numbers.stream().mapToInt(id -> byNumber.getOrDefault(id, -1)).toArray();
      }
    }
    return ids.stream().mapToInt(id -> byText.getOrDefault(id, -1)).toArray();
  }

  static Map<String, Integer> index(List<String> ids) {
    Map<String, Integer> index = new HashMap<>(2 * ids.size());
    for (int i = 0; i < ids.size(); i++) {
      index.put(ids.get(i), i);
    }
    return index;
  }

  private static InputException mismatch(List<String> extra, List<String> absent) {
    return new InputException(
        "The ids of the weights do not match those of the data."
            + (extra.isEmpty() ? "" : " Only in the weights: " + named(extra) + ".")
            + (absent.isEmpty() ? "" : " Only in the data: " + named(absent) + ".")
            + (absent.isEmpty()
                ? " To leave those units out of the weights, add --match subset."
                : " Check that --unit names the column that the weights were made for. If their ids"
                    + " are row numbers, add --match position."));
  }

  static String named(List<String> ids) {
    return Labels.count(ids.size(), "unit") + " (" + Names.list(ids) + ")";
  }
}
