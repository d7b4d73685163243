package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Encoders;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.RowNumbers;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.io.Ids;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.Periods;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of the data and the ids of a table of pairs the same names. Where the pairs have
 * periods, a node is a unit in one period.
 *
 * @param unit null where the pairs name rows
 * @param positions for a matrix that is matched by position, what each of its ids stands for
 * @param periods for each time in the pairs, its place on the timeline; empty without times
 */
record NodeNames(
    @Nullable String unit,
    RowNumbers rowNumbers,
    Map<String, String> positions,
    Map<String, Integer> periods,
    String noun)
    implements Serializable {

  static NodeNames of(Sample sample, Pairs pairs, EdgeMeaning meaning, List<String> notes) {
    boolean isMatrix = pairs.isMatrix();
    long rows = sample.rowNumbers().total();
    String noun = meaning.noun;
    boolean patternOfRows =
        meaning == EdgeMeaning.WEIGHTS && isMatrix && !pairs.hasIds() && pairs.ids().size() == rows;
    String unit = pairs.byRow() || patternOfRows ? null : sample.unit();
    List<String> names = List.of();
    if (unit == null && isMatrix) {
      names =
          LongStream.rangeClosed(1, requireSize(pairs, rows, "row", noun))
              .mapToObj(Long::toString)
              .toList();
      notes.add(
          "The rows and columns of the "
              + noun
              + " matrix are taken to follow the rows of the data.");
    } else if (unit == null && !pairs.byRow()) {
      if (meaning != EdgeMeaning.WEIGHTS) {
        throw new InputException(
            "The "
                + noun
                + " names units by id, so it needs --unit. If its ids are row numbers, call its columns from_row and to_row.");
      }
      notes.add(
          "Without --unit, the ids of the pattern are taken as row numbers of the data, from 1.");
    } else if (unit != null && isMatrix) {
      names = matrixUnits(pairs, Labels.sorted(sample.levels(unit).labels()), noun, notes);
    }
    Map<String, String> positions = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      positions.put(pairs.ids().get(i), names.get(i));
    }
    return new NodeNames(
        unit, sample.rowNumbers(), positions, periods(sample, pairs, noun, notes), noun);
  }

  private static List<String> matrixUnits(
      Pairs pairs, List<String> units, String noun, List<String> notes) {
    if (!pairs.hasIds()) {
      requireSize(pairs, units.size(), "unit", noun);
      notes.add(
          "The "
              + noun
              + " is a matrix without ids: its rows and columns are taken to follow the units' ids in rising order.");
      return units;
    }
    Set<String> known = new HashSet<>(pairs.ids().stream().map(Ids::canonical).toList());
    List<String> missing = units.stream().filter(id -> !known.contains(Ids.canonical(id))).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "The "
              + noun
              + " has no row for these ids of the data: "
              + Names.list(missing)
              + ". Its own ids are "
              + Names.list(pairs.ids())
              + ". Write the ids alike in both, or check --unit.");
    }
    return List.of();
  }

  private static long requireSize(Pairs pairs, long expected, String what, String noun) {
    if (pairs.ids().size() != expected) {
      throw new InputException(
          "The "
              + noun
              + " has "
              + Labels.count(pairs.ids().size(), "row")
              + ", but there are "
              + Labels.count(expected, what)
              + " to match by position. Give the matrix a header of ids, and name their column with --unit.");
    }
    return expected;
  }

  private static Map<String, Integer> periods(
      Sample sample, Pairs pairs, String noun, List<String> notes) {
    if (!pairs.hasPeriods()) {
      return Map.of();
    }
    SampleSpec.Panel panel = sample.spec().panel();
    String column = panel.time();
    Periods own = sample.timeline().periods();
    if (column == null || own == null) {
      throw new InputException(
          "The "
              + noun
              + " has a third column that reads as periods, so it needs --time. If that column is something else, remove it or name it in a header.");
    }
    List<String> theirs =
        Failures.unwrapping(
            () -> pairs.table().select("time").distinct().as(Encoders.STRING()).collectAsList());
    List<String> ours = sample.levels(column).labels();
    List<String> both = new ArrayList<>(ours);
    both.addAll(theirs);
    Periods joint =
        Periods.parseOrName(
            column + " and the " + noun, new HashSet<>(both), null, panel.dateOrder());
    Map<Double, Integer> places = new HashMap<>();
    ours.forEach(
        label ->
            places.put(
                joint.value(label),
                Arrays.binarySearch(sample.timeline().values(), own.value(label))));
    Map<String, Integer> periods = new HashMap<>();
    theirs.forEach(label -> periods.put(label, places.getOrDefault(joint.value(label), -1)));
    List<String> bare =
        Labels.sorted(ours).stream()
            .filter(label -> !periods.containsValue(places.get(joint.value(label))))
            .toList();
    if (bare.size() == ours.size()) {
      throw new InputException(
          "None of the periods of the "
              + noun
              + " ("
              + Names.list(Labels.sorted(theirs))
              + ") is in the data ("
              + Names.list(bare)
              + "). Its third column is read as periods; remove it if it is something else.");
    }
    if (!bare.isEmpty()) {
      notes.add("The " + noun + " has no pairs in these periods: " + Names.list(bare) + ".");
    }
    return periods;
  }

  boolean variesInTime() {
    return !periods.isEmpty();
  }

  /** The place on the timeline of a pair's time; -1 for one that the sample does not have. */
  int period(String time) {
    return periods.getOrDefault(time, -1);
  }

  /** The name of an id of the pairs. */
  String ofId(String id, int period) {
    String name = Ids.canonical(positions.getOrDefault(id, id));
    if (unit == null
        && !(name.matches("[1-9]\\d{0,17}") && Long.parseLong(name) <= rowNumbers.total())) {
      throw Failures.inTask(
          "The "
              + noun
              + " has the id '"
              + id
              + "', which is no row number from 1 to "
              + rowNumbers.total()
              + ". If its ids are those of units, name their column with --unit.");
    }
    return variesInTime() ? name + Keys.SEPARATOR + period : name;
  }

  /** How the data write each row's node. */
  Keys labels(Block block) {
    if (unit != null) {
      return block.keys(unit);
    }
    List<String> numbers =
        Arrays.stream(block.rowIds()).mapToObj(id -> Long.toString(rowNumbers.number(id))).toList();
    return new Keys(new Dictionary(numbers), IntStream.range(0, block.size()).toArray());
  }

  /** The name of each row's node. */
  Keys ofRows(Keys labels, int[] rowPeriods) {
    Dictionary.Builder names = new Dictionary.Builder();
    if (!variesInTime()) {
      int[] codes =
          labels.byLevel(code -> names.add(Ids.canonical(labels.dictionary().label(code))));
      return new Keys(names.build(), codes);
    }
    int[] codes = new int[rowPeriods.length];
    Arrays.setAll(
        codes, i -> names.add(Ids.canonical(labels.label(i)) + Keys.SEPARATOR + rowPeriods[i]));
    return new Keys(names.build(), codes);
  }
}
