package org.haloreg.cli.stata;

import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;

/** The few commands that usually stand before a regression. They change only the data in memory. */
final class DataCommands {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:(byte|int|long|float|double) ++)?(" + Syntax.NAME + ") *+=(.+)");

  private DataCommands() {}

  /** False if the command is none of these. */
  static boolean run(Statement statement, Memory memory) {
    if (statement.is("xtset") || statement.is("tsset")) {
      StataOptions options =
          statement
              .withoutQualifiers()
              .options("DELta()", "Yearly", "Quarterly", "Monthly", "Daily", "Generic");
      List<String> columns = Syntax.words(statement.arguments());
      if (statement.is("tsset") && columns.size() == 1) {
        throw new InputException(
            "tsset needs units too. For one series: generate unit = 1, then tsset unit TIME.");
      }
      xtset(columns, options.integer("delta").orElse(1), memory);
    } else if (statement.is("Generate") || statement.is("replace")) {
      assign(statement.withoutWeight(), memory);
    } else if (statement.is("keep") || statement.is("drop")) {
      select(statement.withoutWeight(), memory);
    } else if (statement.is("TAbulate")) {
      tabulate(statement.withoutWeight(), memory);
    } else if (statement.is("egen") || statement.is("ENcode")) {
      group(statement.withoutQualifiers(), memory);
    } else if (statement.is("SOrt")) {
      statement.withoutQualifiers().options("stable");
      memory.sort(memory.variables(statement.arguments()));
    } else if (statement.is("REName")) {
      statement.withoutQualifiers().options();
      List<String> names = Syntax.words(statement.arguments());
      if (names.size() != 2) {
        throw new InputException("Write rename OLD NEW.");
      }
      memory.rename(memory.variable(names.get(0)), names.get(1));
    } else {
      return false;
    }
    return true;
  }

  static void xtset(List<String> columns, int delta, Memory memory) {
    if (columns.isEmpty() || columns.size() > 2 || delta < 1) {
      throw new InputException(
          "xtset takes the variable of the units, and perhaps that of the periods and a delta() of 1 or more.");
    }
    memory.xtset(
        new Xtset(
            memory.variable(columns.get(0)),
            columns.size() > 1 ? memory.variable(columns.get(1)) : null,
            delta));
  }

  private static Sql selected(Statement statement, Memory memory) {
    List<String> conditions = memory.conditions(statement, List.of());
    return new Sql(
        conditions.isEmpty() ? "true" : "(" + String.join(" AND ", conditions) + ")",
        Sql.Type.TRUTH);
  }

  private static void assign(Statement statement, Memory memory) {
    statement.options();
    Matcher parts = ASSIGNMENT.matcher(statement.arguments());
    if (!parts.matches()) {
      throw new InputException("Write " + statement.name() + " NAME = EXPRESSION.");
    }
    Sql value = Expression.parse(parts.group(3), memory);
    String type = parts.group(1) == null ? "double" : parts.group(1);
    if (!type.equals("double")) {
      value = Sql.call(type.equals("float") ? "float" : "int", List.of(value));
    }
    Sql rows = selected(statement, memory);
    if (statement.is("replace")) {
      String name = memory.variable(parts.group(2));
      if (value.code().matches("(?s).*`[LFDS\\d]+\\." + Pattern.quote(name) + "`.*")) {
        throw new InputException(
            "replace cannot read lags of the variable that it changes. Generate another.");
      }
      memory.set(name, memory.evaluate(rows.choose(value, Expression.column(name, memory)).code()));
    } else {
      Sql missing = value.type() == Sql.Type.TEXT ? Sql.text("") : Sql.MISSING;
      memory.generate(parts.group(2), memory.evaluate(rows.choose(value, missing).code()));
    }
  }

  private static void select(Statement statement, Memory memory) {
    statement.options();
    if (statement.arguments().isEmpty() == (statement.condition() + statement.range()).isEmpty()) {
      throw new InputException(statement.name() + " takes either variables, or if and in.");
    }
    if (statement.arguments().isEmpty()) {
      memory.keep((statement.is("drop") ? "NOT " : "") + selected(statement, memory).code());
    } else {
      List<String> named;
      try {
        named = memory.variables(statement.arguments());
      } catch (InputException absent) {
        if (statement.is("drop") && statement.text().startsWith("cap")) {
          return; // capture drop is how do-files clear a name that may not exist.
        }
        throw absent;
      }
      memory.drop(
          memory.variables().stream()
              .filter(name -> named.contains(name) == statement.is("drop"))
              .toList());
    }
  }

  /** egen's group() and encode, which both number the distinct values from 1. */
  private static void group(Statement statement, Memory memory) {
    String name;
    List<String> keys;
    if (statement.is("egen")) {
      statement.options();
      Matcher parts = ASSIGNMENT.matcher(statement.arguments());
      String call = parts.matches() ? parts.group(3).strip() : "";
      if (!call.matches("group *\\( *[^() ][^()]*\\)")) {
        throw new InputException("Of egen there is only: egen NAME = group(VARIABLES).");
      }
      name = parts.group(2);
      keys = memory.variables(Syntax.inside(call.substring(call.indexOf('('))));
    } else {
      name = statement.options("Generate()").required("generate", "encode");
      keys = List.of(memory.variable(statement.arguments()));
    }
    memory.rememberOrder();
    Column complete = memory.complete(keys);
    WindowSpec sorted =
        Window.partitionBy(complete)
            .orderBy(keys.stream().map(memory::column).toArray(Column[]::new));
    memory.generate(name, when(complete, functions.dense_rank().over(sorted)));
  }

  private static void tabulate(Statement statement, Memory memory) {
    String stub =
        statement.options("Generate()").required("generate", "tabulate makes dummies only, so it");
    String name = memory.variable(statement.arguments());
    Column counted = memory.selected(statement).and(memory.complete(List.of(name)));
    List<String> levels = Levels.of(memory.table().where(counted), name).labels();

    List<Column> dummies = new ArrayList<>();
    levels.forEach(
        level -> dummies.add(when(counted, Levels.dummy(name, level, memory).cast("int"))));
    memory.generate(
        IntStream.rangeClosed(1, levels.size()).mapToObj(place -> stub + place).toList(), dummies);
  }
}
