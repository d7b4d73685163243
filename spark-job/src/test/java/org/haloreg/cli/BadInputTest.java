package org.haloreg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong input ends in status 2 and one message that names the cause. */
class BadInputTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws IOException {
    StringBuilder data =
        new StringBuilder("id,year,lat,lon,y,income,z,signed,endless,one,empty,firm\n");
    for (int i = 0; i < 24; i++) {
      data.append(
          "%d,%d,%s,%s,%s,%s,%s,%d,%s,1,,%d\n"
              .formatted(
                  i / 2,
                  i % 2,
                  40 + 0.1 * Math.floorDiv(i, 2),
                  -100 - 0.1 * Math.floorDiv(i, 2),
                  Math.sin(i),
                  Math.cos(i * i),
                  Math.sin(7 * i),
                  i - 3,
                  i == 5 ? "Inf" : "" + i,
                  (i + 1) / 2));
    }
    Files.writeString(folder.resolve("data.csv"), data);
    Files.writeString(folder.resolve("strangers.csv"), "from,to\na,b\nb,c\n");
    Files.writeString(folder.resolve("ragged.csv"), "0,1,0,1\n1,0,1\n0,1,0,1\n1,0,1,0\n");
    Files.writeString(folder.resolve("oblong.csv"), "0,1,0,1,1\n1,0,1,0,0\n0,1,0,1,1\n");
    Files.writeString(folder.resolve("small.csv"), "0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n");
  }

  private static Run fit(String arguments) {
    return Run.line(("fit @data.csv --quiet " + arguments).replace("@", folder + "/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
          'y ~ incme' => 'income'
          'y ~ income + + )' => ^
          'y income' => needs a ~
          'y ~ income' --lat lat --lon lon --cutoff -5 => negative
          'y ~ income' --lat lat --lon lon => need --cutoff
          'y ~ income' --lat lat --cutoff 5 => --lon
          'y ~ income' --lat lon --lon lat --cutoff 5 => swapped
          'y ~ income' --lat lat --lon lon --cutoff 500 --max-pairs 3 => --max-pairs
          'y ~ income' --lat lat --lon lon --cutoff 5 --kernel bartlet => bartlett
          'y ~ income' --cutof 2 => --cutoff
          'y ~ income' --weights signed => cannot be negative
          'y ~ income' --weights lat --weight-type frequency => fractions
          'y ~ income' --where 'id > 99' => No rows are left
          'y ~ empty' => No rows are left
          'y ~ endless' => infinite
          'y ~ log(signed)' => log(signed)
          'y ~ income | id + firm' => absorbed
          'y ~ 1 | income + lat ~ z' => instrument
          'y ~ income' --cluster one => cluster
          'y ~ income' --unit id --network @strangers.csv => ids do not match
          'y ~ income' --unit id --network @ragged.csv => ragged.csv
          'y ~ income' --unit id --distances @oblong.csv --cutoff 1 => oblong.csv
          'y ~ income' --unit id --pattern @small.csv => has 4 rows, but there are 12 units
          'y ~ income' --network @absent.csv => absent.csv
          'y ~ income' --out @data.csv => data.csv
          'y ~ income' --test 'z = 0' => 'z'
          """)
  void isRefused(String arguments, String cause) {
    Run run = fit(arguments);
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .startsWith("haloreg: ")
        .contains(cause)
        .doesNotContain("Exception", "\tat ");
  }

  @Test
  void aNegativeVarianceGivesNoStandardErrorUntilItIsRepaired() throws IOException {
    StringBuilder line = new StringBuilder("y,east,north\n");
    for (int i = 0; i < 20; i++) {
      line.append(i % 2).append(',').append(i).append(",0\n");
    }
    Files.writeString(folder.resolve("line.csv"), line);
    String command =
        "fit "
            + folder.resolve("line.csv")
            + " 'y ~ 1' --x east --y north --cutoff 1 --kernel uniform --format json";
    // Residuals alternate between ±1/2, so the meat is (20 - 2 × 19) / 4, and the bread 1/20.
    Run warned = Run.line(command).succeeded();
    assertThat(warned.json().at("/vcov/0/0").asDouble()).isCloseTo(-4.5 / 400, within(1e-15));
    assertThat(warned.json().at("/coefficients/0/std_error").isNull()).isTrue();
    assertThat(warned.err()).contains("negative", "--psd repair");
    Run repaired = Run.line(command + " --psd repair").succeeded();
    assertThat(repaired.json().at("/coefficients/0/std_error").asDouble()).isPositive();
    assertThat(repaired.err()).contains("repaired");
  }
}
