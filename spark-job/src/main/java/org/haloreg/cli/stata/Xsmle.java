package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.SpatialResult;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Report;
import org.haloreg.internal.util.Names;

/**
 * xsmle, as in Belotti, Hughes and Piano Mortari (2017), Stata Journal 17(1), section 3.
 *
 * @param imputed whether it follows {@code mi estimate:}
 */
record Xsmle(boolean imputed) implements Estimator {
  private static final List<String> MODELS = List.of("sar", "sdm", "sem", "sac", "gspre");
  private static final List<String> LAGS = List.of("time", "space", "both");
  private static final Map<String, String> TYPES =
      Map.of("ind", "unit", "time", "time", "both", "both");
  private static final String OPTIONS =
      """
      MODel() WMATrix() EMATrix() DMATrix() DURBin() fe re TYPE() dlag() dlag ERRor() NOCONStant
      EFFects NOEFFects VCEEffects() nsim() HAUSman vce() Robust CLuster() CONSTraints() Level()
      POSTScore POSTHessian from() ITERate() NRTOLerance() NONRTOLerance TOLerance() LTOLerance()
      DIFficult TECHnique() LOg NOLOg NOWARNing TRace GRADient SHOWSTEP HESSian SHOWTOLerance""";

  @Override
  public String name() {
    return "xsmle";
  }

  @Override
  public Estimation fit(Statement statement, Context context) {
    StataOptions options = statement.modelOptions(OPTIONS.split("\\s+"));
    Memory memory = context.memory();
    List<String> panel = memory.xtset().map(Xtset::columns).orElse(List.of());
    if (panel.size() < 2) {
      throw new InputException("xsmle needs the panel's units and periods. Add --xtset UNIT,TIME.");
    }
    String kind = Names.resolve("model()", options.text("model").orElse("sar"), MODELS);
    Translation model = new Translation(statement, context, List.of());
    model.requireNoInstruments();
    model.set("unit", panel.get(0)).set("time", panel.get(1)).set("model", kind);

    effects(kind, options, model);
    matrices(kind, options, model, context);
    model.readWeight("aweight");
    model.unset("weight-type");
    model.readLevel(options);
    if (imputed) {
      options.forbid("is not available when imputations are pooled", "postscore", "posthessian");
      context.declarations().impute(model);
    }
    XsmleErrors errors = new XsmleErrors(options, model, memory);
    errors.ofCoefficients();
    errors.ofEffects();
    if (imputed || model.options().containsValue("simulate")) {
      context.declarations().seed().ifPresent(seed -> model.set("seed", seed));
    }
    XsmleTerms terms = XsmleTerms.of(model);
    new XsmleSearch(options, model, terms, context).translate();
    model.set("xsmle-rules", true);
    SpatialResult result = model.fitSpatial();
    Summary fitted = result.internalSummary();
    Summary summary = model.restyle(fitted, "xsmle, " + fitted.title(), terms.renaming());
    post(options, result, terms.renaming(), summary, context);
    return SpatialEstimation.of(summary, result, terms, model, memory);
  }

  private static void effects(String kind, StataOptions options, Translation model) {
    if (options.has("re")) {
      options.forbid("cannot go with re. Keep one of the two", "fe");
    }
    List<String> type = Syntax.split(options.text("type").orElse("ind"), ", ");
    boolean leeYu = type.size() == 2 && Syntax.abbreviates(type.get(1), "LEEyu");
    if (type.size() != (leeYu ? 2 : 1) || !TYPES.containsKey(type.get(0))) {
      throw new InputException(
          "Write type(ind), type(time) or type(both), with \", leeyu\" if you want it.");
    }
    if (leeYu) {
      model.set("lee-yu", true);
    }
    if (options.has("fe")) {
      model.set("effects", TYPES.getOrDefault(type.get(0), ""));
    } else if (leeYu || kind.equals("sac") || options.has("dlag")) {
      throw new InputException(
          "leeyu, dlag() and model(sac) need fixed effects, and xsmle's default is random ones. Add fe.");
    } else {
      model.set("effects", "random");
      if (!type.get(0).equals("ind")) {
        model.warn(
            "type(" + type.get(0) + ") has no effect without fe: the model has no period effects.");
      }
      if (options.has("noconstant")) {
        model.omitConstant();
      }
    }
    if (options.has("dlag")) { // A bare dlag is from the versions that had only the time lag.
      int lags =
          options.text("dlag").equals(Optional.of("")) ? 1 : options.integer("dlag").orElseThrow();
      if (lags < 1 || lags > LAGS.size()) {
        throw new InputException("dlag() is 1 (own past), 2 (the neighbours' past) or 3 (both).");
      }
      model.set("dynamic", LAGS.get(lags - 1));
    }
    if (!kind.equals("gspre")) {
      options.forbid("needs model(gspre)", "error");
    }
    options.integer("error").ifPresent(error -> model.set("error", error));
    if (options.has("hausman")) {
      model.set("hausman", true);
    }
  }

  private static void matrices(
      String kind, StataOptions options, Translation model, Context context) {
    String user = "model(" + kind + ")";
    int error = options.integer("error").orElse(1);
    if (kind.equals("sem") || (error == 3 && options.has("ematrix"))) {
      model.set("m", context.matrix(options.required("ematrix", user)));
      options.forbid(
          "has no part in a model whose only spatial term is the errors' lambda", "wmatrix");
    } else {
      model.set("w", context.matrix(options.required("wmatrix", user)));
      if (kind.matches("sar|sdm") || error == 2) {
        options.forbid("has no part in a model without lambda", "ematrix");
      } else if (kind.equals("sac") || options.has("ematrix")) {
        model.set("m", context.matrix(options.required("ematrix", user)));
      }
    }
    if (!kind.equals("sdm")) {
      options.forbid("needs model(sdm)", "dmatrix", "durbin");
    }
    options.text("dmatrix").ifPresent(name -> model.set("d", context.matrix(name)));
    options.text("durbin").ifPresent(model::lagSpatially);
    model.set("normalize", "none").inherit("normalize", "match");
  }

  private static void post(
      StataOptions options,
      SpatialResult result,
      Renaming renaming,
      Summary summary,
      Context context) {
    List<String> names = result.internalSummary().terms().stream().map(renaming::name).toList();
    if (options.has("posthessian")) {
      summary.sections().add(Report.hessian(names, result.hessian()));
    }
    if (options.has("postscore")) {
      Dataset<Row> scores = result.scores();
      Stream<String> keys = Stream.of(scores.columns()).limit(2);
      context
          .stored()
          .put(
              "scores",
              scores.toDF(
                  Stream.concat(keys, names.stream().map(name -> "score_" + name))
                      .toArray(String[]::new)));
      summary.notes().add("postscore: --scores FILE writes each observation's scores.");
    }
  }
}
