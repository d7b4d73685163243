package org.haloreg.internal.io;

import java.io.File;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Parquet with times in nanoseconds, which pandas writes and Spark reads only as plain numbers. */
final class Nanoseconds {
  private Nanoseconds() {}

  static boolean explain(Exception failure) {
    return ExceptionUtils.getRootCauseMessage(failure).contains("TIMESTAMP(NANOS");
  }

  /** Loads a local source, with these columns as timestamps without a zone. */
  static Dataset<Row> read(Source source, Supplier<Dataset<Row>> load) throws IOException {
    // Tasks consult this setting, so it has to stay. It only affects files that would be refused.
    source.spark().conf().set("spark.sql.legacy.parquet.nanosAsLong", "true");
    Dataset<Row> table = load.get();
    UDF1<@Nullable Long, @Nullable LocalDateTime> time =
        nanos -> nanos == null ? null : LocalDate.EPOCH.atStartOfDay().plusNanos(nanos);
    Path file = new Path(new File(source.first()).toURI());
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, new Configuration()))) {
      for (Type field : reader.getFileMetaData().getSchema().getFields()) {
        if (field.getLogicalTypeAnnotation()
                instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp
            && stamp.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
          Column nanos = Columns.of(table, field.getName());
          table =
              table.withColumn(
                  field.getName(), functions.udf(time, DataTypes.TimestampNTZType).apply(nanos));
        }
      }
    }
    return table;
  }
}
