package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.PairTables.Role;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Reads a grid as a square matrix, with or without a row and a column of ids. */
final class SquareMatrix {
  /** A list has at most from, to, value and time, unless its header says which they are. */
  private static final int WIDEST_LIST = 4;

  private static final StructType SCHEMA =
      new StructType()
          .add("from", DataTypes.StringType, false)
          .add("to", DataTypes.StringType, false)
          .add("value", DataTypes.DoubleType, false);

  private final Grid grid;
  private final Header first;
  private final Options options;
  private final boolean named;
  private final String source;
  private final int width;
  private final Missing missing;

  /** The first rows as text, from the one that may be a header. */
  private final List<List<String>> top = new ArrayList<>();

  /** With {@code named}, the first row is a header whatever it looks like. */
  SquareMatrix(Grid grid, Header first, boolean named, Options options) {
    this.grid = grid;
    this.first = first;
    this.options = options;
    source = grid.style().name();
    width = first.cells().size();
    missing = Missing.of(grid, options);
    top.add(first.cells());
    for (Cells row :
        grid.head().stream().skip(first.index() + 1L).limit(WIDEST_LIST + 2).toList()) {
      top.add(
          IntStream.range(0, width).mapToObj(i -> row.text(i, grid.style().encoding())).toList());
    }
    this.named = named || first.cells().stream().skip(1).anyMatch(this::isWord);
  }

  boolean isLikelierThanList() {
    if (width > WIDEST_LIST) {
      return true;
    }
    int rows = top.size();
    List<String> firstColumn = top.stream().skip(1).map(row -> row.get(0)).toList();
    boolean numbersInside =
        top.stream().skip(1).flatMap(row -> row.stream().skip(1)).noneMatch(this::isWord);
    if (width < 2 || rows > width + 1 || !numbersInside) {
      return false;
    }
    if (rows == width && width > 2 && (named || hasCorner())) {
      return top.get(0).get(0).isEmpty()
          || hasEvenDiagonal(1, 1)
          || MatrixIds.areSame(firstColumn, top.get(0).subList(1, width));
    }
    if (rows == width + 1) {
      return firstColumn.stream().noneMatch(this::isWord)
          && isDistinct(top.get(0))
          && looksSquare(1, 0);
    }
    return !named
        && (rows == width ? looksSquare(0, 0) : rows == width - 1 && rows > 2 && looksSquare(0, 1));
  }

  /** Whether the few numbers from this row and column on could not well be pairs of ids. */
  private boolean looksSquare(int row, int column) {
    int n = width - column;
    boolean symmetric = true;
    boolean fractions = false;
    boolean binary = true;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        String cell = top.get(row + i).get(column + j);
        symmetric &= cell.equals(top.get(row + j).get(column + i));
        fractions |=
            j + column < 2
                && !Profile.isWhole(Ids.withoutDecimals(cell))
                && Numerals.isNumber(cell);
        binary &= cell.matches("[01]?(\\.0+)?");
      }
    }
    boolean zeros = Ids.canonical(top.get(row).get(column)).equals("0");
    return fractions || binary || (hasEvenDiagonal(row, column) && (zeros || (symmetric && n > 2)));
  }

  private boolean hasEvenDiagonal(int row, int column) {
    return IntStream.range(0, Math.min(top.size() - row, width - column))
            .mapToObj(i -> Ids.canonical(top.get(row + i).get(column + i)))
            .distinct()
            .count()
        == 1;
  }

  /** Whether the first cell is a caption above ids, rather than a missing diagonal. */
  private boolean hasCorner() {
    String corner = top.get(0).get(0);
    return isWord(corner) || (corner.isEmpty() && !hasEvenDiagonal(0, 0));
  }

  Pairs pairs(Role role) {
    List<String> leading = firstColumn();
    int rows = leading.size();
    List<String> below = leading.subList(1, rows);
    boolean header =
        rows == width
            ? named || hasCorner()
            : rows == width + 1
                && !below.stream().allMatch(this::isWord)
                && (named || areIds(top.get(0), 1, 0));
    boolean idColumn =
        rows == width ? header : rows == width - 1 && !named && areIds(leading, 0, 1);
    int n = width - (idColumn ? 1 : 0);
    if (rows - (header ? 1 : 0) != n || (idColumn && header && !isDistinct(below))) {
      throw notSquare(rows, below);
    }
    List<String> positions = IntStream.rangeClosed(1, n).mapToObj(Integer::toString).toList();
    List<String> names = header ? ids(top.get(0).subList(width - n, width)) : positions;
    boolean unnamed = !header || MatrixIds.arePlaceholders(names);
    List<String> rowIds = idColumn ? ids(header ? below : leading) : unnamed ? positions : names;
    if (!isDistinct(rowIds)) {
      throw new InputException("The matrix in " + source + " has an id twice, or an empty one.");
    }
    List<String> columnIds =
        header && idColumn ? MatrixIds.ofColumns(names, rowIds, source) : rowIds;
    boolean rowNumbers = top.get(0).get(0).isEmpty() && rowIds.equals(positions);
    boolean hasIds = !unnamed || (idColumn && !rowNumbers);
    int skip = first.index() + (header ? 1 : 0);
    CellParser parser = Typing.matrixParser(grid, skip, width - n, options);
    MapPartitionsFunction<Row, Row> unfold = new Unfold(parser, role, rowIds, columnIds, width - n);
    Dataset<Row> packed = grid.rows(skip, width);
    // Without ids in the rows, only a single task knows which row it is at.
    Dataset<Row> table =
        (idColumn ? packed : packed.coalesce(1)).mapPartitions(unfold, Encoders.row(SCHEMA));
    return new Pairs(table, true, hasIds, rowIds, false, false);
  }

  private InputException notSquare(int rows, List<String> below) {
    if (rows == width) {
      return new InputException(
          "The matrix in "
              + source
              + " is not square, or has an id twice in its first column: "
              + Names.list(below)
              + ".");
    }
    return new InputException(
        source
            + " has "
            + Labels.count(rows - (named ? 1 : 0), "row")
            + (named ? " below its header" : "")
            + " and "
            + Labels.count(width, "column")
            + ", so it is not a square matrix. If it lists pairs, name its columns from and to.");
  }

  /** The first cell of each row. Two rows more than a square has are enough to refuse it. */
  private List<String> firstColumn() {
    List<String> cells = new ArrayList<>(List.of(top.get(0).get(0)));
    Grid.Style style = grid.style();
    int most = 2 * Limits.COLUMNS;
    boolean complete =
        grid.scan(
            first.index() + 1,
            row -> {
              Header.requireWidth(row, width, style);
              if (cells.size() < most) {
                cells.add(row.text(0, style.encoding()));
              }
            });
    if (!complete) {
      MapFunction<Row, String> id = row -> new Cells(row.getAs(0)).text(0, style.encoding());
      cells.subList(1, cells.size()).clear();
      cells.addAll(grid.rows(first.index() + 1, width).map(id, Encoders.STRING()).takeAsList(most));
    }
    return cells;
  }

  /** Numbers pass for ids only if what is left has the even diagonal of such a matrix. */
  private boolean areIds(List<String> cells, int row, int column) {
    return isDistinct(cells)
        && (cells.stream().anyMatch(this::isWord)
            || (ids(cells).stream().allMatch(Profile::isWhole) && hasEvenDiagonal(row, column)));
  }

  private boolean isWord(String cell) {
    return !Numerals.isNumber(cell) && !missing.inNumbers(cell);
  }

  private static boolean isDistinct(List<String> cells) {
    return !cells.contains("") && Set.copyOf(cells).size() == cells.size();
  }

  private static List<String> ids(List<String> cells) {
    return cells.stream().map(cell -> Ids.withoutDecimals(Numerals.strip(cell))).toList();
  }

  /** Turns rows of a matrix into pairs; {@code offset} is 1 if each row begins with its id. */
  private record Unfold(
      CellParser parser, Role role, List<String> rowIds, List<String> columnIds, int offset)
      implements MapPartitionsFunction<Row, Row> {
    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
      Iterator<String> positions = rowIds.iterator();
      List<CellParser> parsers = columnIds.stream().map(parser::named).toList();
      return new LazyIteratorChain<Row>() {
        @Override
        protected @Nullable Iterator<Row> nextIterator(int count) {
          if (!rows.hasNext()) {
            return null;
          }
          Cells row = new Cells(rows.next().getAs(0));
          String from =
              offset == 0
                  ? positions.next()
                  : ids(List.of(row.text(0, parser.style().encoding()))).get(0);
          return pairs(from, row, parsers).iterator();
        }
      };
    }

    private List<Row> pairs(String from, Cells row, List<CellParser> parsers) {
      List<Row> pairs = new ArrayList<>();
      for (int j = 0; j < columnIds.size(); j++) {
        String to = columnIds.get(j);
        if (parsers.get(j).value(row, offset + j) instanceof Double value) {
          if (value != 0 || role == Role.DISTANCES) {
            pairs.add(RowFactory.create(from, to, value));
          }
        } else if ((role == Role.PATTERN || role == Role.WEIGHTS) && !from.equals(to)) {
          throw Failures.inTask(
              String.format(
                  "The matrix in %s has no value in row '%s', column '%s'. Write 0 where units are not linked.",
                  parser.style().name(), from, to));
        }
      }
      return pairs;
    }
  }
}
