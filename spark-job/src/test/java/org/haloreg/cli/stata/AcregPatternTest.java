package org.haloreg.cli.stata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.cli.stata.Towns.Town;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** acreg's options against the double sum over all pairs of rows, written out. */
class AcregPatternTest {
  private static final String PANEL = "acreg y x, id(id) time(year) ";

  /** The standard error of the slope of y on x. */
  private static double expected(
      List<Town> rows, ToDoubleFunction<Town> w, ToDoubleBiFunction<Town, Town> s) {
    double total = rows.stream().mapToDouble(w).sum();
    double x = rows.stream().mapToDouble(i -> w.applyAsDouble(i) * i.x()).sum() / total;
    double y = rows.stream().mapToDouble(i -> w.applyAsDouble(i) * i.y()).sum() / total;
    double xx =
        rows.stream().mapToDouble(i -> w.applyAsDouble(i) * (i.x() - x) * (i.x() - x)).sum();
    double slope =
        rows.stream().mapToDouble(i -> w.applyAsDouble(i) * (i.x() - x) * i.y()).sum() / xx;
    ToDoubleFunction<Town> score =
        i -> w.applyAsDouble(i) * (i.x() - x) * (i.y() - y - slope * (i.x() - x));
    double meat = 0;
    for (Town i : rows) {
      for (Town j : rows) {
        meat += s.applyAsDouble(i, j) * score.applyAsDouble(i) * score.applyAsDouble(j);
      }
    }
    return Math.sqrt(meat) / xx;
  }

  private static void check(String command, ToDoubleBiFunction<Town, Town> s) {
    check(Towns.stata(), command, expected(Towns.ROWS, town -> 1, s));
  }

  private static void check(Stata stata, String command, double expected) {
    assertThat(Runs.cell(Runs.last(stata, command), "x", "std_error"))
        .isCloseTo(expected, withinPercentage(1e-8));
  }

  private static double gap(Town i, Town j) {
    return Math.abs(i.year() - j.year());
  }

  private static double decay(double distance, double cutoff) {
    return Math.max(0, 1 - distance / cutoff);
  }

  private static int[] firstLinks(int place) {
    return Towns.find(10 * place + 5, 2000).orElseThrow().links();
  }

  /** Up to two, over the links of the first period. */
  private static double hops(Town i, Town j) {
    int[] links = firstLinks(Towns.place(i));
    boolean shared =
        IntStream.range(0, Towns.UNITS)
            .anyMatch(via -> links[via] * firstLinks(via)[Towns.place(j)] == 1);
    return links[Towns.place(j)] == 1 ? 1 : shared ? 2 : Double.POSITIVE_INFINITY;
  }

  @Test
  void oneHopReadsEachPeriodsLinks() {
    check(
        PANEL + "network links_mat(link*) lagcutoff(2) hac",
        (i, j) ->
            i.id() == j.id()
                ? decay(gap(i, j), 3)
                : gap(i, j) == 0 ? i.links()[Towns.place(j)] : 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 2.5})
  void longerPathsReadTheFirstPeriodsLinks(double cutoff) {
    check(
        PANEL + "network links_mat(link1-link9) bartlett dist(" + cutoff + ")",
        (i, j) -> gap(i, j) > 0 ? 0 : i.id() == j.id() ? 1 : decay(hops(i, j), cutoff));
  }

  @Test
  void ownDistancesLinkNeighboursAcrossPeriods() {
    check(
        PANEL + "spatial dist_mat(km?) distcutoff(3) bartlett lag(4) lagdistcutoff(1)",
        (i, j) ->
            i.id() == j.id() ? 1 : gap(i, j) <= 1 ? decay(i.distances()[Towns.place(j)], 3) : 0);
  }

  @Test
  void weightsAreTakenInTheOrderOfTheSelectedRows() {
    List<Town> rows = Towns.ROWS.stream().filter(town -> town.year() == 2001).toList();
    check(
        Towns.stata(),
        IntStream.rangeClosed(1, Towns.UNITS)
                .mapToObj(at -> "gen w" + at + " = exp(-km" + at + ")\n")
                .collect(Collectors.joining())
            + "sort id\nacreg y x [pw=count] if year == 2001, weights(w1-w9)",
        expected(rows, Town::count, (i, j) -> Math.exp(-i.distances()[Towns.place(j)])));
  }

  @Test
  void copiesOfFrequencyWeightsAreIndependentUnlessSomethingLinksThem() {
    check(
        Towns.stata(),
        "acreg y x [fw=count]",
        expected(Towns.ROWS, Town::count, (i, j) -> i.equals(j) ? 1.0 / i.count() : 0));
    check(
        Towns.stata(),
        "acreg y x [fw=count], cluster(id group)",
        expected(
            Towns.ROWS, Town::count, (i, j) -> i.id() == j.id() || i.group() == j.group() ? 1 : 0));
  }

  @Test
  void aMatrixNamesRowsOfTheDataWhateverIfSelects() {
    Dataset<Row> chain =
        TestSpark.get().sql("SELECT id AS `from`, id + 1 AS `to` FROM range(1, 36)");
    check(
        Towns.stata().matrix("A", chain),
        "acreg y x if group < 3, network links_mat(A)",
        expected(
            Towns.ROWS.stream().filter(town -> town.group() < 3).toList(),
            town -> 1,
            (i, j) -> Math.abs(Towns.ROWS.indexOf(i) - Towns.ROWS.indexOf(j)) <= 1 ? 1 : 0));
  }

  @Test
  void storedWeightsAndDistancesGiveTheSameErrors() {
    String model = "acreg y x if group > 1, ";
    List<JsonNode> fits =
        Runs.all(
            Towns.stata(),
            model + "spatial lat(km1) lon(km2) dist(300) bartlett storeweights storedistances",
            model + "weights(weightsmat)",
            model + "spatial dist_mat(distancesmat) dist(300) bartlett");
    for (JsonNode fit : fits.subList(1, 3)) {
      assertThat(Runs.cell(fit, "x", "std_error"))
          .isCloseTo(Runs.cell(fits.get(0), "x", "std_error"), withinPercentage(1e-8));
    }
  }

  @Test
  void unitsThatMoveGetAWarning() {
    List<JsonNode> fits =
        Runs.all(
            Towns.stata(),
            PANEL + "spatial lat(km1) lon(km2) dist(300)",
            PANEL + "spatial lat(km1) lon(count) dist(300)");
    assertThat(fits.get(0).path("warnings").toString()).doesNotContain("change their coordinates");
    assertThat(fits.get(1).path("warnings").toString()).contains("change their coordinates");
  }

  /**
   * Hsiang's S is the sum of a spatial and a serial part, also where a panel has several places.
   */
  @Test
  void hsiangWeightsRowsOfOneUnitAndPeriodByTheirDistance() {
    check(
        "gen one = 1\ngen equator = 0\nols_spatial_HAC y x one, lat(equator) lon(km1) t(year) p(group) dist(400) lag(2) bartlett",
        (i, j) ->
            gap(i, j) == 0
                ? decay(111 * Math.abs(i.distances()[0] - j.distances()[0]), 400)
                : i.group() == j.group() ? decay(gap(i, j), 3) : 0);
  }

  @Test
  void correctR2IsThatOfTheModelWithDummies() {
    List<JsonNode> fits =
        Runs.all(
            Towns.stata(),
            "acreg y x i.id i.year",
            "acreg y x, pfe1(id) pfe2(year) correctr2 dropsingletons");
    assertThat(Runs.stat(fits.get(1), "r2")).isCloseTo(Runs.stat(fits.get(0), "r2"), within(1e-12));
    assertThat(Runs.cell(fits.get(1), "x", "std_error"))
        .isCloseTo(Runs.cell(fits.get(0), "x", "std_error"), within(1e-12));
  }
}
