package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.haloreg.testing.Observations;
import org.junit.jupiter.api.Test;

/** Against the statistics in closed form. */
class HypothesesTest {
  @Test
  void linearNonlinearAndJointRestrictions() {
    RegressionResult fit =
        Regression.of("y ~ x1 + p1 | sector").fit(Observations.panel(5, 30, 0, 0).table(1));
    double a = fit.coefficient("x1").estimate();
    double b = fit.coefficient("p1").estimate();
    double[][] v = fit.vcov();
    close(
        fit.test("x1 + p1 = 0.5"), 1, Math.pow(a + b - 0.5, 2) / (v[0][0] + 2 * v[0][1] + v[1][1]));
    double ratio = a / b;
    close(
        fit.test("x1 / p1 = -1"),
        1,
        Math.pow((ratio + 1) * b, 2) / (v[0][0] - 2 * ratio * v[0][1] + ratio * ratio * v[1][1]));
    close(
        fit.test("x1", "p1", "x1 = p1"),
        2,
        (a * a * v[1][1] - 2 * a * b * v[0][1] + b * b * v[0][0])
            / (v[0][0] * v[1][1] - v[0][1] * v[0][1]));
    assertThat(fit.test("p1").pValue())
        .isCloseTo(fit.coefficient("p1").pValue(), withinPercentage(1e-5));
    assertThatThrownBy(() -> fit.test("x1 = 0", "x1 = 1"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("contradict");
  }

  private static void close(WaldTest test, int df, double chi2) {
    assertThat(test.df()).isEqualTo(df);
    assertThat(test.chi2()).isCloseTo(chi2, withinPercentage(1e-7));
  }
}
