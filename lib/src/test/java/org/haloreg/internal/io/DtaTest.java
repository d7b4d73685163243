package org.haloreg.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DtaTest {
  private static final int[] RELEASES = {108, 110, 111, 113, 114, 115, 117, 118, 119};
  private static final List<ByteOrder> ORDERS =
      List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN);

  @TempDir Path folder;

  /** Expected contents: pandas, with the numeric columns confirmed by R's haven. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "v108_nausea",
        "v113_bigendian_apc",
        "v113_cavalry",
        "v114_dragonfly2",
        "v115_gang_attributes",
        "v117_gang",
        "v118_homicide1990",
        "v118_nwexample"
      })
  void readsFilesThatStataWrote(String name) throws IOException {
    List<List<Object>> actual =
        values(Files.readAllBytes(Shared.path("sandwich/dta/" + name + ".dta")), false);
    List<String> expected =
        Files.readAllLines(Shared.path("sandwich/dta/expected/" + name + ".csv"));
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      String[] cells = expected.get(i).split(",", -1);
      List<Object> row = actual.get(i);
      assertThat(row).hasSameSizeAs(cells);
      for (int j = 0; j < cells.length; j++) {
        if (row.get(j) instanceof Number number) {
          assertThat(number.doubleValue()).isEqualTo(Double.parseDouble(cells[j]));
        } else {
          assertThat(Objects.toString(row.get(j), "")).isEqualTo(cells[j].replace("\"", ""));
        }
      }
    }
  }

  @Test
  void readsEveryReleaseInEitherByteOrder() throws IOException {
    for (int release : RELEASES) {
      for (ByteOrder order : ORDERS) {
        List<List<Object>> rows = values(DtaFiles.sample(release, order, 1), true);
        int day = (int) LocalDate.of(2001, 3, 4).toEpochDay();
        List<Object> first = List.of("no", 32740L, 0L, 0.1f, -2.5, "Doña", day, "long");
        assertThat(rows.get(1))
            .as(release + " " + order)
            .isEqualTo(first.subList(0, release < 117 ? 7 : 8));
        assertThat(rows.get(2)).containsOnlyNulls();
        assertThat(rows.get(3)).containsOnlyNulls();
      }
    }
  }

  @Test
  void givesSparkNumbersUnlessLabelsAreAskedFor() {
    Path file = write(folder.resolve("a.dta"), DtaFiles.sample(118, ByteOrder.LITTLE_ENDIAN, 1));
    assertThat(rows(read(file))).hasSize(3).startsWith("-3|32740|0|0.1|-2.5|Doña|2001-03-04|long");
    assertThat(rows(read(file, "value-labels", "true", "numeric", "day").select("b", "day")))
        .startsWith("no|15038");
  }

  @Test
  void readsLargeFileInParallelAndInOrder() {
    Dataset<Row> table =
        read(write(folder.resolve("a.dta"), DtaFiles.sample(119, ByteOrder.BIG_ENDIAN, 50_000)));
    List<Row> rows =
        table
            .select(functions.col("l"), functions.spark_partition_id())
            .na()
            .drop()
            .collectAsList();
    assertThat(rows.stream().map(row -> (int) row.getLong(0)).toList())
        .isEqualTo(IntStream.range(0, 50_000).boxed().toList());
    assertThat(rows.get(49_999).getInt(1)).isPositive();
  }

  @Test
  void refusesTruncatedAndForeignFiles() {
    byte[] whole = DtaFiles.sample(114, ByteOrder.LITTLE_ENDIAN, 20);
    assertThatThrownBy(
            () -> read(write(folder.resolve("cut.dta"), Arrays.copyOf(whole, whole.length - 200))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
    assertThatThrownBy(() -> read(write(folder.resolve("text.dta"), "a,b\n1,2\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a Stata file");
  }

  @Test
  void mutatedFilesGiveAResultOrOurError() {
    Random random = new Random(6);
    int refused = 0;
    for (int trial = 0; trial < 6_000; trial++) {
      byte[] file = DtaFiles.sample(RELEASES[trial % RELEASES.length], ORDERS.get(trial % 2), 2);
      byte[] mutated = Reading.mutate(file, random);
      try {
        Failures.unwrapping(
            () -> {
              try {
                return values(mutated, true);
              } catch (IOException e) {
                throw Source.unreadable("a.dta", e);
              }
            });
      } catch (InputException ours) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1_000, 5_900);
  }

  /** The names, then the observations, without Spark. */
  private static List<List<Object>> values(byte[] file, boolean labelled) throws IOException {
    DtaLayout layout = DtaLayout.read(new ByteArrayInputStream(file), "a.dta", Encoding.USUAL);
    List<DtaVariable> variables = layout.variables(labelled);
    List<List<Object>> rows = new ArrayList<>();
    rows.add(variables.stream().<Object>map(DtaVariable::name).toList());
    for (long i = 0; i < layout.observations(); i++) {
      int from = (int) (layout.dataStart() + i * layout.width());
      byte[] observation = Arrays.copyOfRange(file, from, from + layout.width());
      rows.add(
          variables.stream()
              .map(variable -> variable.value(observation, variable.type()))
              .toList());
    }
    return rows;
  }
}
