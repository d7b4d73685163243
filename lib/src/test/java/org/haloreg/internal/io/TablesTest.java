package org.haloreg.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
  @TempDir Path folder;

  @Test
  void typesColumnsAndFindsOddNames() {
    Path file =
        write(
            folder.resolve("a.csv"),
            "fips,a.b,x,X,`é`,day,ok\n01001,1,1.5,2,u,2001-03-04,TRUE\n13001,NA,.,3,,,false\n");
    Dataset<Row> table = read(file);
    assertThat(table.schema().simpleString())
        .isEqualTo(
            "struct<fips:string,a.b:bigint,x:double,X:bigint,`é`:string,day:date,ok:boolean>");
    assertThat(rows(table))
        .containsExactly("01001|1|1.5|2|u|2001-03-04|true", "13001|null|null|3|null|null|false");
    Column[] odd =
        Stream.of(" FIPS", "a.b", "x", "X", "`e\u0301`")
            .map(n -> Columns.of(table, n))
            .toArray(Column[]::new);
    assertThat(rows(Tables.where(table, "X = 2").select(odd))).containsExactly("01001|1|1.5|2|u");
  }

  @Test
  void largeFileKeepsOrderAndLateIdsAndReportsOnlyUsedStrays() {
    StringBuilder text = new StringBuilder("A title\n\nrow,id,big,x\n");
    IntStream.range(0, 60_000).forEach(i -> text.append(i).append(",1001,7,0.25000\n"));
    text.append("60000,01001,9007199254740993123,1.2O\n");
    Path file = write(folder.resolve("large.csv"), text.toString());
    TestSpark.get().conf().set("spark.sql.files.maxPartitionBytes", "400000");
    try {
      Dataset<Row> table = read(file);
      Dataset<Row> ordered =
          table
              .select("row", "id", "big")
              .withColumn("at", functions.monotonically_increasing_id());
      List<Row> all = ordered.collectAsList();
      assertThat(all.stream().map(row -> row.getLong(0)).toList()).isSorted();
      assertThat(all).hasSize(60_001);
      assertThat(all.get(60_000).mkString("|")).startsWith("60000|01001|9007199254740993123|");
      assertThat(all.get(60_000).getLong(3) >> 33).as("the last split").isGreaterThan(1);
      assertThatThrownBy(() -> rows(table.select("x")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("'1.2O' in column 'x'");
    } finally {
      TestSpark.get().conf().unset("spark.sql.files.maxPartitionBytes");
    }
  }

  @Test
  void writesAndReadsParquetAndPairs() {
    Path csv = write(folder.resolve("m.csv"), "id,a,b,c\na,0,1,0\nb,1,0,2\nc,0,0,0\n");
    Path parquet = folder.resolve("m.parquet");
    Outputs.writeTable(parquet.toString(), read(csv));
    for (Path file :
        List.of(csv, parquet, write(folder.resolve("l.csv"), "a,b,1\nb,a,1\nb,c,2\n"))) {
      PairTables.Pairs pairs =
          PairTables.read(
              TestSpark.get(), file.toString(), Reading.options(), PairTables.Role.WEIGHTS);
      assertThat(rows(pairs.table())).containsExactly("a|b|1.0", "b|a|1.0", "b|c|2.0");
    }
  }
}
