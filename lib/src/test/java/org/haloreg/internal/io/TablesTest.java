package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.haloreg.DataReader;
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
  void largeFileWithQuotedLineBreaksIsNotCutInsideQuotes() {
    Path file =
        write(
            folder.resolve("notes.csv"),
            "x,note\n" + ("1,\"" + "2,b\n".repeat(50) + "\"\n").repeat(6_000));
    TestSpark.get().conf().set("spark.sql.files.maxPartitionBytes", "400000");
    try {
      assertThat(rows(read(file).groupBy("x").count())).containsExactly("1|6000");
    } finally {
      TestSpark.get().conf().unset("spark.sql.files.maxPartitionBytes");
    }
  }

  @Test
  void readsAFolderInTheOrderOfItsNames() {
    write(folder.resolve("a [1].csv"), "i,x\n1,2\n");
    write(folder.resolve("b.csv"), "i,x\n3,4\n5,6\n");
    write(folder.resolve("_SUCCESS"), "done");
    assertThat(rows(read(folder))).containsExactly("1|2", "3|4", "5|6");
    write(folder.resolve("c.csv"), "x,i\n7,8\n");
    assertThatThrownBy(() -> read(folder)).hasMessageContaining("same columns");
  }

  @Test
  void readsThroughSparkWhatTheDriverCannotOpen() {
    write(folder.resolve("a b.csv"), "Title\nid;x\n1;0,5\n");
    Dataset<Row> table =
        DataReader.of(TestSpark.get()).withOption("text", "id").read(folder + "/*.csv");
    assertThat(rows(table)).containsExactly("1|0.5");
    assertThat(Columns.type(table, "id")).isEqualTo(DataTypes.StringType);
  }

  @Test
  void refusesAnIdThatShowsBeyondWhatTheDriverSaw() {
    Grid.Style style = new Grid.Style("a.csv", Encoding.USUAL, Grid.Origin.COMMAS);
    CellParser parser =
        new CellParser(style, new Missing(null, true), "id", CellParser.Kind.WHOLE_SO_FAR, '.');
    Cells row = new CsvSplitter((byte) ',').feed("1001,0.5,01001,9007199254740993".getBytes(UTF_8));
    assertThat(parser.value(row, 0)).isEqualTo(1001.0);
    assertThat(parser.value(row, 1)).isEqualTo(0.5);
    assertThatThrownBy(() -> parser.value(row, 2)).hasMessageContaining("--text id");
    assertThatThrownBy(() -> parser.value(row, 3)).hasMessageContaining("--text id");
  }

  @Test
  void readsJsonLinesWithLateKeysAndStrays() {
    String lines = "{\"id\":\"01\",\"x\":1.5}\n\n{\"x\":NaN,\"id\":\"02\",\"z\":3}\n";
    assertThat(rows(read(write(folder.resolve("a.jsonl"), lines))))
        .containsExactly("01|1.5|null", "02|null|3");
    assertThatThrownBy(
            () -> rows(read(write(folder.resolve("b.jsonl"), lines + "{\"x\":\"1.2O\"}"))))
        .hasMessageContaining("'1.2O' in column 'x'");
    assertThatThrownBy(() -> read(write(folder.resolve("c.jsonl"), lines + "{\"x\":1.")))
        .hasMessageContaining("truncated");
  }

  @Test
  void mutatedJsonGivesAResultOrOurError() {
    String feature =
        "{\"type\":\"Feature\",\"id\":1,\"properties\":{\"x\":1.5},\"geometry\":{\"c\":[1,2]}}";
    List<String> seeds = List.of(feature + "\n" + feature, "{\"features\":[" + feature + "]}");
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      try {
        read(
            write(
                folder.resolve("a.json"),
                Reading.mutate(seeds.get(trial % 2).getBytes(UTF_8), random)));
      } catch (InputException ours) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 299);
  }

  @Test
  void explainsWhatSparkMeetsOnlyWhileItEvaluates() throws IOException {
    Dataset<Row> table = read(write(folder.resolve("a.csv"), "state,x\nTX,0\n"));
    Path parquet = folder.resolve("a.parquet");
    Outputs.writeTable(parquet.toString(), table);
    byte[] damaged = Files.readAllBytes(parquet);
    Arrays.fill(damaged, 4, 40, (byte) -1);
    assertThat(explanation(read(write(parquet, damaged)))).contains("a.parquet", "damaged");
    assertThat(explanation(Tables.where(table, "state = 1"))).contains("'TX' is used as a number");
    assertThat(explanation(Tables.where(table, "1 / x > 0"))).contains("divides by zero");
  }

  private static String explanation(Dataset<Row> table) {
    return LateFailures.explain(catchThrowable(table::collectAsList)).orElseThrow().getMessage();
  }

  @Test
  void readsOrcAndCatalogTablesWithNanAsMissing() {
    Dataset<Row> table = TestSpark.get().sql("SELECT 1 AS g, double('NaN') AS `x.y`");
    table.write().partitionBy("g").orc(folder + "/orc");
    assertThat(rows(read(folder.resolve("orc")))).containsExactly("null|1");
    table.createOrReplaceTempView("readers");
    assertThat(rows(Tables.read(TestSpark.get(), "table:readers", Reading.options())))
        .containsExactly("1|null");
  }

  @Test
  void saysWhatIsWrongWithASourceOrACondition() {
    Dataset<Row> table = read(write(folder.resolve("data.csv"), "year,x\n1,2\n"));
    assertThatThrownBy(() -> read(folder.resolve("dta.csv")))
        .hasMessageContaining("Did you mean 'data.csv'?");
    assertThatThrownBy(() -> read(write(folder.resolve("cut.parquet"), "PAR1 and no more")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
    assertThatThrownBy(() -> Tables.read(TestSpark.get(), "table:absent", Reading.options()))
        .hasMessageContaining("no table 'absent'");
    assertThatThrownBy(() -> Tables.where(table, "yaer > 1"))
        .hasMessageContaining("Did you mean 'year'?");
    assertThatThrownBy(() -> Tables.where(table, "year >"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a condition");
    assertThatThrownBy(() -> Tables.where(table, "year + 1")).isInstanceOf(InputException.class);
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
