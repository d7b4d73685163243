package org.haloreg.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.weights.Fixtures.links;

import java.util.List;
import java.util.Map;
import org.haloreg.IdMatch;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.weights.Weights.Listing;
import org.junit.jupiter.api.Test;

/** Expected values are worked out by hand. */
class WeightsTest {
  private static final SparseMatrix CHAIN =
      SparseMatrix.of(new double[][] {{0, 1, 0}, {2, 0, 3}, {0, 4, 0}});
  private final Weights weights = Weights.of(List.of("1", "2", "10"), CHAIN);

  @Test
  void followsTheOrderOfTheData() {
    assertThat(weights.alignedTo(List.of("10", "1", "2")).matrix().toDense())
        .isEqualTo(new double[][] {{0, 0, 4}, {0, 0, 1}, {3, 2, 0}});
  }

  @Test
  void leadingZerosDoNotPartIdsUnlessTheDataTellThemApart() {
    assertThat(links(weights.alignedTo(List.of("010", "001", "002"))))
        .containsEntry("010>002", 4.0);
    assertThatThrownBy(() -> weights.alignedTo(List.of("1", "2", "010", "0010")))
        .hasMessageContaining("do not match");
  }

  @Test
  void namesIdsThatDoNotMatch() {
    assertThatThrownBy(() -> weights.alignedTo(List.of("1", "2", "7")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "Only in the weights: 1 unit (10)", "Only in the data: 1 unit (7)");
    assertThatThrownBy(() -> weights.alignedTo(List.of("1", "2")))
        .hasMessageContaining("--match subset");
  }

  @Test
  void aSubsetSaysWhatItLeavesOut() {
    Weights subset = weights.matchedTo(List.of("1", "2"), IdMatch.SUBSET);
    assertThat(links(subset)).isEqualTo(Map.of("1>2", 1.0, "2>1", 2.0));
    assertThat(subset.notes()).singleElement().asString().contains("(10)");
  }

  @Test
  void unitsThatAListOfPairsLacksAreIslands() {
    Weights pairs = new Weights(weights.ids(), CHAIN, Listing.LINKED_UNITS, List.of());
    Weights aligned = pairs.alignedTo(List.of("1", "2", "3", "10"));
    assertThat(aligned.islands()).containsExactly("3");
    assertThat(aligned.warnings()).singleElement().asString().contains("1 unit (3)");
    assertThat(Normalizer.apply(aligned, Normalization.ROW).matrix().rowSums())
        .containsExactly(1, 1, 0, 1);
    assertThat(Overview.figures(aligned))
        .containsAllEntriesOf(
            Map.of(
                "links",
                4,
                "islands",
                1,
                "components",
                2,
                "symmetric_links",
                true,
                "symmetric_weights",
                false));
  }

  @Test
  void warnsOfHalfAMatrix() {
    Weights half = weights.withMatrix(SparseMatrix.builder(3).add(0, 1, 1).add(1, 2, 1).build());
    assertThat(half.warnings()).anyMatch(warning -> warning.contains("one-way"));
    assertThat(weights.warnings()).isEmpty();
  }

  @Test
  void positionsFollowTheSortedIds() {
    List<String> units = List.of("100", "9", "20");
    Map<String, Double> expected = Map.of("9>20", 1.0, "20>9", 2.0, "20>100", 3.0, "100>20", 4.0);
    assertThat(links(Weights.positional(CHAIN).alignedTo(units))).isEqualTo(expected);
    assertThat(links(weights.alignedTo(List.of("2", "10", "1")).matchedTo(units, IdMatch.POSITION)))
        .isEqualTo(expected);
    assertThatThrownBy(() -> Weights.positional(CHAIN).alignedTo(List.of("a")))
        .hasMessageContainingAll("3 rows", "1 unit");
  }

  /** The eigenvalues of the chain are 0 and the roots of 1 * 2 + 3 * 4; both largest sums are 5. */
  @Test
  void normalises() {
    assertThat(links(Normalizer.apply(weights, Normalization.ROW))).containsEntry("2>10", 0.6);
    assertThat(links(Normalizer.apply(weights, Normalization.MINMAX))).containsEntry("10>2", 0.8);
    assertThat(Normalizer.apply(weights, Normalization.SPECTRAL).matrix().get(0, 1))
        .isCloseTo(1 / Math.sqrt(14), within(1e-14));
    Weights signed = weights.withMatrix(CHAIN.map((i, j, value) -> value == 3 ? -2 : value));
    assertThatThrownBy(() -> Normalizer.apply(signed, Normalization.ROW))
        .hasMessageContaining("unit 2");
    assertThat(signed.warnings()).singleElement().asString().contains("negative");
  }
}
