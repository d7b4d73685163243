package org.haloreg.cli.stata;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.internal.result.Summary;

/**
 * What a predict command asks for.
 *
 * @param rows true where its if and in hold
 */
record Prediction(String variable, String statistic, Column rows, StataOptions options) {
  /**
   * @param statistics as {@link StataOptions#parse} takes them, the default first
   */
  static Prediction of(
      Statement statement, Memory memory, List<String> statistics, String... switches) {
    StataOptions options =
        statement
            .withoutWeight()
            .options(
                Stream.concat(statistics.stream(), Stream.of(switches)).toArray(String[]::new));
    List<String> names = statistics.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    List<String> asked = names.stream().filter(options::has).toList();
    String variable = statement.arguments().replaceFirst("^(float|double) +", "");
    if (asked.size() > 1 || variable.isEmpty()) {
      throw new InputException("Write predict NAME, with at most one statistic after the comma.");
    }
    return new Prediction(
        variable, (asked.isEmpty() ? names : asked).get(0), memory.selected(statement), options);
  }

  void store(Column values, Memory memory, Summary summary) {
    memory.generate(variable, functions.when(rows, values));
    summary
        .notes()
        .add(
            "predict made "
                + variable
                + " ("
                + statistic
                + "). --predictions FILE writes the data with it.");
  }
}
