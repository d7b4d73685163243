package org.haloreg.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.Predictor;
import org.haloreg.SpatialRegression;
import org.haloreg.SpatialResult;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.SpatialOptions;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.result.Wald;
import org.haloreg.internal.spatialpanel.Report;

/** {@code haloreg spatial}. */
public final class SpatialCommand implements Command {
  private static final List<Option> OUTPUTS =
      List.of(
          new Option(
              "test",
              "EQUATION,...",
              "A joint Wald test, such as 'x1 = x2, `Wx:x1` = 0'; a ; begins another test"),
          new Option("predictions", Option.OUTPUT, "Write unit, period and prediction"),
          new Option(
              "predictor", "KIND", "rform (default), naive, xb, a; for sac also limited, full"),
          new Option("noie", "", "Leave the unit effects out of the predictions"),
          new Option("report", Option.OUTPUT, "Write one HTML page with the table and plots"),
          new Option("scores", Option.OUTPUT, "Write each observation's scores"),
          new Option("hessian", "", "Report the Hessian of the log likelihood"));

  @Override
  public String name() {
    return "spatial";
  }

  @Override
  public String arguments() {
    return "DATA FORMULA";
  }

  @Override
  public String help() {
    return """
        Spatial panel models by quasi-maximum likelihood: SAR, SDM, SEM, SAC and GSPRE.

        A spatial Durbin model with unit effects, and its direct and indirect effects:
          haloreg spatial states.csv 'lngsp ~ lnpcap + unemp' --unit id --time year \\
              --model sdm --w contiguity.gal --impacts
        A dynamic spatial lag on the 8 nearest neighbours, with Driscoll-Kraay errors:
          haloreg spatial towns.csv 'y ~ x' --unit id --time year --w knn:8 --lat lat --lon lon \\
              --dynamic both --vcov driscoll-kraay
        Which model, and which effects?
          haloreg spatial states.csv 'y ~ x' --unit id --time year --w w.csv --compare --hausman

        The panel must be balanced, or be completed with --impute.""";
  }

  @Override
  public List<Option> options() {
    return Stream.concat(SpatialOptions.ALL.stream(), OUTPUTS.stream()).toList();
  }

  @Override
  public List<Summary> run(List<String> arguments, Options options, Workspace workspace) {
    SpatialRegression model = SpatialOptions.of(arguments.get(1), options, Map.of());
    Predictor predictor = options.choice("predictor", Predictor.class).orElse(Predictor.RFORM);
    checkOutputs(options);
    try (SpatialResult result = model.fit(workspace.data(arguments.get(0), options))) {
      Summary summary = result.internalSummary();
      for (String test : options.text("test").map(all -> Words.split(all, ';')).orElse(List.of())) {
        Wald.report(summary, Wald.test(summary, Words.split(test, ',')));
      }
      if (options.isOn("hessian")) {
        summary.sections().add(Report.hessian(summary.terms(), result.hessian()));
      }
      if (options.has("predictions")) {
        long start = System.nanoTime();
        Outputs.writeTable(
            options.text("predictions").orElseThrow(),
            options.isOn("noie")
                ? result.predictWithoutUnitEffects(predictor)
                : result.predict(predictor));
        summary.seconds().put("predict", (System.nanoTime() - start) / 1e9);
      }
      options.text("scores").ifPresent(file -> Outputs.writeTable(file, result.scores()));
      options.text("report").ifPresent(file -> Outputs.writeText(file, result.report()));
      return List.of(summary);
    }
  }

  private static void checkOutputs(Options options) {
    if (!options.has("predictions")) {
      options.forbid("needs --predictions FILE", "predictor", "noie");
    }
    if (options.has("impute") || options.has("imputation-id")) {
      options.forbid(
          "is not available when imputations are pooled", "predictions", "scores", "hessian");
    }
  }
}
