package org.haloreg.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.diagnostics.Covariogram.Bin;
import org.junit.jupiter.api.Test;

class AutoCutoffTest {
  private static AutoCutoff choose(double... covariances) {
    List<Bin> bins =
        IntStream.range(0, covariances.length)
            .mapToObj(b -> new Bin(10.0 * b, 10.0 * (b + 1), 100, covariances[b]))
            .toList();
    return AutoCutoff.of(new Covariogram(bins, 1, 0), distance -> distance + " km");
  }

  @Test
  void takesTheFirstFallToZero() {
    assertThat(choose(0.5, 0.2, 0, 0.1, -0.1).cutoff()).isEqualTo(20);
  }

  @Test
  void looksPastANegativeStartAndSaysSo() {
    AutoCutoff choice = choose(-0.1, 0.3, 0.2, -0.1);
    assertThat(choice.cutoff()).isEqualTo(30);
    assertThat(choice.explanation()).contains("not positively correlated");
  }

  @Test
  void warnsOfACrossingThatOneBinCaused() {
    AutoCutoff early = choose(0.3, -0.01, 0.4, 0.4, 0.1, -0.1);
    assertThat(early.warning(60)).get().asString().contains("too short", "auto,40,80");
    assertThat(early.warning(20)).isEmpty();
    assertThat(choose(0.9, 0.8, -0.01, 0.4, 0.4).warning(60)).isEmpty();
    assertThat(choose(0.01, -0.01, 0.1, 0.1).warning(60)).isEmpty();
  }

  @Test
  void linksNobodyWithoutCorrelation() {
    assertThat(choose(-0.1, 0, -0.2).cutoff()).isZero();
  }

  @Test
  void refusesWithoutACrossingOrWithoutPairs() {
    assertThatThrownBy(() -> choose(0.5, 0.4, 0.3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("still correlated at a distance of 30 km");
    assertThatThrownBy(() -> choose(0.5)).hasMessageContaining("too few");
  }

  @Test
  void measuresASampleAcrossTheDateLine() {
    Ground earth = new Ground("lat", "lon", 6371);
    Map<String, double[]> columns =
        Map.of("lat", new double[] {0, 0.5, 0}, "lon", new double[] {179, 180, -178});
    Block rows = new Block(new long[3], new double[0][], columns, Map.of());
    assertThat(earth.diameter(Outline.of(earth.points(rows))))
        .isCloseTo(6371 * Math.toRadians(3), withinPercentage(1e-8));
  }
}
