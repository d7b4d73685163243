package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * Runs Stata's commands on a table, in order. For haloreg's own front ends.
 *
 * <pre>{@code
 * try (Stata stata = new Stata(counties).xtset("county,year")) {
 *   List<Summary> models = stata.run(List.of("xtreg y x1 x2, fe robust", "test x1 = x2"));
 * }
 * }</pre>
 */
public final class Stata implements AutoCloseable {
  private static final List<Estimator> ESTIMATORS =
      List.of(
          new Acreg(),
          new SpatialHac(false),
          new SpatialHac(true),
          new Regress(),
          new Xtreg(),
          new Xsmle(false));

  private static final List<String> OTHERS =
      Syntax.words(
          "TEst testparm testnl lincom nlcom predict margins estat lrtest hausman ESTimates eststo CONStraint set mi"
              + " xtset tsset Generate replace egen ENcode TAbulate REName SOrt keep drop");

  /** What to do instead, by a pattern of the commands that are often pasted along. */
  private static final Map<String, String> INSTEAD =
      Map.of(
          "use|webuse|sysuse|import|insheet|clear", "Name the data's file after haloreg stata.",
          "spmat|spmatrix|spatwmat|mat|matrix|svmat",
              "Give a matrix with --matrix NAME=FILE; --normalize row standardises it.",
          "esttab|estout|outreg2?", "--out FILE writes all models side by side.",
          "areg|reghdfe|ivreg2?|ivregress|ivreghdfe|xtivreg2?|ppmlhdfe|poisson|logit|probit|newey|xtscc",
              "haloreg fit has this model.",
          "foreach|forvalues|while", "Write out each command of the loop.");

  private static final Pattern POOLING =
      Pattern.compile("(?:\\w++[ :]++)*?mi ++est\\w*+ *+(?:,([^:]*+))?:(.+)");
  private static final Pattern STORING = Pattern.compile("(" + Syntax.NAME + ")? *+:(.+)");
  private static final int QUOTED = 70;

  private final Context context;
  private final Macros macros = new Macros();
  private final Map<String, Estimation> stored = new LinkedHashMap<>();
  private final List<Summary> models = new ArrayList<>();
  private @Nullable Estimation active;
  private @Nullable Hypotheses hypotheses;

  public Stata(Dataset<Row> data) {
    context = new Context(data);
  }

  /** {@code UNIT} or {@code UNIT,TIME}. */
  public Stata xtset(String columns) {
    DataCommands.xtset(Syntax.split(columns, ", "), 1, context.memory());
    return this;
  }

  /** A matrix that commands can name, from a file. */
  public Stata matrix(String name, String file) {
    if (!name.matches(Syntax.NAME) || context.matrices().put(name, file) != null) {
      throw new InputException(
          "Each matrix needs a plain name of its own, which '" + name + "' is not.");
    }
    return this;
  }

  /** A matrix that commands can name, as pairs or square. */
  public Stata matrix(String name, Dataset<Row> table) {
    context.tables().put(name, table);
    return matrix(name, name);
  }

  /**
   * How the equivalent lines name the data.
   *
   * @param options to be repeated in them; {@code level} also holds for the commands
   */
  public Stata source(String name, Map<String, String> options) {
    context.source(name);
    context.common().putAll(options);
    return this;
  }

  /** An option that Stata has no word for: psd, max-pairs, normalize or match. */
  public Stata setting(String name, String value) {
    context.setting(name, value);
    return this;
  }

  /** One summary for each model that these commands fit. A text may have several lines. */
  public List<Summary> run(List<String> commands) {
    List<String> lines = Script.lines(String.join("\n", commands));
    if (lines.isEmpty()) {
      throw new InputException("There is no command. Write one such as 'regress y x, robust'.");
    }
    List<Statement> statements = new ArrayList<>();
    lines.forEach(
        line ->
            citing(
                line,
                () ->
                    macros
                        .expand(line)
                        .map(Statement::parse)
                        .map(Stata::known)
                        .ifPresent(statements::add)));
    int before = models.size();
    statements.forEach(statement -> citing(statement.text(), () -> execute(statement)));
    List<Summary> fitted = List.copyOf(models.subList(before, models.size()));
    for (String name : context.unusedSettings()) {
      fitted.forEach(
          model -> model.warnings().add("--" + name + " has no effect on these commands."));
    }
    return fitted;
  }

  /** The data as the commands left it, with the variables that predict and generate made. */
  public Dataset<Row> data() {
    return context.memory().visible();
  }

  /** What storeweights, storedistances and postscore left: weightsmat, distancesmat and scores. */
  public Map<String, Dataset<Row>> stored() {
    return Map.copyOf(context.stored());
  }

  /** Frees the samples that Spark has cached. */
  @Override
  public void close() {
    context.close();
  }

  private static void citing(String line, Runnable step) {
    try {
      Failures.unwrapping(
          () -> {
            step.run();
            return line;
          });
    } catch (InputException wrong) {
      throw new InputException(
          wrong.getMessage() + "\n  in: " + StringUtils.abbreviate(line, QUOTED));
    }
  }

  /** Refuses an unknown command before the ones above it have run. */
  private static Statement known(Statement statement) {
    String name = statement.name();
    if (estimator(statement).isPresent() || OTHERS.stream().anyMatch(statement::is)) {
      return statement;
    }
    List<String> names =
        Stream.concat(ESTIMATORS.stream().map(Estimator::name), OTHERS.stream())
            .map(known -> known.toLowerCase(Locale.ROOT))
            .toList();
    String advice =
        INSTEAD.entrySet().stream()
            .filter(instead -> name.matches(instead.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElseGet(() -> Names.hint(name, names));
    throw new InputException("The command " + name + " is not available. " + advice);
  }

  private static Optional<Estimator> estimator(Statement statement) {
    String name = statement.name().toLowerCase(Locale.ROOT);
    return ESTIMATORS.stream().filter(known -> Syntax.abbreviates(name, known.name())).findFirst();
  }

  private void execute(Statement statement) {
    Memory memory = context.memory();
    memory.beginCommand();
    Optional<Estimator> estimator = estimator(statement);
    Matcher pooling = POOLING.matcher(statement.text());
    if (estimator.isPresent()) {
      fit(estimator.get(), statement);
    } else if (statement.is("eststo")) {
      eststo(statement);
    } else if (statement.is("mi") && pooling.matches()) {
      StataOptions.parse(
          "mi estimate",
          Objects.requireNonNullElse(pooling.group(1), ""),
          List.of("dots", "post", "cmdok"));
      Statement inner = Statement.parse(pooling.group(2).strip());
      if (!inner.is("xsmle")) {
        throw new InputException("mi estimate can precede only xsmle.");
      }
      fit(new Xsmle(true), inner);
    } else if (statement.is("ESTimates")) {
      estimates(statement);
    } else if (statement.is("lrtest") || statement.is("hausman")) {
      Comparisons.run(statement, name -> name.equals(".") ? active(statement) : stored(name));
    } else if (!DataCommands.run(statement, memory)
        && !context.declarations().run(statement, memory)) {
      Estimation model = active(statement);
      hypotheses = hypotheses == null ? new Hypotheses(model, memory) : hypotheses;
      if (!hypotheses.run(statement) && !model.follow(statement, context)) {
        throw new InputException(
            statement.name() + " is not available after " + model.summary().title() + ".");
      }
    }
  }

  private void fit(Estimator estimator, Statement statement) {
    Estimation fitted = estimator.fit(statement, context);
    models.add(fitted.summary());
    activate(fitted);
  }

  private Estimation stored(String name) {
    Estimation model = stored.get(name);
    if (model == null) {
      throw new InputException("No estimates are stored as " + name + ".");
    }
    return model;
  }

  private void activate(Estimation model) {
    active = model;
    hypotheses = null;
    context.memory().sample(model.sample().orElse(null));
  }

  private Estimation active(Statement statement) {
    if (active == null) {
      throw new InputException(
          statement.name() + " follows a model, and none has been fitted yet.");
    }
    return active;
  }

  private void eststo(Statement statement) {
    String rest =
        statement.text().substring(statement.text().indexOf("eststo") + "eststo".length()).strip();
    Matcher prefix = STORING.matcher(rest);
    if (prefix.matches()) {
      Statement inner = known(Statement.parse(prefix.group(2).strip()));
      if (inner.is("eststo")) {
        throw new InputException("Write eststo once, before an estimation command.");
      }
      execute(inner);
      rest = prefix.group(1) == null ? "" : prefix.group(1);
    }
    if (rest.equals("clear")) {
      stored.clear();
    } else {
      store(rest.isEmpty() ? "est" + (stored.size() + 1) : rest, active(statement));
    }
  }

  private void estimates(Statement statement) {
    statement.withoutQualifiers().options();
    List<String> words = Syntax.words(statement.arguments());
    if (words.size() == 2 && Syntax.abbreviates(words.get(0), "STOre")) {
      store(words.get(1), active(statement));
    } else if (words.size() == 2 && Syntax.abbreviates(words.get(0), "REStore")) {
      activate(stored(words.get(1)));
    } else if (words.equals(List.of("clear"))) {
      stored.clear();
    } else {
      throw new InputException(
          "Write estimates store NAME or estimates restore NAME. For a table of all models, add --format markdown, latex or csv.");
    }
  }

  private void store(String name, Estimation model) {
    if (!name.matches(Syntax.NAME)) {
      throw new InputException("Estimates are stored under one plain name, not '" + name + "'.");
    }
    stored.put(name, model);
    model.summary().about().put("stored_as", name);
  }
}
