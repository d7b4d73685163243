package org.haloreg.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Regression;
import org.haloreg.RegressionResult;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.options.FitOptions;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.result.Wald;
import org.haloreg.internal.util.Progress;

/** Regression with standard errors that allow for dependence. */
public final class FitCommand implements Command {
  private static final List<Option> AFTERWARDS =
      List.of(
          new Option(
              "test",
              "EQUATION,...",
              "A joint Wald test, such as 'x1 = x2, x3 / x4 = 1'; a ; begins another test"),
          new Option(
              "predictions",
              Option.OUTPUT,
              "Write the data with in_sample, fitted and residual (.csv or .parquet)"),
          new Option("report", Option.OUTPUT, "Write one HTML page with the table and plots"),
          new Option("store-effects", Option.OUTPUT, "Write the estimated fixed effects"),
          new Option(
              "store-pattern", Option.OUTPUT, "Write the weights S, as --pattern reads them"),
          new Option(
              "store-distances",
              Option.OUTPUT,
              "Write the pairs within the cutoff, as --distances reads them"));

  @Override
  public String name() {
    return "fit";
  }

  @Override
  public String arguments() {
    return "DATA FORMULA";
  }

  @Override
  public String help() {
    return """
        OLS, 2SLS, Poisson, logit and probit, with standard errors that allow for dependence.

        DATA is a file, a folder, a URI or table:NAME. FORMULA reads as in fixest:
          y ~ exogenous | fixed effects | endogenous ~ instruments
        with a:b, a*b, i(f), log(x), I(x^2), a^b for combined effects, and `backticks` for odd names.

        Conley errors within 100 km:
          haloreg fit towns.csv 'y ~ x1 + log(x2)' --lat lat --lon lon --cutoff 100
        A panel with fixed effects, and errors correlated over 5 years as well:
          haloreg fit panel.csv 'y ~ x | county + year' --unit county --time year \\
              --lat lat --lon lon --cutoff 100 --lag 5
        2SLS, clustered two ways:
          haloreg fit panel.csv 'y ~ x | county | price ~ cost' --cluster state,year
        Counts, in proportion to the population:
          haloreg fit panel.csv 'deaths ~ x | county + year' --family poisson --offset 'log(pop)'
        Friends, and friends of friends:
          haloreg fit people.csv 'y ~ x' --unit id --network friends.csv --hops 2""";
  }

  @Override
  public List<Option> options() {
    return Stream.concat(FitOptions.ALL.stream(), AFTERWARDS.stream()).toList();
  }

  @Override
  public List<Summary> run(List<String> arguments, Options options, Workspace workspace) {
    Regression model = FitOptions.of(arguments.get(1), options, Map.of());
    try (RegressionResult result = model.fit(workspace.data(arguments.get(0), options))) {
      Summary summary = result.internalSummary();
      for (String test : options.text("test").map(all -> Words.split(all, ';')).orElse(List.of())) {
        Wald.report(summary, Wald.test(summary, Words.split(test, ',')));
      }
      options.text("predictions").ifPresent(file -> write(file, result.predictions()));
      options
          .text("store-effects")
          .ifPresent(file -> write(file, result.fixedEffects().orderBy("effect", "level")));
      options.text("store-pattern").ifPresent(file -> write(file, sorted(result.pattern())));
      options.text("store-distances").ifPresent(file -> write(file, sorted(result.distances())));
      options.text("report").ifPresent(file -> Outputs.writeText(file, result.report()));
      return List.of(summary);
    }
  }

  static Dataset<Row> sorted(Dataset<Row> pairs) {
    return pairs.orderBy(pairs.columns()[0], pairs.columns()[1]);
  }

  static void write(String file, Dataset<Row> table) {
    Progress.begin("writing " + file);
    Outputs.writeTable(file, table);
  }
}
