package org.haloreg.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.SpatialWeights;
import org.haloreg.WeightsMatrix;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.WeightsOptions;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.weights.WeightsFiles;

/** Builds, summarises, normalises and converts spatial weights. */
final class WeightsCommand implements Command {
  @Override
  public String name() {
    return "weights";
  }

  @Override
  public String arguments() {
    return "FILE";
  }

  @Override
  public String help() {
    return """
        Build, summarise, normalise and convert spatial weights.

        Summarise a file of weights (pairs, a square table, GAL, GWT or spmat text):
          haloreg weights contiguity.gal
        Convert it to a list of pairs whose rows add up to 1:
          haloreg weights contiguity.gal --normalize row --out w.csv
        Build weights from data, with --w as in haloreg spatial:
          haloreg weights towns.csv --unit id --w knn:8 --lat lat --lon lon --out w.gal
          haloreg weights towns.csv --unit id --w inverse:60mi --lat lat --lon lon --out w.csv.gz
          haloreg weights counties.geojson --unit fips --w queen --geometry geometry --out w.gal
        Check that a file of weights fits the ids of a panel:
          haloreg weights panel.csv --unit fips --w contiguity.gal

        Weights are left as they are unless --normalize is given. A .csv file keeps the weights; a
        .gal file keeps only who is a neighbour.""";
  }

  @Override
  public List<Option> options() {
    return Stream.concat(
            Stream.of(
                new Option("w", "WEIGHTS", "Makes FILE the data: " + WeightsOptions.FORMS),
                new Option("unit", "COL", "The ids of the units in the data"),
                new Option(
                    "out",
                    Option.OUTPUT,
                    "Write the weights to a .csv or .gal file; .gz may follow"),
                new Option("format", "FORMAT", "Of the summary: table (default) or json")),
            WeightsOptions.OPTIONS.stream())
        .toList();
  }

  @Override
  public boolean reportsModels() {
    return false;
  }

  @Override
  public List<Summary> run(List<String> arguments, Options options, Workspace workspace) {
    String file = arguments.get(0);
    String format = options.text("format").orElse("table");
    if (!format.matches("table|json")) {
      throw new InputException(
          "The summary of weights has --format table or json, not " + format + ".");
    }
    boolean gal = options.text("out").map(WeightsFiles::isGal).orElse(false);
    options
        .text("out")
        .ifPresent(
            out -> Outputs.requireNotInput(out, List.of(file, options.text("w").orElse(""))));
    options.text("out").ifPresent(Outputs::requireWritable);
    WeightsMatrix weights = weights(file, options, workspace);
    options.text("out").ifPresent(weights::write);
    List<String> losses = options.has("out") ? losses(weights, gal) : List.of();
    workspace.print(format.equals("json") ? json(weights, losses) : table(weights, losses));
    return List.of();
  }

  private static WeightsMatrix weights(String file, Options options, Workspace workspace) {
    Normalization normalization =
        options.choice("normalize", Normalization.class).orElse(Normalization.NONE);
    if (options.has("w")) {
      String unit = options.required("unit", "--w");
      return WeightsOptions.parse("w", options)
          .withNormalization(normalization)
          .build(workspace.data(file, options), unit);
    }
    if (WeightsOptions.isRule(file)) {
      throw new InputException(
          "Name the data first: haloreg weights DATA --unit COL --w " + file + ".");
    }
    options.forbid(
        "applies to data, so it needs --w, such as --w knn:8",
        "unit",
        "match",
        "lat",
        "lon",
        "x",
        "y",
        "geometry",
        "snap",
        "where");
    return SpatialWeights.fromFile(file, WeightsOptions.reading(options))
        .withNormalization(normalization)
        .read(workspace.spark());
  }

  /** What the written file cannot hold. */
  private static List<String> losses(WeightsMatrix weights, boolean gal) {
    Map<String, Object> figures = weights.summary();
    if (gal
        && !(figures.get("weight_min") instanceof Double least
            && least.equals(figures.get("weight_max")))) {
      return List.of(
          "The GAL file keeps who is a neighbour, not the weights. Write .csv to keep them.");
    }
    return gal || weights.islands().isEmpty()
        ? List.of()
        : List.of("A list of pairs does not name islands. Write .gal to keep them.");
  }

  private static String table(WeightsMatrix weights, List<String> losses) {
    return weights
        + losses.stream().map(loss -> "Warning: " + loss + "\n").reduce("", String::concat);
  }

  private static String json(WeightsMatrix weights, List<String> losses) {
    Map<String, Object> json = new LinkedHashMap<>(weights.summary());
    json.put("island_ids", weights.islands());
    json.put("notes", weights.notes());
    json.put("warnings", Stream.concat(weights.warnings().stream(), losses.stream()).toList());
    return new ObjectMapper().valueToTree(json).toPrettyString() + "\n";
  }
}
