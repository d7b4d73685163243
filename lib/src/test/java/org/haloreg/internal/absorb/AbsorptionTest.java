package org.haloreg.internal.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/**
 * Workers who each spend two years at a firm and two at the next, on a chain of firms: as poorly
 * connected as a design can be. The column is effects plus a part that is orthogonal to them all.
 */
class AbsorptionTest {
  private static final double[] ORTHOGONAL = {1, -1, -1, 1};

  private final List<Double> expected = new ArrayList<>();

  private Block chain(int firms) {
    Random random = new Random(firms);
    int rows = 8 * (firms - 1);
    int[] worker = IntStream.range(0, rows).map(i -> i / 4).toArray();
    int[] year = IntStream.range(0, rows).map(i -> i % 4).toArray();
    // Two workers move from each firm to the next, and a last stretch is cut off from the rest.
    int[] firm =
        IntStream.range(0, rows)
            .map(i -> i / 8 + year[i] / 2 + (i / 8 > firms / 2 ? 1 : 0))
            .toArray();
    double[] draws = random.doubles(rows).toArray();
    double[] column = new double[rows];
    for (int i = 0; i < rows; i++) {
      expected.add(draws[i / 8] * ORTHOGONAL[year[i]] * (worker[i] % 2 == 0 ? 1 : -1));
      column[i] = expected.get(i) + draws[worker[i]] + 3 * draws[firm[i]] + year[i];
    }
    return new Block(
        new long[rows],
        new double[][] {column},
        Map.of(),
        Map.of("worker", keys(worker), "firm", keys(firm), "year", keys(year)));
  }

  private static Keys keys(int[] codes) {
    return new Keys(
        new Dictionary(IntStream.of(codes).distinct().sorted().mapToObj(String::valueOf).toList()),
        codes);
  }

  private static Absorption solve(Block block, int iterations, int mostEntries) {
    Layout layout =
        new Layout(
            "worker",
            List.of("firm", "year"),
            List.of(block.keys("firm").dictionary(), block.keys("year").dictionary()));
    Pieces<Block> halves =
        Pieces.generate(TestSpark.get(), 2, half -> block.filter(i -> i / 4 % 2 == half));
    return Absorption.solve(layout, halves, iterations, mostEntries);
  }

  private void check(int firms, int iterations, int mostEntries) {
    Block block = chain(firms);
    assertThat(solve(block, iterations, mostEntries).absorber().apply(block).values()[0])
        .containsExactly(expected.stream().mapToDouble(x -> x).toArray(), within(1e-9));
  }

  @Test
  void aLongChainNeedsFarFewerIterationsThanItHasLinks() {
    check(6_000, 300, Equations.MOST_ENTRIES);
  }

  @Test
  void equationsTooLargeForTheDriverAreSolvedInPasses() {
    check(6, 100, 1);
  }

  @Test
  void aFactorisationCountsTheRedundancyThatPairsOfEffectsDoNotShow() {
    // 78 workers, 41 firms in two sets, and 4 years: moves follow the years exactly.
    assertThat(solve(chain(40), 1, Equations.MOST_ENTRIES).count().rank())
        .isEqualTo(78 + (41 - 2) + (4 - 2));
  }

  @Test
  void noConvergenceIsAnError() {
    assertThatThrownBy(() -> solve(chain(2_000), 5, Equations.MOST_ENTRIES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("did not converge in 5 iterations");
  }
}
