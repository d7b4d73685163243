package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.RegressionResult;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;

/**
 * Hsiang's ols_spatial_HAC, and Fetzer's reg2hdfespatial, which first absorbs units and periods.
 * Both as of 2020, so with the time kernel that was corrected in 2018.
 */
record SpatialHac(boolean absorbs) implements Estimator {
  private static final List<String> OPTIONS =
      List.of(
          "lat()",
          "lon()",
          "Timevar()",
          "Panelvar()",
          "LAGcutoff()",
          "DISTcutoff()",
          "DISPlay",
          "star",
          "bartlett",
          "dropvar",
          "Level()");

  private static final String COMPARED = "std_errors_compared";

  /** In km. At a cutoff of 0 these commands link units in the same place, and fit links none. */
  private static final double SAME_PLACE = 1e-9;

  @Override
  public String name() {
    return absorbs ? "reg2hdfespatial" : "ols_spatial_hac";
  }

  @Override
  public Estimation fit(Statement statement, Context context) {
    List<String> known = new ArrayList<>(OPTIONS);
    known.addAll(absorbs ? List.of("altfetime()", "altfepanel()") : List.of());
    StataOptions options = statement.options(known.toArray(String[]::new));
    Memory memory = context.memory();
    String unit = memory.variable(options.required("panelvar", statement.name()));
    String time = memory.variable(options.required("timevar", statement.name()));
    double cutoff = options.number("distcutoff").orElse(1.0);
    int lag = options.integer("lagcutoff").orElse(0);
    Translation model = new Translation(statement, context, List.of());
    model.omitConstant();
    model.readWeight("aweight", "pweight", "iweight", "fweight");
    if (statement.weight() != null) {
      model.set("weight-type", "analytic"); // These commands scale rows by √w whatever the type.
    }
    if (absorbs) {
      model.absorb(options.text("altfepanel").map(memory::variable).orElse(unit));
      model.absorb(options.text("altfetime").map(memory::variable).orElse(time));
    }
    model.set("unit", unit).set("time", time);
    model.set("lat", memory.numeric(options.required("lat", statement.name())));
    model.set("lon", memory.numeric(options.required("lon", statement.name())));
    model.set("distance", "acreg").set("cutoff", cutoff > 0 ? cutoff : SAME_PLACE);
    model
        .set("kernel", options.has("bartlett") && cutoff > 0 ? "bartlett" : "uniform")
        .set("lag", lag);
    model.readLevel(options);
    model.inherit("psd", "max-pairs");
    Summary fitted =
        model.placesDifferWithin("unit", "time")
            ? fitScattered(model, lag)
            : model.fit().internalSummary();
    Summary summary = model.restyle(withT(fitted), absorbs ? "reg2hdfespatial" : "ols_spatial_HAC");
    if (absorbs) {
      Statistics.useWithin(summary);
    }
    summary.stats().remove("r2_adjusted");
    remark(summary, options, lag);
    FlatDistance.advise(summary, model);
    return model.estimation(summary, LinearEstimation.Kind.OTHER);
  }

  /**
   * Hsiang weights rows of one unit and period by their distance, where fit gives them 1. His S is
   * then that of space alone with each row as a unit, plus that of the lags, less that of the same
   * unit and period.
   */
  private static Summary fitScattered(Translation model, int lag) {
    Map<String, String> own = model.options();
    Map<String, String> space = new LinkedHashMap<>(own);
    String unit = space.remove("unit");
    space.remove("lag");
    model.requireColumn(String.valueOf(unit));
    Summary summary = summary(model, space);
    if (lag == 0) {
      model.replaceOptions(space);
      return summary;
    }
    Map<String, String> serial = new LinkedHashMap<>(own);
    serial.put("cutoff", "0");
    double[][] vcov = Matrices.addTo(summary(model, serial).vcov(), summary.vcov());
    serial.put("lag", "0");
    Matrices.addTo(vcov, -1, summary(model, serial).vcov());
    Summary total =
        summary.copy(
            summary.title(), summary.terms(), summary.estimates(), vcov, summary.inference());
    total.sections().removeIf(section -> section.key().equals(COMPARED));
    total
        .about()
        .merge("covariance", ", and within " + unit + " up to a lag of " + lag, String::concat);
    total
        .warnings()
        .add(
            "Rows of one "
                + unit
                + " and period lie in several places. They are weighted by their distance here, as in Stata, but fully linked in the equivalent line, whose standard errors therefore differ.");
    return total;
  }

  private static Summary summary(Translation model, Map<String, String> options) {
    try (RegressionResult result = model.fit(model.formula(true), options)) {
      return result.internalSummary();
    }
  }

  /** These commands post n - k degrees of freedom, in which absorbed effects do not count. */
  private static Summary withT(Summary fitted) {
    double degrees = (double) fitted.n() - fitted.terms().size();
    double scale = Math.sqrt(Statistics.get(fitted, "df_residual") / degrees);
    Summary summary =
        fitted.copy(
            fitted.title(),
            fitted.terms(),
            fitted.estimates(),
            fitted.vcov(),
            new Inference(degrees, fitted.inference().level()));
    summary.stats().put("df_residual", degrees);
    summary.stats().put("rmse", Statistics.get(fitted, "rmse") * scale);
    summary
        .sections()
        .replaceAll(
            section ->
                section.key().equals(COMPARED) ? withScaledClassical(section, scale) : section);
    return summary;
  }

  private static Section withScaledClassical(Section section, double scale) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Map<String, Object> row : section.rows()) {
      Map<String, Object> scaled = new LinkedHashMap<>(row);
      scaled.computeIfPresent("iid", (key, error) -> (Double) error * scale);
      rows.add(scaled);
    }
    return new Section(section.key(), section.title(), rows);
  }

  private void remark(Summary summary, StataOptions options, int lag) {
    if (lag > 0) {
      summary
          .notes()
          .add(
              "The time weight is 1 - lag/(L+1). Copies of ols_spatial_HAC from before June 2018 have a faulty one, and print other errors.");
    }
    if (!absorbs) {
      summary.notes().add("As in Stata, no constant is added, and R² is uncentred.");
    } else if (!options.has("bartlett")) {
      summary
          .notes()
          .add(
              "The spatial kernel is uniform, as in reg2hdfespatial of 2020. The version of 2015 always used Bartlett's: add bartlett to match it.");
    }
    if (options.has("altfetime") || options.has("altfepanel")) {
      summary
          .warnings()
          .add(
              "altfetime() and altfepanel() change the absorbed effects, as documented. reg2hdfespatial of 2020 ignores them, so its numbers differ.");
    }
    if (options.has("star")) {
      summary.notes().add("star: the tables of --format markdown, latex and html have stars.");
    }
  }
}
