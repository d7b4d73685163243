package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.RegressionResult;
import org.haloreg.SpatialResult;
import org.haloreg.cli.stata.Regressors.Cell;
import org.haloreg.cli.stata.Regressors.Part;
import org.haloreg.cli.stata.Varlist.Term;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.FitOptions;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.SpatialOptions;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Labels;

/**
 * A model on its way from Stata's syntax to that of {@code fit} or {@code spatial}. It reads what
 * all commands share; a command then adds its fixed effects and options, and fits it.
 */
final class Translation {
  private static final Map<String, String> WEIGHT_TYPES =
      Map.of("aweight", "analytic", "fweight", "frequency", "pweight", "probability");

  /** The options of fit whose values are columns that the sample must have. */
  private static final List<String> NAMING_COLUMNS =
      List.of("unit", "time", "lat", "lon", "weights");

  private final Statement statement;
  private final Context context;
  private final Memory memory;
  private final String outcome;
  private final List<Term> exogenous;
  private final List<Term> endogenous;
  private final List<Term> instruments;
  private final List<String> conditions;
  private final List<String> effects = new ArrayList<>();
  private final Map<String, String> options = new LinkedHashMap<>();
  private final Map<String, Dataset<Row>> tables;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final List<Term> lagged = new ArrayList<>();
  private boolean constant = true;

  /**
   * @param order the variables by which the command sorts the rows before it applies {@code in}
   */
  Translation(Statement statement, Context context, List<String> order) {
    this.statement = statement;
    this.context = context;
    memory = context.memory();
    tables = new HashMap<>(context.tables());
    String text = statement.arguments();
    int open =
        Syntax.find(
            text,
            0,
            at ->
                text.charAt(at) == '(' && text.substring(at, Syntax.skip(text, at)).contains("="));
    int close = open < text.length() ? Syntax.skip(text, open) : open;
    String[] sides =
        open < close
            ? Syntax.inside(text.substring(open, close)).split("=", -1)
            : new String[] {"", ""};
    String rest = text.substring(0, open) + " " + text.substring(close);
    if (sides.length != 2
        || rest.contains("=")
        || (open < close && (sides[0].isBlank() || sides[1].isBlank()))) {
      throw new InputException("Write the instrumented variables once, as (x1 x2 = z1 z2 z3).");
    }
    List<Term> terms = Varlist.parse(rest, memory);
    if (terms.isEmpty()
        || terms.get(0).variables().size() > 1
        || terms.get(0).variables().get(0).isFactor()) {
      throw new InputException(
          statement.name() + " begins with the dependent variable, without i. or #.");
    }
    outcome = memory.requireNumeric(terms.get(0).columns().get(0));
    exogenous = terms.subList(1, terms.size());
    endogenous = Varlist.parse(sides[0], memory);
    instruments =
        Varlist.parse(sides[1], memory).stream().filter(term -> !exogenous.contains(term)).toList();
    if (instruments.isEmpty() && isInstrumented()) {
      throw new InputException(
          "Too few instruments: all are regressors as well. Add one that is excluded.");
    }
    conditions = new ArrayList<>(memory.conditions(statement, order));
  }

  /** Reads the weight, which must be of one of these types; a plain [weight=] is the first. */
  void readWeight(String... types) {
    Statement.Weight weight = statement.weight();
    if (weight == null) {
      return;
    }
    String type = weight.type().equals("weight") ? types[0] : weight.type();
    if (!List.of(types).contains(type)) {
      throw new InputException(
          statement.name() + " takes " + String.join(" or ", types) + ", not " + type + ".");
    }
    String text = weight.expression();
    set(
        "weights",
        text.matches(Syntax.NAME) && !text.matches("_n|_N|_pi")
            ? memory.numeric(text)
            : memory.set(
                "_weight" + text.replaceAll("[^\\w]", "_"),
                memory.evaluate(Expression.parse(text, memory).number())));
    set("weight-type", WEIGHT_TYPES.getOrDefault(type, "analytic"));
  }

  void readLevel(StataOptions given) {
    given.number("level").ifPresent(level -> set("level", level));
  }

  /** Sets an option of fit. */
  Translation set(String option, Object value) {
    options.put(option, Labels.of(value));
    return this;
  }

  void unset(String option) {
    options.remove(option);
  }

  /** Sets an option of fit to pairs that were made from the data. */
  void setPairs(String option, String name, Dataset<Row> pairs) {
    tables.put(name, pairs);
    set(option, name);
    note("In the equivalent line, " + name + " stands for a file with those pairs.");
  }

  /** A copy of the options of fit so far. */
  Map<String, String> options() {
    return new LinkedHashMap<>(options);
  }

  void replaceOptions(Map<String, String> other) {
    options.clear();
    options.putAll(other);
  }

  /** Leaves out the rows where a variable that no option names is missing. */
  void requireColumn(String name) {
    conditions.add("`" + name.replace("`", "``") + "` IS NOT NULL");
  }

  void absorb(String column) {
    effects.add(column);
  }

  List<String> effects() {
    return List.copyOf(effects);
  }

  /** Adds the terms whose spatial lags a Durbin model has. */
  void lagSpatially(String varlist) {
    lagged.addAll(Varlist.parse(varlist, memory));
  }

  /** The columns of {@link #lagSpatially}. */
  Part spatialLags() {
    return parts().get(3);
  }

  void omitConstant() {
    constant = false;
  }

  boolean hasConstant() {
    return constant;
  }

  void note(String text) {
    notes.add(text);
  }

  void warn(String text) {
    warnings.add(text);
  }

  /** Whether rows that agree in the columns of these options lie in several places. */
  boolean placesDifferWithin(String... keys) {
    Column[] columns =
        Stream.concat(Stream.of("lat", "lon"), Stream.of(keys))
            .map(role -> memory.column(options.getOrDefault(role, "")).as(role))
            .toArray(Column[]::new);
    return !sample()
        .select(columns)
        .groupBy(Stream.of(keys).map(functions::col).toArray(Column[]::new))
        .agg(functions.expr("min(lat) < max(lat) OR min(lon) < max(lon)").as("apart"))
        .where("apart")
        .isEmpty();
  }

  boolean isInstrumented() {
    return !endogenous.isEmpty();
  }

  void requireNoInstruments() {
    if (isInstrumented()) {
      throw new InputException(statement.name() + " takes no instruments. acreg does.");
    }
  }

  String outcome() {
    return outcome;
  }

  private Stream<Term> terms() {
    return Stream.of(exogenous, endogenous, instruments, lagged).flatMap(List::stream);
  }

  /** True in the rows that the model uses, singletons apart. */
  Column inSample() {
    List<String> columns = new ArrayList<>(Varlist.columns(terms()));
    columns.add(outcome);
    columns.addAll(effects);
    NAMING_COLUMNS.stream().filter(options::containsKey).map(options::get).forEach(columns::add);
    columns.addAll(Syntax.split(options.getOrDefault("cluster", ""), ","));
    if (options.containsKey("impute")) {
      columns.removeAll(context.declarations().imputed());
    }
    Column used = memory.complete(columns);
    String weights = options.get("weights");
    used = weights == null ? used : used.and(memory.column(weights).cast("double").notEqual(0));
    return conditions.isEmpty()
        ? used
        : used.and(memory.evaluate(String.join(" AND ", conditions)));
  }

  Dataset<Row> sample() {
    Column used = inSample();
    return memory.table().where(used);
  }

  /**
   * Exogenous, endogenous, instruments and spatial lags. Levels are found once the options are set.
   */
  private List<Part> parts() {
    if (parts.isEmpty()) {
      Regressors regressors =
          new Regressors(terms().toList(), memory, sample(), constant || !effects.isEmpty());
      parts.add(regressors.part(exogenous, List.of()));
      parts.add(regressors.part(endogenous, exogenous));
      parts.add(regressors.part(instruments, exogenous));
      parts.add(regressors.part(lagged, exogenous));
    }
    return parts;
  }

  /** Endogenous, exogenous, instruments: Stata's order. */
  List<Cell> cells() {
    return Stream.of(1, 0, 2).flatMap(part -> parts().get(part).cells().stream()).toList();
  }

  String formula(boolean withEffects) {
    String regressors = parts().get(0).formula();
    String start = constant || !effects.isEmpty() ? "1" : "0";
    StringBuilder formula = new StringBuilder(Regressors.quoted(outcome)).append(" ~ ");
    formula.append(
        regressors.isEmpty() ? start : start.equals("0") ? "0 + " + regressors : regressors);
    if (withEffects && !effects.isEmpty()) {
      formula.append(
          effects.stream().map(Regressors::quoted).collect(Collectors.joining(" + ", " | ", "")));
    }
    if (isInstrumented()) {
      formula
          .append(" | ")
          .append(parts().get(1).formula())
          .append(" ~ ")
          .append(parts().get(2).formula());
    }
    return formula.toString();
  }

  RegressionResult fit() {
    return context.holding(fit(formula(true), options));
  }

  /** A variant on the same rows, which the caller closes. */
  RegressionResult fit(String formula, Map<String, String> other) {
    return FitOptions.of(formula, Options.of(withLevel(other), FitOptions.ALL), tables).fit(rows());
  }

  /** Fits it as {@code spatial} would. */
  SpatialResult fitSpatial() {
    Map<String, String> all = withLevel(options);
    List<Option> known =
        Stream.concat(SpatialOptions.ALL.stream(), Tables.OPTIONS.stream()).toList();
    Tables.OPTIONS.forEach(
        option -> all.compute(option.name(), (name, none) -> context.common().get(name)));
    return context.holding(
        SpatialOptions.of(formula(true), Options.of(all, known), tables).fit(rows()));
  }

  private Dataset<Row> rows() {
    return memory.rows(conditions);
  }

  private Map<String, String> withLevel(Map<String, String> given) {
    Map<String, String> all = new LinkedHashMap<>(given);
    all.putIfAbsent("level", context.common().getOrDefault("level", "95"));
    return all;
  }

  /** Sets those options of the call that this model has a use for. */
  void inherit(String... names) {
    for (String name : names) {
      context.useSetting(name).ifPresent(value -> set(name, value));
    }
  }

  /** The command line with these options. */
  String line(Map<String, String> other) {
    return context.line(
        other.containsKey("model") ? "spatial" : "fit", formula(true), other, conditions);
  }

  /** The summary of fit with Stata's names and order, and with the equivalent line. */
  Summary restyle(Summary fitted, String title) {
    return restyle(fitted, title, new Renaming(Renaming.names(cells())));
  }

  Summary restyle(Summary fitted, String title, Renaming renaming) {
    Summary summary = renaming.apply(fitted, title);
    summary.notes().addAll(notes);
    summary.warnings().addAll(warnings);
    context.describe(summary, statement, line(options));
    return summary;
  }

  /** The model for later commands. */
  Estimation estimation(Summary summary, LinearEstimation.Kind kind) {
    String sample =
        options.containsKey("drop-singletons") ? null : memory.hide("e(sample)", inSample());
    return new LinearEstimation(
        summary, kind, outcome, cells(), List.copyOf(effects), options.get("weights"), sample);
  }
}
