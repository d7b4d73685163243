package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Varlist.Term;
import org.haloreg.cli.stata.Varlist.Variable;
import org.haloreg.internal.util.Labels;

/** Writes Stata's terms as a formula that has the same columns, and names those both ways. */
final class Regressors {
  /**
   * One column of the design.
   *
   * @param levels the value that each factor must have
   * @param continuous the columns that multiply it
   */
  record Cell(
      String stataName, String fitName, Map<String, String> levels, List<String> continuous) {
    Stream<String> columns() {
      return Stream.concat(levels.keySet().stream(), continuous.stream());
    }
  }

  /**
   * @param formula a sum of terms; empty for none
   * @param cells in Stata's order
   */
  record Part(String formula, List<Cell> cells) {}

  /** Text for a formula, and the name that the result then has. */
  private record Piece(String code, String name) {}

  private static final int MOST_CELLS = 2_000;

  private final Memory memory;
  private final Dataset<Row> sample;
  private final boolean constant;
  private final Map<String, Levels> levels = new HashMap<>();
  private final Map<String, String> bases = new HashMap<>();

  /**
   * @param all every term of the model, since a base that one of them sets holds for all
   * @param sample the rows that the model uses
   * @param constant whether the model has a constant or fixed effects
   */
  Regressors(List<Term> all, Memory memory, Dataset<Row> sample, boolean constant) {
    this.memory = memory;
    this.sample = sample;
    this.constant = constant;
    for (Variable variable : all.stream().flatMap(term -> term.variables().stream()).toList()) {
      String before =
          variable.base().isEmpty() ? null : bases.put(variable.column(), variable.base());
      if (before != null && !before.equals(variable.base())) {
        throw new InputException(variable.column() + " is given two base levels. Keep one.");
      }
    }
  }

  /** A column's name as a formula needs it. */
  static String quoted(String column) {
    return column.matches("[\\p{L}_][\\p{L}\\p{N}_.]*") ? column : "`" + column + "`";
  }

  /**
   * @param alongside further terms that are in the same equation
   */
  Part part(List<Term> terms, List<Term> alongside) {
    List<Term> present = Stream.concat(terms.stream(), alongside.stream()).toList();
    List<String> codes = new ArrayList<>();
    Map<String, Cell> cells = new LinkedHashMap<>();
    for (Term term : terms) {
      Part part = expand(term, present);
      codes.add(part.formula);
      part.cells.forEach(cell -> cells.putIfAbsent(cell.fitName, cell));
      requireFew(cells.size());
    }
    return new Part(String.join(" + ", codes), List.copyOf(cells.values()));
  }

  /**
   * Stata's rule: a factor loses its base level where the rest of its term is in the model; and an
   * interaction of factors that loses none so loses the cell of all bases.
   */
  private Part expand(Term term, List<Term> present) {
    List<String> continuous =
        term.variables().stream()
            .filter(v -> !v.isFactor())
            .map(v -> memory.requireNumeric(v.column()))
            .toList();
    List<Map<String, String>> cells = List.of(Map.of());
    Map<String, String> allBases = new HashMap<>();
    List<Optional<String>> calls = new ArrayList<>();
    for (Variable factor : term.variables().stream().filter(Variable::isFactor).toList()) {
      Term rest =
          new Term(term.variables().stream().filter(other -> !other.equals(factor)).toList());
      boolean spanned =
          rest.variables().isEmpty()
              || present.stream().anyMatch(other -> other.identity().equals(rest.identity()));
      Levels all = levels(factor.column());
      Optional<String> base = all.base(bases.getOrDefault(factor.column(), ""));
      base.ifPresent(level -> allBases.put(factor.column(), level));
      Optional<String> lost = base.filter(level -> spanned && all.labels().size() > 1);
      List<String> kept =
          factor.levels().isEmpty()
              ? all.labels().stream().filter(level -> !lost.equals(Optional.of(level))).toList()
              : factor.levels();
      calls.add(factor.levels().isEmpty() ? call(all, lost, rest, present) : Optional.empty());
      cells = crossed(cells, factor.column(), kept);
    }
    boolean losesCell =
        continuous.isEmpty()
            && cells.size() > 1
            && cells.contains(allBases)
            && term.variables().stream().allMatch(factor -> factor.levels().isEmpty());
    List<Map<String, String>> kept =
        cells.stream().filter(cell -> !losesCell || !cell.equals(allBases)).toList();
    boolean compact = !losesCell && calls.stream().allMatch(Optional::isPresent);
    String formula =
        compact
            ? product(
                Stream.concat(
                    calls.stream().flatMap(Optional::stream), powers(continuous).map(Piece::code)))
            : kept.stream()
                .map(cell -> product(pieces(cell, continuous, false).map(Piece::code)))
                .collect(Collectors.joining(" + "));
    return new Part(
        formula,
        kept.stream()
            .map(
                cell ->
                    new Cell(
                        name(cell, continuous),
                        product(pieces(cell, continuous, compact).map(Piece::name)),
                        cell,
                        continuous))
            .toList());
  }

  private Levels levels(String column) {
    Levels found = levels.computeIfAbsent(column, name -> Levels.of(sample, name));
    if (!memory.isText(column) && found.labels().stream().anyMatch(level -> level.contains("."))) {
      throw new InputException(
          column
              + " is taken as a factor, but has values that are not whole. If it is continuous, write c."
              + column
              + ".");
    }
    return found;
  }

  /** The i() that gives the same dummies under a formula's own rule, if there is one. */
  private Optional<String> call(Levels all, Optional<String> lost, Term rest, List<Term> present) {
    String start = "i(" + quoted(all.column());
    boolean alone = rest.variables().isEmpty();
    if (lost.isPresent()) {
      boolean usual = alone && constant && lost.get().equals(all.labels().get(0));
      return Optional.of(
          start + (usual ? "" : ", ref = " + literal(all.column(), lost.get())) + ")");
    }
    Set<String> others = Set.copyOf(rest.columns());
    boolean keepsAll =
        !alone && present.stream().noneMatch(term -> Set.copyOf(term.columns()).equals(others));
    return keepsAll ? Optional.of(start + ")") : Optional.empty();
  }

  private String literal(String column, String level) {
    String quote = isNumber(column, level) ? "" : level.contains("\"") ? "'" : "\"";
    return quote + level + quote;
  }

  private boolean isNumber(String column, String level) {
    return !memory.isText(column) && Labels.isNumber(level);
  }

  static List<Map<String, String>> crossed(
      List<Map<String, String>> cells, String column, List<String> levels) {
    requireFew((long) cells.size() * levels.size());
    List<Map<String, String>> crossed = new ArrayList<>();
    for (Map<String, String> cell : cells) {
      for (String level : levels) {
        Map<String, String> longer = new LinkedHashMap<>(cell);
        if (longer.put(column, level) != null) {
          throw new InputException(column + " is crossed with itself. Name it once.");
        }
        crossed.add(longer);
      }
    }
    return crossed;
  }

  private static void requireFew(long cells) {
    if (cells > MOST_CELLS) {
      throw new InputException(
          "The model has more than " + MOST_CELLS + " columns. Absorb large sets of dummies.");
    }
  }

  private Stream<Piece> pieces(Map<String, String> cell, List<String> continuous, boolean compact) {
    return Stream.concat(
        cell.entrySet().stream().map(dummy -> dummy(dummy.getKey(), dummy.getValue(), compact)),
        powers(continuous));
  }

  private Piece dummy(String column, String level, boolean compact) {
    String shown = isNumber(column, level) ? level : '"' + level + '"';
    return new Piece(
        "I(" + quoted(column) + "==" + literal(column, level) + ")",
        compact ? column + "::" + level : "I(" + column + "==" + shown + ")");
  }

  private static Stream<Piece> powers(List<String> continuous) {
    return continuous.stream()
        .distinct()
        .map(
            column -> {
              long power = continuous.stream().filter(column::equals).count();
              return power == 1
                  ? new Piece(quoted(column), column)
                  : new Piece(
                      "I(" + quoted(column) + "^" + power + ")", "I(" + column + "^" + power + ")");
            });
  }

  private static String product(Stream<String> factors) {
    return factors.collect(Collectors.joining(":"));
  }

  private String name(Map<String, String> cell, List<String> continuous) {
    if (cell.isEmpty() && continuous.size() == 1) {
      return continuous.get(0);
    }
    return Stream.concat(
            cell.entrySet().stream().map(dummy -> prefixed(dummy.getValue(), dummy.getKey())),
            continuous.stream().map(column -> prefixed("c", column)))
        .collect(Collectors.joining("#"));
  }

  /** Operators share one dot, as in cL.x. */
  private String prefixed(String operator, String column) {
    return operator + (memory.variables().contains(column) ? "." : "") + column;
  }
}
