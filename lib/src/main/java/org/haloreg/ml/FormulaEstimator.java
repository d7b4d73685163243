package org.haloreg.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.Result;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.predict.SavedModel;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * What the estimators share. Each option of the command line is a Param that holds text, named in
 * camel case: {@code cutoff}, {@code timeKernel}. {@code explainParams()} lists them.
 *
 * @param <E> the estimator itself
 * @param <M> its model
 */
public abstract class FormulaEstimator<E extends FormulaEstimator<E, M>, M extends FormulaModel<M>>
    extends Estimator<M> implements DefaultParamsWritable {
  private static final long serialVersionUID = 1L;
  private static final Pattern DASHED = Pattern.compile("[-_](.)");

  private final String uid;
  private final Param<String> formula;
  private final Param<String> predictionCol;
  private final Map<String, Param<String>> byName = new LinkedHashMap<>();

  FormulaEstimator(String uid, List<Option> options) {
    this.uid = uid;
    formula = add("formula", "y ~ exogenous | fixed effects | endogenous ~ instruments");
    predictionCol = add(FormulaModel.PREDICTION_COL, FormulaModel.PREDICTION_HELP);
    options.forEach(option -> add(camelCase(option.name()), option.help()));
    setDefault(predictionCol, Equation.PREDICTION);
  }

  private Param<String> add(String name, String help) {
    return byName.computeIfAbsent(name, unseen -> TextParams.of(uid, name, help));
  }

  static String newUid(String prefix) {
    return prefix + "_" + UUID.randomUUID().toString().substring(24);
  }

  private static String camelCase(String name) {
    return DASHED.matcher(name).replaceAll(found -> found.group(1).toUpperCase(Locale.ROOT));
  }

  abstract List<Option> known();

  abstract Result fit(String formula, Options options, Dataset<Row> data);

  abstract M emptyModel();

  /** The Param of an option, for a ParamMap or a grid. */
  public final Param<String> option(String name) {
    return Objects.requireNonNull(
        byName.get(Names.resolve("option", camelCase(name), byName.keySet())));
  }

  /** Sets any option to text, a number or a boolean, as in {@code setOption("lag", 2)}. */
  @SuppressWarnings("unchecked")
  public final E setOption(String name, Object value) {
    set(option(name), Labels.of(value));
    return (E) this;
  }

  public final E setFormula(String value) {
    return setOption("formula", value);
  }

  public final E setPredictionCol(String column) {
    return setOption(FormulaModel.PREDICTION_COL, column);
  }

  public final E setPanel(String unit, String time) {
    return setOption("unit", unit).setOption("time", time);
  }

  public final E setLatLon(String lat, String lon) {
    return setOption("lat", lat).setOption("lon", lon);
  }

  public final E setCutoff(double cutoff) {
    return setOption("cutoff", cutoff);
  }

  public final E setCluster(String columns) {
    return setOption("cluster", columns);
  }

  public final E setLag(double lag) {
    return setOption("lag", lag);
  }

  @Override
  public final M fit(Dataset<?> data) {
    if (!isSet(formula)) {
      throw new InputException("Give the model, as in setFormula(\"y ~ x\").");
    }
    Map<String, String> given =
        known().stream()
            .map(option -> option(option.name()))
            .filter(this::isSet)
            .collect(Collectors.toMap(Param::name, this::getOrDefault));
    try (Result result = fit(getOrDefault(formula), Options.of(given, known()), data.toDF())) {
      return emptyModel()
          .holding(SavedModel.of(result.internalEquation(), result.internalSummary()))
          .setPredictionCol(getOrDefault(predictionCol))
          .setParent(this);
    }
  }

  @Override
  public final String uid() {
    return uid;
  }

  @Override
  public final Param<?>[] params() {
    return byName.values().toArray(Param<?>[]::new);
  }

  @Override
  public final StructType transformSchema(StructType schema) {
    return FormulaModel.withPrediction(schema, getOrDefault(predictionCol));
  }

  @Override
  public final E copy(ParamMap extra) {
    return this.<E>defaultCopy(extra);
  }
}
