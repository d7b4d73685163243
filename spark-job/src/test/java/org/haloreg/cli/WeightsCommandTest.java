package org.haloreg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeightsCommandTest {
  @TempDir Path folder;

  private static String run(String file, Map<String, String> given) {
    StringBuilder printed = new StringBuilder();
    Workspace workspace =
        new Workspace() {
          @Override
          public SparkSession spark() {
            return TestSpark.get();
          }

          @Override
          public Dataset<Row> data(String source, Options options) {
            return spark()
                .sql(
                    "FROM VALUES ('a', 0, 0), ('b', 0, 0.5), ('c', 0, 1), ('d', 9, 9) AS t(id, lat, lon) SELECT *");
          }

          @Override
          public void print(String text) {
            printed.append(text);
          }
        };
    List<Option> known = given.keySet().stream().map(name -> new Option(name, "", "")).toList();
    new WeightsCommand().run(List.of(file), Options.of(given, known), workspace);
    return printed.toString();
  }

  /** Half a degree of the equator is 55.6 km, and 40 miles are 64.4 km. */
  @Test
  void buildsThenConverts() throws IOException {
    Path gal = folder.resolve("w.gal");
    Path csv = folder.resolve("w.csv");
    assertThat(
            run(
                "towns.csv",
                Map.of(
                    "w",
                    "band:40mi",
                    "unit",
                    "id",
                    "lat",
                    "lat",
                    "lon",
                    "lon",
                    "out",
                    gal.toString())))
        .containsPattern("links +4")
        .contains("Warning: Islands", "1 unit (d)");
    assertThat(Files.readString(gal))
        .isEqualTo("0 4 weights id\na 1\nb\nb 2\na c\nc 1\nb\nd 0\n\n");
    assertThat(
            run(
                gal.toString(),
                Map.of("normalize", "row", "format", "json", "out", csv.toString())))
        .contains("\"components\" : 2", "does not name islands");
    assertThat(Files.readAllLines(csv))
        .containsExactly("from,to,weight", "a,b,1", "b,a,0.5", "b,c,0.5", "c,b,1");
  }

  @Test
  void refusesWhatWouldMislead() throws IOException {
    String gal = Files.writeString(folder.resolve("w.gal"), "2\n1 1\n2\n2 1\n1\n").toString();
    assertThatThrownBy(() -> run(gal, Map.of("out", gal))).hasMessageContaining("change the input");
    assertThatThrownBy(() -> run(gal, Map.of("out", "w.xlsx"))).hasMessageContaining(".gal");
    assertThatThrownBy(() -> run(gal, Map.of("lat", "lat"))).hasMessageContaining("needs --w");
    assertThatThrownBy(() -> run("knn:8", Map.of())).hasMessageContaining("Name the data first");
  }
}
