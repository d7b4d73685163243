package org.haloreg.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.weights.Fixtures.ids;
import static org.haloreg.internal.weights.Fixtures.neighbours;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.junit.jupiter.api.Test;

/** Expected values come from comparing all pairs, with the haversine formula on the globe. */
class PointsTest {
  private static final int N = 300;
  private final double[] lat = new Random(1).doubles(N, -90, 90).toArray();
  private final double[] lon = new Random(2).doubles(N, -180, 180).toArray();

  private double haversine(int i, int j) {
    double north = Math.sin(Math.toRadians(lat[i] - lat[j]) / 2);
    double east = Math.sin(Math.toRadians(lon[i] - lon[j]) / 2);
    double cosines = Math.cos(Math.toRadians(lat[i])) * Math.cos(Math.toRadians(lat[j]));
    return 2 * 6371 * Math.asin(Math.sqrt(north * north + cosines * east * east));
  }

  @Test
  void nearestOnTheWholeGlobe() {
    Weights weights = Points.onGlobe(ids(N), lat, lon).nearest(6);
    for (int i = 0; i < N; i++) {
      int unit = i;
      assertThat(neighbours(weights, i))
          .containsExactlyInAnyOrderElementsOf(
              others(N, i, Comparator.comparing(j -> haversine(unit, j))).subList(0, 6));
    }
    assertThat(weights.notes()).isEmpty();
  }

  @Test
  void bandAndInverseDistanceOnTheWholeGlobe() {
    Points points = Points.onGlobe(ids(N), lat, lon);
    for (double cutoff : new double[] {900, 15_000, Double.POSITIVE_INFINITY}) {
      double[][] band = points.band(cutoff, 0).matrix().toDense();
      double[][] inverse = points.band(cutoff, 2).matrix().toDense();
      double worst = 0;
      for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
          double d = haversine(i, j);
          double linked = i != j && d <= cutoff ? 1 : 0;
          worst =
              Math.max(
                  worst, Math.abs(band[i][j] - linked) + Math.abs(inverse[i][j] * d * d - linked));
        }
      }
      assertThat(worst).isLessThan(1e-10);
    }
  }

  /** Tenths are not exact in binary, so rounding alone would break these ties. */
  @Test
  void tiesOnAGridGoToTheSmallerIds() {
    int side = 12;
    int n = side * side;
    double[] x = IntStream.range(0, n).mapToDouble(i -> 500 + 0.1 * (i % side)).toArray();
    double[] y = IntStream.range(0, n).mapToDouble(i -> 0.1 * Math.floorDiv(i, side)).toArray();
    Points points = Points.onPlane(ids(n), x, y);
    Weights weights = points.nearest(6);
    for (int i = 0; i < n; i++) {
      int unit = i;
      Comparator<Integer> bySteps =
          Comparator.comparing(
              j ->
                  Math.pow(j % side - unit % side, 2)
                      + Math.pow(Math.floorDiv(j, side) - Math.floorDiv(unit, side), 2));
      assertThat(neighbours(weights, i))
          .containsExactlyInAnyOrderElementsOf(others(n, i, bySteps).subList(0, 6));
    }
    assertThat(weights.notes()).singleElement().asString().contains("smaller ids");
    assertThat(points.band(0.1, 0).matrix().entries()).isEqualTo(4 * side * (side - 1));
  }

  @Test
  void polesAndTheDateLineAreNoSpecialCases() {
    Points points =
        Points.onGlobe(ids(4), new double[] {0, 0, 90, 90}, new double[] {179.5, -179.5, 10, -100});
    Weights band = points.band(112, 0);
    assertThat(neighbours(band, 0)).containsExactly(1);
    assertThat(neighbours(band, 2)).containsExactly(3);
    assertThatThrownBy(() -> points.band(112, 1))
        .hasMessageContaining("Units 2 and 3 lie at the same place");
    Points two = Points.onGlobe(ids(2), new double[] {0, 0}, new double[] {359.5, 0.5});
    assertThat(1 / two.band(200, 1).matrix().get(0, 1))
        .isCloseTo(6371 * Math.PI / 180, within(1e-9));
  }

  @Test
  void unitsAtOnePlaceAreNotTheirOwnNeighbours() {
    Weights weights = Points.onPlane(ids(40), new double[40], new double[40]).nearest(2);
    assertThat(neighbours(weights, 0)).containsExactly(1, 2);
    assertThat(neighbours(weights, 39)).containsExactly(0, 1);
  }

  @Test
  void refusesWhatCannotBeBuilt() {
    Points line = Points.onPlane(ids(3), new double[] {0, 2, 7}, new double[3]);
    assertThatThrownBy(() -> line.nearest(3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("more than 3 units");
    assertThatThrownBy(() -> line.band(1, 0)).hasMessageContaining("from 5.0000");
    assertThatThrownBy(() -> Points.onGlobe(ids(N), lon, lat)).hasMessageContaining("swapped");
  }

  private static List<Integer> others(int n, int unit, Comparator<Integer> order) {
    return IntStream.range(0, n).filter(j -> j != unit).boxed().sorted(order).toList();
  }
}
