package org.haloreg.cli.stata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.haloreg.InputException;
import org.haloreg.cli.Cli;
import org.haloreg.cli.Words;
import org.haloreg.cli.stata.Towns.Town;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.report.JsonReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Stata's language by the rules of its User's Guide, against the same done by hand on the rows. */
class LanguageTest {
  private static OLSMultipleLinearRegression ols(
      Predicate<Town> used, Function<Town, double[]> columns) {
    List<Town> rows = Towns.ROWS.stream().filter(used).toList();
    OLSMultipleLinearRegression ols = new OLSMultipleLinearRegression();
    ols.newSampleData(
        rows.stream().mapToDouble(Town::y).toArray(),
        rows.stream().map(columns).toArray(double[][]::new));
    return ols;
  }

  /** Commons Math puts the constant first. */
  private static void assertSame(JsonNode model, OLSMultipleLinearRegression ols) {
    assertThat(Runs.column(model.path("coefficients"), "estimate"))
        .containsExactly(constantLast(ols.estimateRegressionParameters()), within(1e-9));
    assertThat(Runs.column(model.path("coefficients"), "std_error"))
        .containsExactly(
            constantLast(ols.estimateRegressionParametersStandardErrors()), within(1e-9));
  }

  private static double[] constantLast(double[] values) {
    return IntStream.rangeClosed(1, values.length)
        .mapToDouble(j -> values[j % values.length])
        .toArray();
  }

  private static double one(boolean truth) {
    return truth ? 1 : 0;
  }

  @Test
  void factorsAndInteractionsHaveStatasColumnsAndNames() {
    JsonNode model = Runs.last(Towns.stata(), "reg y ib2.gr##c.x c.x#c.x 2001.year");
    assertThat(Runs.terms(model))
        .containsExactly(
            "1.group",
            "3.group",
            "x",
            "1.group#c.x",
            "3.group#c.x",
            "c.x#c.x",
            "2001.year",
            "_cons");
    assertSame(
        model,
        ols(
            town -> true,
            t ->
                new double[] {
                  one(t.group() == 1),
                  one(t.group() == 3),
                  t.x(),
                  one(t.group() == 1) * t.x(),
                  one(t.group() == 3) * t.x(),
                  t.x() * t.x(),
                  one(t.year() == 2001)
                }));
  }

  @Test
  void lagsAreMissingAcrossGapsAndReachRowsThatIfLeavesOut() {
    JsonNode model = Runs.last(Towns.stata().xtset("id,year"), "reg y L.x D.count if year > 2000");
    assertThat(Runs.terms(model)).containsExactly("L.x", "D.count", "_cons");
    assertSame(
        model,
        ols(
            town -> town.year() == 2001 || town.year() == 2002,
            town -> {
              Town before = Towns.find(town.id(), town.year() - 1).orElseThrow();
              return new double[] {before.x(), town.count() - before.count()};
            }));
  }

  static Stream<Arguments> selections() {
    return Stream.of(
        selection("if gappy > .5", t -> t.gappy() == null || t.gappy() > 0.5),
        selection("if gappy > .5 & gappy < .", t -> t.gappy() != null && t.gappy() > 0.5),
        selection("if !missing(gappy, name)", t -> t.gappy() != null && !t.name().isEmpty()),
        selection(
            "if gappy == . | name == \"it's $x\"",
            t -> t.gappy() == null || t.name().startsWith("it")),
        selection(
            "if name != \"north\" & inrange(gappy, .2, .)",
            t -> !t.name().equals("north") && t.gappy() != null && t.gappy() >= 0.2),
        selection(
            "if inlist(year, 2000, 2004) | -count^2 / 2 == -4.5",
            t -> t.year() % 4 == 0 || t.count() == 3),
        selection(
            "if upper(substr(name, 2, .)) == \"ORTH\" | strpos(name, \"'\") == 3",
            t -> !t.name().isEmpty()),
        selection("in 3/20", t -> Towns.ROWS.subList(2, 20).contains(t)),
        selection("in -5/l if group ~= 1", t -> Towns.ROWS.indexOf(t) >= 31 && t.group() != 1));
  }

  private static Arguments selection(String text, Predicate<Town> kept) {
    return Arguments.of(text, kept);
  }

  @ParameterizedTest
  @MethodSource("selections")
  void ifAndInSelectRows(String text, Predicate<Town> kept) {
    Memory memory = new Memory(Towns.table());
    assertThat(
            memory
                .rows(memory.conditions(Statement.parse("keep " + text), List.of()))
                .collectAsList())
        .extracting(row -> row.<Double>getAs("y"))
        .isNotEmpty()
        .containsExactlyElementsOf(Towns.ROWS.stream().filter(kept).map(Town::y).toList());
  }

  @Test
  void aDoFileRuns() {
    JsonNode model =
        Runs.last(
            Towns.stata(),
            """
            * A comment
            set more off
            capture drop square
            gen square = x^2 // another
            egen cell = group(year)
            rename count number
            global controls square /* and */ ///
                numb
            local last 3
            #delimit ;
            quietly eststo first: regress y x $controls
                if cell <= `last', vsquish;
            #delimit cr
            """);
    assertSame(
        model,
        ols(
            town -> town.year() < 2004,
            town -> new double[] {town.x(), town.x() * town.x(), town.count()}));
  }

  @Test
  void laterCommandsFollowARegression() {
    OLSMultipleLinearRegression ols =
        ols(
            town -> true,
            town -> new double[] {town.x(), town.x() * town.x(), one(town.group() == 2)});
    double[] b = ols.estimateRegressionParameters();
    double[][] v =
        Matrices.scaled(ols.estimateRegressionParametersVariance(), ols.estimateErrorVariance());
    double mean = Towns.ROWS.stream().mapToDouble(Town::x).average().orElseThrow();
    double slopeVariance = v[1][1] + 4 * mean * v[1][2] + 4 * mean * mean * v[2][2];
    try (Stata stata = Towns.stata()) {
      JsonNode model =
          JsonReport.of(
              stata
                  .run(
                      List.of(
                          "gen two = group == 2",
                          "reg y c.x##c.x i.two",
                          "test x = c.x#c.x",
                          "margins, dydx(*)",
                          "margins two, at(x=2)",
                          "lincom x + 2*1.two",
                          "predict e, r",
                          "estat ic"))
                  .get(0));
      assertThat(model.at("/tests/0/f").asDouble())
          .isCloseTo(Math.pow(b[1] - b[2], 2) / (v[1][1] + v[2][2] - 2 * v[1][2]), within(1e-8));
      double atTwo = b[0] + 2 * b[1] + 4 * b[2];
      assertThat(Runs.column(model.path("margins"), "estimate"))
          .containsExactly(
              new double[] {b[1] + 2 * b[2] * mean, b[3], atTwo, atTwo + b[3]}, within(1e-9));
      assertThat(model.at("/margins/0/std_error").asDouble())
          .isCloseTo(Math.sqrt(slopeVariance), within(1e-9));
      assertThat(model.at("/combinations/0/std_error").asDouble())
          .isCloseTo(Math.sqrt(v[1][1] + 4 * v[1][3] + 4 * v[3][3]), within(1e-8));
      assertThat(
              stata.data().collectAsList().stream()
                  .mapToDouble(row -> row.<Double>getAs("e"))
                  .toArray())
          .containsExactly(ols.estimateResiduals(), within(1e-9));
      double deviance =
          36 * Math.log(2 * Math.PI * Math.E * ols.calculateResidualSumOfSquares() / 36);
      assertThat(Runs.stat(model, "aic")).isCloseTo(deviance + 8, within(1e-9));
    }
  }

  @Test
  void theEquivalentLineFitsTheSameModel(@TempDir Path folder) throws IOException {
    String file = folder.resolve("towns.csv").toString();
    Outputs.writeTable(file, Towns.table());
    JsonNode stata =
        cli(
            "stata",
            file,
            "--xtset",
            "id,year",
            "xtreg y c.x##c.x [aw=id] if gappy < . | name == \"north\", fe r");
    List<String> words = Words.of(stata.at("/about/equivalent").asText());
    JsonNode fit = cli(words.subList(1, words.size()).toArray(String[]::new));
    assertThat(Runs.column(fit.path("coefficients"), "std_error"))
        .containsExactlyInAnyOrder(Runs.column(stata.path("coefficients"), "std_error"));
  }

  private static JsonNode cli(String... words) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> line =
        Stream.concat(Stream.of(words), Stream.of("--format", "json", "--quiet")).toList();
    assertThat(new Cli(new PrintStream(out, true, UTF_8), System.err).run(line)).isZero();
    return new ObjectMapper().readTree(out.toByteArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          acreg y x, small                              | option small is not available
          regress y x, beta                             | option beta is not available
          regress y x, vce(hc3)                         | vce(hc3) is not available
          xtreg y x, fe sigmamore                       | option sigmamore is not available
          xsmle y x, wmat(W) fast                       | option fast is not available
          ols_spatial_HAC y x, kernel(1)                | option kernel is not available
          xtreg y x                                     | Add fe
          xtreg y x, fe vce(cluster year)               | not nested
          acreg y x, id(id)                             | id() and time() go together
          acreg y x, spatial lat(km1) lon(km2)          | Add distcutoff()
          acreg y x, lat(km1) lon(km2) dist(1)          | needs the option spatial
          acreg y x, network links_mat(link1-link3)     | has 3 variables
          acreg y (x count = gappy)                     | instruments
          acreg y x [aw=count]                          | takes fweight or pweight
          xsmle y x, wmat(V)                            | Add --matrix V=FILE
          xsmle y x, wmat(W) model(sem)                 | needs ematrix()
          xsmle y x, wmat(W) durbin(x)                  | needs model(sdm)
          xsmle y x, wmat(W) fe type(unit)              | Write type(ind)
          xsmle y x, wmat(W) dlag(1)                    | Add fe
          xsmle y x, wmat(W) vce(dkraay 4)              | below the number of periods
          xsmle y x, wmat(W) constraints(1)             | no constraint 1
          regress y g                                   | ambiguous abbreviation
          regress y name                                | write i.name
          regress y i.x                                 | write c.x
          regress y $controls                           | $controls is not defined
          regress y x if year = 2000                    | Write == to compare
          regress y x in 1/99                           | has 36 rows
          reghdfe y x, absorb(id)                       | haloreg fit has this model
          test x                                        | none has been fitted
          """)
  void mistakesAreErrorsThatSayWhatToDo(String command, String message) {
    assertThatThrownBy(() -> Runs.all(Towns.stata().xtset("id,year").matrix("W", "w.csv"), command))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
