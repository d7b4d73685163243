package org.haloreg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.weights.Overview;
import org.haloreg.internal.weights.Weights;
import org.haloreg.internal.weights.WeightsFiles;

/** Spatial weights that have been built or read, held on the driver. Ids are text. */
public final class WeightsMatrix {
  private final Weights weights;

  WeightsMatrix(Weights weights) {
    this.weights = weights;
  }

  public List<String> ids() {
    return weights.ids();
  }

  /** The units without neighbours. */
  public List<String> islands() {
    return weights.islands();
  }

  /** Numbers and booleans by name, such as {@code links}, {@code components}, {@code islands}. */
  public Map<String, Object> summary() {
    return Collections.unmodifiableMap(Overview.figures(weights));
  }

  /** Choices made on the way, such as broken ties. */
  public List<String> notes() {
    return weights.notes();
  }

  /** What may be a mistake, such as islands. */
  public List<String> warnings() {
    return weights.warnings();
  }

  /** One row a link, with the columns from, to and weight. */
  public Dataset<Row> pairs(SparkSession spark) {
    SparseMatrix w = weights.matrix();
    List<Row> rows = new ArrayList<>(w.entries());
    for (int i = 0; i < w.size(); i++) {
      for (int at = w.start(i); at < w.end(i); at++) {
        rows.add(RowFactory.create(ids().get(i), ids().get(w.column(at)), w.value(at)));
      }
    }
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("from", DataTypes.StringType, false)
            .add("to", DataTypes.StringType, false)
            .add("weight", DataTypes.DoubleType, false));
  }

  /** Writes a .csv file of pairs, or a .gal file of neighbours without weights; .gz may follow. */
  public void write(String path) {
    WeightsFiles.write(weights, path);
  }

  /** The summary, notes and warnings as text. */
  @Override
  public String toString() {
    return Overview.text(weights);
  }
}
