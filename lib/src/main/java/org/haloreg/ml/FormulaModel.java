package org.haloreg.ml;

import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.Coefficient;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.predict.SavedModel;
import org.jspecify.annotations.Nullable;

/**
 * What the fitted models share. A model holds its estimates, fixed effects included, and no data.
 *
 * @param <M> the model itself
 */
public abstract class FormulaModel<M extends FormulaModel<M>> extends Model<M>
    implements MLWritable {
  static final String PREDICTION_COL = "predictionCol";
  static final String PREDICTION_HELP = "The column that transform adds";

  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Param<String> predictionCol;

  /** Spark constructs a model from its uid alone, so this is set afterwards. */
  private @Nullable SavedModel saved;

  FormulaModel(String uid) {
    this.uid = uid;
    predictionCol = TextParams.of(uid, PREDICTION_COL, PREDICTION_HELP);
    setDefault(predictionCol, Equation.PREDICTION);
  }

  @SuppressWarnings("unchecked")
  final M holding(SavedModel fitted) {
    saved = fitted;
    return (M) this;
  }

  final SavedModel saved() {
    if (saved == null) {
      throw new IllegalStateException("A model comes from an estimator's fit, or from load.");
    }
    return saved;
  }

  static StructType withPrediction(StructType schema, String column) {
    return schema.add(column, DataTypes.DoubleType);
  }

  public final List<Coefficient> coefficients() {
    return saved().coefficients();
  }

  /** All of the result as text. */
  public final String summary() {
    return saved().summary();
  }

  /** All of the result, as the command line's JSON. */
  public final String json() {
    return saved().report().toString();
  }

  public final Param<String> predictionCol() {
    return predictionCol;
  }

  public final M setPredictionCol(String column) {
    set(predictionCol, column);
    return holding(saved());
  }

  @Override
  public final Dataset<Row> transform(Dataset<?> rows) {
    return saved().equation().appendTo(rows.toDF(), getOrDefault(predictionCol));
  }

  @Override
  public final StructType transformSchema(StructType schema) {
    return withPrediction(schema, getOrDefault(predictionCol));
  }

  @Override
  public final String uid() {
    return uid;
  }

  @Override
  public final Param<?>[] params() {
    return new Param<?>[] {predictionCol};
  }

  @Override
  public final M copy(ParamMap extra) {
    return this.<M>defaultCopy(extra).holding(saved()).setParent(parent());
  }

  @Override
  public final MLWriter write() {
    return new Storage.Writer(this);
  }
}
