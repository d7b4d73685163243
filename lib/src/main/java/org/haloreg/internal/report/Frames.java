package org.haloreg.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.Impact;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;

/** Results as DataFrames, under the names of the JSON. A number that does not exist is null. */
public final class Frames {
  private Frames() {}

  public static Dataset<Row> coefficients(SparkSession spark, Summary model) {
    return of(
        spark,
        List.of("term"),
        List.of("estimate", "std_error", "statistic", "p_value", "conf_low", "conf_high"),
        model.coefficients().stream().map(JsonReport::row).toList());
  }

  /** One row a pair of terms: as names of columns, terms would need quoting. */
  public static Dataset<Row> vcov(SparkSession spark, Summary model) {
    List<String> terms = model.terms();
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      for (int j = 0; j < terms.size(); j++) {
        rows.add(
            Section.row(
                "term", terms.get(i), "other", terms.get(j), "covariance", model.vcov()[i][j]));
      }
    }
    return of(spark, List.of("term", "other"), List.of("covariance"), rows);
  }

  public static Dataset<Row> impacts(SparkSession spark, List<Impact> impacts) {
    return of(
        spark,
        List.of("term", "horizon", "kind"),
        List.of("estimate", "std_error"),
        impacts.stream()
            .map(
                impact ->
                    Map.<String, Object>of(
                        "term", impact.term(),
                        "horizon", impact.horizon(),
                        "kind", impact.kind(),
                        "estimate", impact.estimate(),
                        "std_error", impact.stdError()))
            .toList());
  }

  private static Dataset<Row> of(
      SparkSession spark,
      List<String> texts,
      List<String> numbers,
      List<Map<String, Object>> entries) {
    StructType schema = new StructType();
    for (String name : texts) {
      schema = schema.add(name, DataTypes.StringType, false);
    }
    for (String name : numbers) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    List<String> names = List.of(schema.fieldNames());
    return spark.createDataFrame(entries.stream().map(entry -> row(entry, names)).toList(), schema);
  }

  private static Row row(Map<String, Object> entry, List<String> names) {
    return RowFactory.create(
        names.stream()
            .map(entry::get)
            .map(cell -> cell instanceof Double number && number.isNaN() ? null : cell)
            .toArray());
  }
}
