package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;

/** Turns xsmle's vce() and vceeffects() into options of spatial. */
record XsmleErrors(StataOptions options, Translation model, Memory memory) {
  void ofCoefficients() {
    List<String> words = Vce.words(options, "oim");
    String kind = words.get(0);
    if (words.size() == 2 && Syntax.abbreviates(kind, "CLuster")) {
      model.set("cluster", memory.variable(words.get(1)));
    } else if (words.size() <= 2 && Syntax.abbreviates(kind, "DKraay")) {
      driscollKraay(words.size() == 2 ? words.get(1) : "");
    } else if (words.size() == 1 && Syntax.abbreviates(kind, "Robust")) {
      model.set("vcov", "robust");
    } else if (words.equals(List.of("oim")) || words.equals(List.of("opg"))) {
      model.set("vcov", kind);
    } else {
      throw Vce.unavailable(words, "oim, opg, robust, cluster VARIABLE, dkraay LAG");
    }
  }

  /** xsmle's lag counts periods, where that of spatial counts values of the time variable. */
  private void driscollKraay(String given) {
    String time = model.options().getOrDefault("time", "");
    Dataset<Row> sample = model.sample();
    List<Object> periods =
        sample
            .select(memory.column(time).as("time"))
            .distinct()
            .orderBy("time")
            .collectAsList()
            .stream()
            .map(row -> row.get(0))
            .toList();
    int lag =
        given.isEmpty()
            ? (int) (4 * Math.pow(periods.size() / 100.0, 2.0 / 9))
            : given.matches("\\d{1,9}") ? Integer.parseInt(given) : -1;
    if (lag < 0 || lag >= periods.size()) {
      throw new InputException(
          "The lag of vce(dkraay) is a whole number below the number of periods, "
              + periods.size()
              + ".");
    }
    model.set("vcov", "driscoll-kraay").set("lag", lag);
    List<Double> steps =
        periods.get(0) instanceof Number
            ? IntStream.range(1, periods.size())
                .mapToObj(
                    at ->
                        ((Number) periods.get(at)).doubleValue()
                            - ((Number) periods.get(at - 1)).doubleValue())
                .distinct()
                .toList()
            : List.of();
    boolean gapInDynamics = steps.size() > 1 && model.options().containsKey("dynamic");
    if (!steps.equals(List.of(1.0)) && !memory.isText(time) && !gapInDynamics) {
      Column all = functions.array(periods.stream().map(functions::lit).toArray(Column[]::new));
      String numbered = memory.hide("period", functions.array_position(all, memory.column(time)));
      model
          .set("time", numbered)
          .note(
              "In the equivalent line, '"
                  + numbered
                  + "' stands for "
                  + time
                  + " numbered from 1.");
    }
  }

  void ofEffects() {
    if (!options.has("effects")) {
      options.forbid("needs the option effects", "vceeffects", "nsim");
      return;
    }
    options.forbid("cannot go with effects", "noeffects");
    Statement asked = Statement.parse(options.text("vceeffects").orElse("sim"));
    String method = Map.of("sim", "simulate", "dm", "delta", "none", "none").get(asked.name());
    if (method == null || !asked.withoutQualifiers().arguments().isEmpty()) {
      throw new InputException(
          "Write vceeffects(dm), vceeffects(none) or vceeffects(sim, nsim(500)).");
    }
    model.set("impacts", true).set("impacts-se", method);
    for (StataOptions given : List.of(options, asked.options("nsim()"))) {
      if (!method.equals("simulate")) {
        given.forbid("needs vceeffects(sim)", "nsim");
      }
      given.integer("nsim").ifPresent(draws -> model.set("draws", draws));
    }
  }
}
