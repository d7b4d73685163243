package org.haloreg.internal.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Conley;
import org.haloreg.Covariance;
import org.haloreg.Family;
import org.haloreg.InputException;
import org.haloreg.Intercept;
import org.haloreg.Kernel;
import org.haloreg.Network;
import org.haloreg.Regression;
import org.haloreg.RegressionResult;
import org.haloreg.TimeKernel;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.estimate.Estimate;
import org.haloreg.internal.estimate.LinearFit;
import org.haloreg.internal.estimate.ModelSpec;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.pass.Lease;
import org.haloreg.testing.Observations;
import org.haloreg.testing.Oracle;
import org.haloreg.testing.Oracle.Pairwise;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** Networks, distances and patterns, against Floyd and Warshall's paths and the dense oracle. */
class NetworkTest {
  private static final int UNITS = 40;

  /** Those from {@link #UNITS} on are outside the sample. */
  private static final int NODES = 48;

  private final Random random = new Random(31);
  private final Observations data = Observations.panel(31, UNITS, 0, 0);
  private final Oracle oracle = Oracle.ols(data, List.of("x1", "x2"), "year");

  /** With repeated edges and loops; unit 0 is isolated. */
  private final Observations edges =
      new Observations(70)
          .put("from", i -> 1 + random.nextInt(NODES - 1))
          .put("to", i -> 1 + random.nextInt(NODES - 1));

  private RegressionResult fit(Covariance covariance) {
    return Regression.of("y ~ x1 + x2 | year")
        .withPanel("id", "year")
        .withCovariance(covariance)
        .fit(data.table(2));
  }

  private Pairwise hops(IntPredicate usesEdge, boolean directed) {
    double[][] hops = new double[NODES][NODES];
    Arrays.stream(hops).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
    for (int e = 0; e < edges.size(); e++) {
      int from = (int) edges.number("from", e);
      int to = (int) edges.number("to", e);
      if (usesEdge.test(e)) {
        hops[from][to] = 1;
        hops[to][from] = directed ? hops[to][from] : 1;
      }
    }
    for (int via = 0; via < NODES; via++) {
      for (double[] row : hops) {
        for (int to = 0; to < NODES; to++) {
          row[to] = Math.min(row[to], row[via] + hops[via][to]);
        }
      }
    }
    return (i, j) -> hops[(int) data.number("id", i)][(int) data.number("id", j)];
  }

  private Pairwise pattern(
      Pairwise distance, double cutoff, Kernel kernel, double lag, double neighborLag) {
    return Oracle.conley(
        data, "id", "year", distance, cutoff, kernel, lag, neighborLag, TimeKernel.BARTLETT);
  }

  @Test
  void hopsDecayDirectionAndOutsiders() {
    Network network = Network.of(edges.table(2));
    RegressionResult fit = fit(network);
    oracle.check(fit, pattern(hops(e -> true, false), 1, Kernel.UNIFORM, 0, 0));
    assertThat(fit.summary()).contains("no neighbours", "Paths pass through them");
    RegressionResult far =
        fit.withCovariance(
            network.withHops(3).withKernel(Kernel.BARTLETT).withLag(2).withNeighborLag(1));
    oracle.check(far, pattern(hops(e -> true, false), 3, Kernel.BARTLETT, 2, 1));
    oracle.check(
        fit.withCovariance(network.withHops(4).directed()),
        pattern(hops(e -> true, true), 4, Kernel.UNIFORM, 0, 0));
    IntPredicate inSample = e -> Math.max(edges.number("from", e), edges.number("to", e)) < UNITS;
    oracle.check(
        fit.withCovariance(network.withHops(2).withSamplePaths()),
        pattern(hops(inSample, false), 2, Kernel.UNIFORM, 0, 0));
    Dataset<Row> stored =
        TestSpark.get().createDataFrame(far.distances().collectAsList(), far.distances().schema());
    Oracle.assertClose(
        fit.withCovariance(Conley.distances(stored).withCutoff(3).withLag(2).withNeighborLag(1))
            .vcov(),
        far.vcov());
  }

  @Test
  void linksThatChangeByPeriod() {
    edges.put("time", e -> 2000 + e % 3);
    List<Pairwise> byYear =
        List.of(
            hops(e -> e % 3 == 0, false),
            hops(e -> e % 3 == 1, false),
            hops(e -> e % 3 == 2, false),
            hops(e -> false, false));
    Pairwise distance =
        (i, j) -> byYear.get(Math.min(3, (int) data.number("year", i) - 2000)).at(i, j);
    RegressionResult fit = fit(Network.of(edges.table(1)).withHops(2).withLag(1));
    oracle.check(fit, pattern(distance, 2, Kernel.UNIFORM, 1, 0));
    assertThat(fit.summary()).contains("no pairs in these periods: 2005");
  }

  @Test
  void aGraphTooLargeForOneTaskIsExpandedHopByHop() {
    PairGraph graph = new PairGraph(PairSource.of(edges.table(2)), EdgeMeaning.LINKS, true, 1_000);
    Window none = new Window(0, TimeKernel.BARTLETT);
    Neighborhood dependence =
        new Neighborhood(
            new GraphNeighbors(graph), List.of(3.0), Kernel.ASKEY, none, none, PairLimit.GRAPH);
    SampleSpec sample =
        new SampleSpec(
            Formula.parse("y ~ x1 + x2 | year"),
            new SampleSpec.Panel("id", "year", null, null),
            null,
            List.of(),
            List.of());
    try (Lease lease = new Lease()) {
      Estimate estimate =
          LinearFit.of(
                  data.table(2),
                  new ModelSpec(sample, false, Intercept.NONE, 1, Family.GAUSSIAN, null),
                  lease)
              .estimate();
      double[][] vcov =
          estimate
              .bread()
              .covariance(CovarianceSpec.usual(dependence).meat(estimate.scores()).matrix());
      Oracle.assertClose(
          vcov, oracle.sandwich(1, pattern(hops(e -> true, false), 3, Kernel.ASKEY, 0, 0)));
    }
  }

  @Test
  void distancesAsAMatrixAndAPatternOfRows() {
    Observations matrix = new Observations(UNITS).put("id", i -> i);
    for (int j = 0; j < UNITS; j++) {
      int column = j;
      matrix.put(
          Integer.toString(j), i -> (double) Math.abs(i / 2 - column / 2) + (i > column ? 0.5 : 0));
    }
    RegressionResult fit = fit(Conley.distances(matrix.table(2)).withCutoff(3));
    oracle.check(
        fit,
        pattern(
            (i, j) -> matrix.number(data.cell("id", j).toString(), (int) data.number("id", i)),
            3,
            Kernel.BARTLETT,
            0,
            0));

    int n = data.size();
    Pairwise band = (i, j) -> i == j ? 2 : j == i + 1 ? -0.3 : 0;
    Observations pairs =
        new Observations(2 * n - 1)
            .put("from_row", e -> 1 + e / 2)
            .put("to_row", e -> 1 + (e + 1) / 2)
            .put("weight", e -> band.at(e / 2, (e + 1) / 2));
    RegressionResult given = fit.withCovariance(Covariance.pattern(pairs.table(2)));
    oracle.check(given, band);
    assertThat(given.warnings()).singleElement().asString().contains("not symmetric");
  }

  @Test
  void whatCannotBeRightIsRefused() {
    RegressionResult fit = fit(Covariance.iid());
    Observations foreign = new Observations(2).put("from", i -> "a" + i).put("to", i -> "b");
    assertThatThrownBy(() -> fit.withCovariance(Network.of(foreign.table(1))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("ids do not match", "a0");
    Observations star = new Observations(UNITS).put("from", i -> i).put("to", i -> 0);
    assertThatThrownBy(
            () -> fit.withCovariance(Network.of(star.table(1)).withHops(2).withMaxPairs(1_000)))
        .hasMessageContainingAll("largest hub has 39 links", "--max-pairs");
    Observations twice =
        new Observations(2).put("from", i -> 1).put("to", i -> 2).put("distance", i -> 1.0 + i);
    assertThatThrownBy(() -> fit.withCovariance(Conley.distances(twice.table(1)).withCutoff(5)))
        .hasMessageContaining("twice");
    assertThatThrownBy(
            () ->
                Regression.of("y ~ x1")
                    .withCovariance(Network.of(star.table(1)))
                    .fit(data.table(1)))
        .hasMessageContaining("needs --unit");
  }
}
