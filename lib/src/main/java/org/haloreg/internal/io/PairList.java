package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.haloreg.InputException;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.PairTables.Role;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Names;

/**
 * Finds the ends, the value and the period among the columns of a list of pairs.
 *
 * @param timeColumn the data's own name for its periods
 */
record PairList(String source, Role role, String timeColumn) {
  private static final String THING =
      "(?:id|unit|node|row|name|code|state|county|country|region|city|district|firm|person|fips|geoid|iso3?)";

  /** Names for the two ends, the surest first, as {@link #fold} leaves them. */
  private static final List<List<String>> ENDS =
      List.of(
          List.of("from", "to"),
          List.of("fromrow", "torow"),
          List.of(
              "source|src|origin|orig|sender|ego|focal|i",
              "target|dst|dest|destination|receiver|alter|neighbou?r|j"),
          List.of(
              "(?:from|source|origin)" + THING + "|" + THING + "(?:from|1|i|a|o|x)",
              "(?:to|target|dest|destination)" + THING + "|" + THING + "(?:to|2|j|b|d|y)"),
          List.of(THING, "(?:neighbou?r|nbr?|nid|friend|partner|col|column)" + THING + "?"));

  private static final String TIME = "time|t|year|yr|period|date|month|quarter|week|day|wave";
  private static final String WEIGHT = "weights?|wt|wgt|w|wij|values?|val|s|sij|x";
  private static final String LINK = WEIGHT + "|link|linked|tie|edge|connected|adjacent";
  private static final String DISTANCE = "dist.*|d|dij|km|miles|values?|val";

  /** Whether a header names both ends of a pair. */
  static boolean namesEnds(List<String> header) {
    // A matrix may have units called i and j, or unit1 and unit2, but then also a third like them.
    boolean series =
        header.stream()
            .map(PairList::fold)
            .anyMatch(name -> name.matches("k|" + THING + "3") && !name.equals("iso3"));
    int[] ends = ends(header);
    return ends.length > 0 && !(series && !fold(header.get(ends[0])).startsWith("from"));
  }

  Pairs of(Grid grid, Header first, Options options) {
    boolean named = namesEnds(first.cells()) || isHeader(grid, first);
    List<String> names = named ? first.cells() : usualNames(grid, first);
    int skip = first.index() + (named ? 1 : 0);
    int[] ends = endsOrFirst(names);
    List<CellParser> parsers = Typing.parsers(grid, skip, names, options);
    Column[] columns = new Column[names.size()];
    for (int i = 0; i < columns.length; i++) {
      CellParser parser =
          i == ends[0] || i == ends[1] ? parsers.get(i).as(CellParser.Kind.ID) : parsers.get(i);
      columns[i] = parser.apply(functions.col("value"), i).as(names.get(i));
    }
    return of(grid.rows(skip, names.size()).select(columns));
  }

  Pairs of(Dataset<Row> table) {
    List<String> names = List.of(table.columns());
    StructField[] fields = table.schema().fields();
    int[] ends = endsOrFirst(names);
    List<Integer> others = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (i != ends[0] && i != ends[1] && !isRowNames(names, i)) {
        others.add(i);
      }
    }
    int time = take(others, names, Pattern.quote(fold(timeColumn)));
    time = time >= 0 ? time : take(others, names, TIME);
    int value = valueColumn(others, names, fields);
    IntFunction<Column> label = i -> Columns.label(functions.col("c" + i), fields[i].dataType());
    List<Column> columns = new ArrayList<>();
    columns.add(required(label.apply(ends[0]), names.get(ends[0])).as("from"));
    columns.add(label.apply(ends[1]).as("to"));
    columns.add((value < 0 ? functions.lit(1.0) : number(value, fields[value])).as("value"));
    if (time >= 0) {
      columns.add(required(label.apply(time), names.get(time)).as("time"));
    }
    // A row with its first end only lists a unit that has no neighbours.
    Dataset<Row> pairs =
        Columns.numbered(table)
            .where(label.apply(ends[1]).isNotNull())
            .select(columns.toArray(Column[]::new));
    if (value >= 0 && role == Role.NETWORK) {
      pairs = pairs.where(functions.col("value").notEqual(0));
    } else if (role == Role.DISTANCES) {
      pairs = pairs.where(functions.col("value").isNotNull());
    }
    return new Pairs(
        pairs, false, true, List.of(), time >= 0, fold(names.get(ends[0])).equals("fromrow"));
  }

  private int valueColumn(List<Integer> others, List<String> names, StructField[] fields) {
    int value =
        take(
            others,
            names,
            role == Role.DISTANCES ? DISTANCE : role == Role.NETWORK ? LINK : WEIGHT);
    if (value >= 0) {
      return value;
    }
    List<Integer> numeric =
        others.stream()
            .filter(i -> fields[i].dataType() instanceof NumericType)
            .filter(i -> !fold(names.get(i)).matches("(from|to|source|target).*|(edge)?id"))
            .toList();
    boolean needed = role == Role.DISTANCES || role == Role.PATTERN;
    if (needed && numeric.size() == 1) {
      return numeric.get(0);
    }
    if (needed) {
      throw new InputException(
          source
              + " needs the columns from, to and "
              + valueName()
              + ", but has "
              + Names.list(names)
              + ".");
    }
    if (numeric.size() == 1 && others.size() == 1) {
      throw new InputException(
          "What the column '"
              + names.get(numeric.get(0))
              + "' of "
              + source
              + " holds is not clear. Call it weight or time if it is one of these, or remove it.");
    }
    return -1;
  }

  private Column number(int index, StructField field) {
    Column column = functions.col("c" + index);
    Column value =
        field.dataType() instanceof StringType
            ? SparkTables.number(column, field.name(), source)
            : functions.nanvl(column.cast(DataTypes.DoubleType), functions.lit(null));
    return role == Role.DISTANCES ? value : required(value, field.name());
  }

  private Column required(Column column, String name) {
    String message =
        "A pair in "
            + source
            + " has no value in column '"
            + name
            + "'. Fill it in, or remove the row.";
    return functions.coalesce(
        column, functions.raise_error(functions.lit(Failures.OPEN + message + Failures.CLOSE)));
  }

  private String valueName() {
    return role == Role.DISTANCES ? "distance" : "weight";
  }

  /** Unknown names are a header only above numbers; above text they may be the first pair. */
  private static boolean isHeader(Grid grid, Header first) {
    List<Cells> below = grid.head().subList(first.index() + 1, grid.head().size());
    if (below.isEmpty() || first.cells().stream().anyMatch(Numerals::isNumber)) {
      return false;
    }

    Encoding encoding = grid.style().encoding();
    return IntStream.range(0, first.cells().size())
        .filter(i -> !Missing.USUAL.inNumbers(first.cells().get(i)))
        .anyMatch(
            i ->
                fold(first.cells().get(i)).matches(TIME + "|weight|distance")
                    || 2
                            * below.stream()
                                .filter(row -> Numerals.isNumber(row.text(i, encoding)))
                                .count()
                        > below.size());
  }

  private List<String> usualNames(Grid grid, Header first) {
    int width = first.cells().size();
    List<String> usual =
        role == Role.NETWORK
            ? List.of("from", "to", "time")
            : List.of("from", "to", valueName(), "time");
    boolean unclear = width > (role == Role.NETWORK || role == Role.DISTANCES ? usual.size() : 3);
    if (role == Role.NETWORK && width == 3) {
      unclear =
          grid.head().stream()
              .skip(first.index())
              .allMatch(row -> row.text(2, grid.style().encoding()).matches("[01]([.,]\\d*)?"));
    }
    if (unclear) {
      throw new InputException(
          "What the "
              + width
              + " columns of "
              + source
              + " hold is not clear. If it lists pairs, add a header such as from,to,"
              + valueName()
              + " or from,to,time. If it is a matrix, it must be square.");
    }
    return usual.subList(0, width);
  }

  private int[] endsOrFirst(List<String> names) {
    int[] ends = ends(names);
    int first = isRowNames(names, 0) ? 1 : 0;
    if (ends.length == 0) {
      ends =
          IntStream.range(first, names.size())
              .filter(i -> !fold(names.get(i)).matches(TIME + "|weight|distance"))
              .limit(2)
              .toArray();
    }
    if (ends.length < 2) {
      throw new InputException(
          source + " needs two columns, from and to, but has only " + Names.list(names) + ".");
    }
    return ends;
  }

  private static boolean isRowNames(List<String> names, int column) {
    return column == 0 && (names.get(0).isEmpty() || names.get(0).equals("Unnamed: 0"));
  }

  private static int[] ends(List<String> header) {
    for (List<String> pair : ENDS) {
      List<Integer> free = new ArrayList<>(IntStream.range(0, header.size()).boxed().toList());
      int[] ends = {take(free, header, pair.get(0)), take(free, header, pair.get(1))};
      if (ends[0] >= 0 && ends[1] >= 0) {
        return ends;
      }
    }
    return new int[0];
  }

  /** Removes and returns the first of the free columns whose name matches; -1 if none does. */
  private static int take(List<Integer> free, List<String> names, String regex) {
    Pattern pattern = Pattern.compile(regex);
    for (int at = 0; at < free.size(); at++) {
      if (pattern.matcher(fold(names.get(free.get(at)))).matches()) {
        return free.remove(at);
      }
    }
    return -1;
  }

  private static String fold(String name) {
    return StringUtils.replaceChars(name.toLowerCase(Locale.ROOT), " _.-#", "");
  }
}
