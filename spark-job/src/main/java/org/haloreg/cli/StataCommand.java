package org.haloreg.cli;

import static org.haloreg.cli.FitCommand.sorted;
import static org.haloreg.cli.FitCommand.write;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Stata;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.result.Summary;

/** Commands as typed in Stata. */
public final class StataCommand implements Command {
  @Override
  public String name() {
    return "stata";
  }

  @Override
  public String arguments() {
    return "DATA COMMAND...";
  }

  @Override
  public String help() {
    return """
        acreg, ols_spatial_HAC, reg2hdfespatial, xsmle, regress and xtreg, fe as typed in Stata.

        The commands run in order, with Stata's defaults, names and numbers, and each model shows the
        equivalent fit or spatial line. After a model: test, testparm, testnl, lincom, nlcom, predict,
        margins, estat ic, estimates, lrtest, hausman. Before it: xtset, generate, replace, keep, drop,
        rename, sort, encode, tabulate, constraint, mi, global, local. The data's file never changes.

          haloreg stata counties.dta 'acreg y x (w = z), spatial lat(lat) lon(lon) dist(100)'
          haloreg stata panel.csv --xtset id,year 'xtreg y x L.x i.year, fe robust' 'testparm i.year'
          haloreg stata people.csv --matrix A=friends.csv 'acreg y x, network links_mat(A)'
          haloreg stata states.dta --xtset id,year --matrix W=w.csv \\
              'xsmle y x, wmat(W) model(sdm) fe effects' 'test [Wx]x = 0' 'estat ic'""";
  }

  @Override
  public List<Option> options() {
    return List.of(
        new Option("xtset", "UNIT,TIME", "The panel, as xtset declares it; TIME may be left out"),
        new Option("matrix", "NAME=FILE,...", "A matrix that the commands can name, used as given"),
        new Option(
            "normalize", "HOW", "For xsmle's matrices: none (default), row, spectral, minmax"),
        new Option(
            "match",
            "HOW",
            "Ids of xsmle's matrices against the data: exact (default), subset, position"),
        new Option(
            "psd",
            "WHAT",
            "warn (default) of a covariance that is not positive semi-definite, or repair it"),
        new Option("max-pairs", "N", "Lift the limit on the estimated number of pairs"),
        new Option("level", "PERCENT", "Of the confidence intervals (default 95)"),
        new Option(
            "predictions",
            Option.OUTPUT,
            "Write the data with the variables that predict made (.csv or .parquet)"),
        new Option("store-pattern", Option.OUTPUT, "Write the weights of acreg's storeweights"),
        new Option(
            "store-distances", Option.OUTPUT, "Write the distances of acreg's storedistances"),
        new Option("scores", Option.OUTPUT, "Write the scores of xsmle's postscore"));
  }

  @Override
  public List<Summary> run(List<String> arguments, Options options, Workspace workspace) {
    try (Stata stata = open(workspace.data(arguments.get(0), options), arguments.get(0), options)) {
      for (String matrix : options.list("matrix")) {
        String[] sides = matrix.split("=", 2);
        if (sides.length < 2 || sides[1].isBlank()) {
          throw new InputException("Write --matrix NAME=FILE, not '" + matrix + "'.");
        }
        stata.matrix(sides[0].strip(), sides[1].strip());
      }
      List<Summary> models = models(stata, arguments.subList(1, arguments.size()));
      options
          .text("store-pattern")
          .ifPresent(file -> write(file, stored(stata, "weightsmat", "storeweights to acreg")));
      options
          .text("store-distances")
          .ifPresent(file -> write(file, stored(stata, "distancesmat", "storedistances to acreg")));
      options
          .text("scores")
          .ifPresent(file -> write(file, stored(stata, "scores", "postscore to xsmle")));
      options.text("predictions").ifPresent(file -> write(file, stata.data()));
      return models;
    }
  }

  /** Applies the options that name no file. */
  public static Stata open(Dataset<Row> data, String source, Options options) {
    Map<String, String> common = new LinkedHashMap<>();
    Stream.concat(Stream.of("level", "where"), Tables.OPTIONS.stream().map(Option::name))
        .forEach(name -> options.text(name).ifPresent(value -> common.put(name, value)));
    Stata stata = new Stata(data).source(source, common);
    options.text("xtset").ifPresent(stata::xtset);
    Stream.of("normalize", "match", "psd", "max-pairs")
        .forEach(name -> options.text(name).ifPresent(value -> stata.setting(name, value)));
    return stata;
  }

  /** Runs commands, of which one at least must fit a model. */
  public static List<Summary> models(Stata stata, List<String> commands) {
    List<Summary> models = stata.run(commands);
    if (models.isEmpty()) {
      throw new InputException(
          "None of the commands fits a model. Add one, such as 'regress y x'.");
    }
    return models;
  }

  private static Dataset<Row> stored(Stata stata, String name, String option) {
    Dataset<Row> pairs = stata.stored().get(name);
    if (pairs == null) {
      throw new InputException("No command stored " + name + ". Add the option " + option + ".");
    }
    return sorted(pairs);
  }
}
