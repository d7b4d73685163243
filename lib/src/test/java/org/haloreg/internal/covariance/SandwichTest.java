package org.haloreg.internal.covariance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.haloreg.internal.estimate.Bread;
import org.haloreg.testing.Oracle;
import org.junit.jupiter.api.Test;

class SandwichTest {
  private static final List<String> TERMS = List.of("a", "b");
  private static final double[][] IDENTITY = {{1, 0}, {0, 1}};

  /** Its eigenvalues are 3 and -1, along (1, 1) and (1, -1). */
  private static final double[][] INDEFINITE = {{1, 2}, {2, 1}};

  @Test
  void anIndefiniteMatrixWithAPositiveDiagonalIsLeftAloneWithAWarning() {
    Sandwich sandwich = Sandwich.of(new Bread(IDENTITY, IDENTITY), INDEFINITE, 1, false, TERMS);
    assertThat(sandwich.vcov()).isDeepEqualTo(INDEFINITE);
    assertThat(sandwich.warnings())
        .singleElement()
        .asString()
        .contains("not positive semi-definite");
  }

  @Test
  void theRepairDropsTheNegativeDirectionInAnyUnits() {
    for (double unit : new double[] {1, 1e9}) {
      Bread bread = new Bread(new double[][] {{1, 0}, {0, unit}}, IDENTITY);
      double[][] vcov = Sandwich.of(bread, INDEFINITE, 1, true, TERMS).vcov();
      Oracle.assertClose(
          new double[][] {{vcov[0][0], vcov[0][1] / unit, vcov[1][1] / unit / unit}},
          new double[][] {{1.5, 1.5, 1.5}});
    }
  }

  @Test
  void aSingularMatrixNeedsNoRepair() {
    double[][] ones = {{1, 1}, {1, 1}};
    assertThat(Sandwich.of(new Bread(IDENTITY, IDENTITY), ones, 1, true, TERMS).warnings())
        .isEmpty();
  }
}
