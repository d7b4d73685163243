package org.haloreg.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
  @TempDir Path folder;

  @Test
  void leavesTheOldFileWhenWritingFails() {
    Path out = write(folder.resolve("out.csv"), "old");
    Dataset<Row> stray = read(write(folder.resolve("in.csv"), "i,x\n1,1.5\n2,1.2O\n"));
    assertThatThrownBy(() -> Outputs.writeTable(out.toString(), stray))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("1.2O");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.csv", "out.csv");
    Outputs.writeText(out.toString(), "new");
    assertThat(out).hasContent("new");
  }

  @Test
  void keepsTextAsText() {
    Path out = folder.resolve("out.csv");
    Outputs.writeTable(
        out.toString(),
        TestSpark.get()
            .sql(
                "SELECT '=1+1' AS `a,b`, '-1' AS id, 'NA' AS iso, 'x\"y' AS q, -0.1D AS x, NULL AS no"));
    assertThat(out).hasContent("\"a,b\",id,iso,q,x,no\n'=1+1,-1,\"NA\",\"x\"\"y\",-0.1,\n");
  }

  @Test
  void refusesAnInputUnderAnyName() throws IOException {
    Path input = write(folder.resolve("in.xlsx"), "");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), input);
    for (String out :
        List.of(
            input.toString(), link.toString(), folder + "/./in.xlsx", input.toUri().toString())) {
      assertThatThrownBy(() -> Outputs.requireNotInput(out, List.of("table:t", input + "#sheet")))
          .hasMessageContaining("would change the input");
    }
    assertThatThrownBy(
            () -> Outputs.requireNotInput(folder + "/new.csv", List.of(folder.toString())))
        .isInstanceOf(InputException.class);
    Outputs.requireNotInput(folder + "/new.csv", List.of(input.toString()));
  }

  @Test
  void saysWhyAPlaceCannotBeWritten() {
    assertThatThrownBy(() -> Outputs.writeText(folder + "/no/out.txt", ""))
        .hasMessageContaining("there is no folder");
    assertThatThrownBy(() -> Outputs.writeText(folder.toString(), ""))
        .hasMessageContaining("is a folder");
  }
}
