package org.haloreg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchTest {
  private static final String TURNOUT = "fit examples/elect80.csv 'pc_turnout ~ pc_college'";

  @TempDir Path folder;

  private Run batch(String lines, String options) throws IOException {
    return Run.line(
        "batch " + Files.writeString(folder.resolve("models.txt"), lines) + " " + options);
  }

  @Test
  void aLineThatFailsKeepsItsPlaceAndTheOthersRun() throws IOException {
    Run run =
        batch(
            "# Turnout\n"
                + TURNOUT
                + "\n\n"
                + TURNOUT
                + " --cluster county\n"
                + TURNOUT
                + " \\\n --where \"state <> '01'\" # Not Alabama\n",
            "--format json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("line 4");
    JsonNode models = run.json();
    assertThat(models).hasSize(3);
    assertThat(models.at("/0/n").asInt()).isEqualTo(3107);
    assertThat(models.at("/1/error").asText()).contains("county");
    assertThat(models.at("/2/n").asInt()).isEqualTo(3107 - 67);
  }

  @Test
  void modelsStandSideBySideInTheFormatOfTheFile() throws IOException {
    Path table = folder.resolve("table.md");
    Run run = batch(TURNOUT + "\n" + TURNOUT + " --cluster state\n", "--out " + table).succeeded();
    assertThat(run.out()).isEmpty();
    assertThat(Files.readString(table)).contains("(1)", "(2)", "3107", "state");
  }

  @Test
  void aSpatialHacSummaryShowsThreeKindsOfErrorAndThePairs() throws IOException {
    StringBuilder data = new StringBuilder("id,t,east,north,x,y\n");
    for (int i = 0; i < 60; i++) {
      data.append(
          "%d,%d,%d,0,%s,%s\n".formatted(i / 3, i % 3, i / 3, Math.sin(i * i), Math.cos(i)));
    }
    Path file = Files.writeString(folder.resolve("panel.csv"), data);
    Run run =
        Run.line(
                "fit "
                    + file
                    + " 'y ~ x | id' --unit id --time t --x east --y north --cutoff 1.5 --lag 2")
            .succeeded();

    assertThat(run.out()).containsPattern("iid +spatial +spatial_hac").contains("pairs = 57");
  }

  @Test
  void helpTeachesByExampleWithoutStartingWork() {
    for (Command command : Cli.COMMANDS) {
      assertThat(Run.of(command.name(), "--help").succeeded().out())
          .contains("  haloreg " + command.name() + " ");
    }
  }
}
