package org.haloreg.internal.estimate;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.raise_error;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.absorb.Absorber;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;
import org.jspecify.annotations.Nullable;

/** What a fit says of single rows and levels, as tables. */
final class Predictions {
  private static final String ROW = "haloreg_row";
  private static final String CHECK = "haloreg_check";
  private static final String FITTED = "haloreg_fitted";
  private static final String RESIDUAL = "haloreg_residual";
  private static final StructType ROWS =
      new StructType()
          .add(ROW, DataTypes.LongType)
          .add(CHECK, DataTypes.DoubleType)
          .add(FITTED, DataTypes.DoubleType)
          .add(RESIDUAL, DataTypes.DoubleType);
  private static final StructType EFFECTS =
      new StructType()
          .add("effect", DataTypes.StringType)
          .add("level", DataTypes.StringType)
          .add("estimate", DataTypes.DoubleType);

  private Predictions() {}

  /**
   * Joins by the rows' order. That is stable for files and tables, but not for every query, so one
   * numeric column of the model is compared in each row: the most varied, as far as is known.
   *
   * @param sample its values are the fitted values and the residuals
   */
  static Dataset<Row> appendTo(Dataset<Row> table, Sample sample) {
    String witness =
        sample.census().ranges().keySet().stream()
            .filter(name -> !name.startsWith(Block.DERIVED))
            .sorted()
            .min(Comparator.comparing(name -> sample.census().range(name).whole()))
            .orElse(null);
    Dataset<Row> predicted = sample.blocks().toTable(ROWS, block -> rows(block, witness));
    Column same =
        witness == null
            ? lit(true)
            : col(CHECK).eqNullSafe(Columns.of(table, witness).cast(DataTypes.DoubleType));
    Column moved =
        raise_error(
            lit(
                Failures.OPEN
                    + "The rows of the data have changed, or changed order, since the model was fitted. Save or cache the table, and fit again."
                    + Failures.CLOSE));
    return table
        .withColumn(ROW, monotonically_increasing_id())
        .join(predicted, new String[] {ROW}, "full")
        .withColumn(
            fresh(table, "in_sample"),
            when(col(FITTED).isNull(), lit(false)).when(same, lit(true)).otherwise(moved))
        .withColumn(
            fresh(table, "fitted"),
            when(col(FITTED).isNull().or(same), col(FITTED)).otherwise(moved))
        .withColumn(
            fresh(table, "residual"),
            when(col(FITTED).isNull().or(same), col(RESIDUAL)).otherwise(moved))
        .orderBy(col(ROW))
        .drop(ROW, CHECK, FITTED, RESIDUAL);
  }

  private static Iterator<Row> rows(Block block, @Nullable String witness) {
    double[] check = witness == null ? new double[block.size()] : block.numbers(witness);
    return IntStream.range(0, block.size())
        .mapToObj(
            i ->
                RowFactory.create(
                    block.rowIds()[i], check[i], block.values()[0][i], block.values()[1][i]))
        .iterator();
  }

  static InputException noEffects() {
    return new InputException(
        "The model has no fixed effects. Write them after a |, as in y ~ x | unit.");
  }

  /** A user's column of the same name stays. */
  private static String fresh(Dataset<Row> table, String name) {
    return Arrays.stream(table.columns()).anyMatch(name::equalsIgnoreCase)
        ? fresh(table, "_" + name)
        : name;
  }

  /**
   * @param remainders their one value is the outcome less the regressors' part
   */
  static Dataset<Row> effects(Sample remainders, Absorber absorber) {
    Layout layout = absorber.layout();
    Dataset<Row> primary =
        remainders
            .blocks()
            .toTable(
                EFFECTS,
                block ->
                    levels(
                            layout.primary(),
                            block.keys(layout.primary()).dictionary(),
                            absorber.primaryEffects(block))
                        .iterator());
    List<Row> others = new ArrayList<>();
    absorber
        .otherEffects()
        .forEach(
            (name, values) ->
                others.addAll(
                    levels(name, layout.levels().get(layout.others().indexOf(name)), values)));
    return primary.union(primary.sparkSession().createDataFrame(others, EFFECTS));
  }

  private static List<Row> levels(String effect, Dictionary labels, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            level ->
                RowFactory.create(
                    effect, labels.label(level).replace(Keys.SEPARATOR, "^"), values[level]))
        .toList();
  }
}
