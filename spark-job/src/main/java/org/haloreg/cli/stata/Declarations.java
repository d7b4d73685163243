package org.haloreg.cli.stata;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Varlist.Term;
import org.jspecify.annotations.Nullable;

/** What constraint, set and mi declare for the xsmle commands that follow. */
final class Declarations {
  private static final Pattern CONSTRAINT =
      Pattern.compile("(?:de(?:f|fi|fin|fine)? ++)?(\\d{1,4}) ++(.+)");
  private static final Pattern IMPUTATION = Pattern.compile("imp\\w* ++reg\\w* ++(\\S+?) *+=(.*)");

  private final Map<Integer, String> constraints = new HashMap<>();
  private final Map<String, String> imputations = new LinkedHashMap<>();
  private int count;
  private @Nullable Integer seed;

  /** False if the command is none of these. */
  boolean run(Statement statement, Memory memory) {
    if (statement.is("CONStraint")) {
      statement.withoutQualifiers().options();
      constrain(statement.arguments());
    } else if (statement.is("set")) {
      statement.withoutQualifiers().options("PERManently");
      set(statement.arguments());
    } else if (statement.is("mi")) {
      mi(statement.withoutQualifiers(), memory);
    } else {
      return false;
    }
    return true;
  }

  private void constrain(String text) {
    Matcher definition = CONSTRAINT.matcher(text);
    if (definition.matches()) {
      constraints.put(Integer.parseInt(definition.group(1)), definition.group(2));
    } else if (text.matches("drop +_all")) {
      constraints.clear();
    } else {
      throw new InputException("Write a constraint as in: constraint 1 [Wx]x1 = 0.");
    }
  }

  private void set(String text) {
    if (text.matches("seed +\\d{1,10}")) {
      seed = Numlist.integers(text.substring("seed".length())).get(0);
    } else if (!text.matches("more +o(n|ff)|(matsize|maxvar|linesize) +\\d+")) {
      throw new InputException(
          "Of set, only seed matters here; more, matsize, maxvar and linesize are let pass.");
    }
  }

  private void mi(Statement statement, Memory memory) {
    Matcher imputation = IMPUTATION.matcher(statement.arguments());
    if (imputation.matches()) {
      StataOptions options = statement.options("add()", "rseed()", "dots");
      options.required("add", "mi impute");
      String column = memory.numeric(imputation.group(1));
      List<Term> terms = Varlist.parse(imputation.group(2), memory);
      Dataset<Row> complete =
          memory.table().where(memory.complete(Varlist.columns(terms.stream())));
      String predictors =
          new Regressors(terms, memory, complete, true).part(terms, List.of()).formula();
      imputations.put(
          column, Regressors.quoted(column) + " ~ " + (terms.isEmpty() ? "1" : predictors));
      count += options.integer("add").orElseThrow();
      seed = options.integer("rseed").orElse(seed);
    } else if (statement.arguments().startsWith("xtset ")) {
      DataCommands.run(
          Statement.parse(statement.text().substring(statement.text().indexOf("xtset "))), memory);
    } else if (statement.arguments().matches("set +(wide|mlong|flong)|reg\\w* +(imp|reg)\\w* .+")) {
      statement.options();
    } else {
      throw new InputException(
          "Of mi there are only set, register, xtset, impute regress and estimate: xsmle.");
    }
  }

  String constraint(int number) {
    String text = constraints.get(number);
    if (text == null) {
      throw new InputException(
          "There is no constraint "
              + number
              + ". Define it first, as in: constraint "
              + number
              + " x1 = 0.");
    }
    return text;
  }

  Optional<Integer> seed() {
    return Optional.ofNullable(seed);
  }

  /** The variables of mi impute. */
  Set<String> imputed() {
    return imputations.keySet();
  }

  /** Sets the options of spatial that mi estimate stands for. */
  void impute(Translation model) {
    if (imputations.isEmpty()) {
      throw new InputException(
          "mi estimate needs imputations. Put mi impute regress X = PREDICTORS, add(20) before it.");
    }
    model.set("impute", String.join("; ", imputations.values())).set("imputations", count);
  }
}
