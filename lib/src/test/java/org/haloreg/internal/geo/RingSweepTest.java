package org.haloreg.internal.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.haloreg.Kernel;
import org.haloreg.TimeKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Several cutoffs in one sweep, against a loop over all pairs of rows for each. */
class RingSweepTest {
  private static final double[] TIMES = {0, 1, 3};
  private static final Window SAME_PERIOD = new Window(0, TimeKernel.BARTLETT);

  private final Random random = new Random(8);

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void matchesAllPairsOnTheSphere(Kernel kernel) {
    double[] latitudes = random.doubles(330, 60, 70).toArray();
    double[] longitudes = random.doubles(330, 170, 190).toArray();
    for (double largest : new double[] {600, 9000}) {
      check(
          kernel,
          cutoff -> new Sphere(cutoff, 6371, 65, 180),
          latitudes,
          longitudes,
          SAME_PERIOD,
          new double[] {200, 0.5, largest, 210, 40, 400});
    }
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void keepsPairsThatLieOnACutoff(Kernel kernel) {
    double[] xs = IntStream.range(0, 400).mapToDouble(i -> i % 17).toArray();
    double[] ys = IntStream.range(0, 400).mapToDouble(i -> i / 17 % 19).toArray();
    check(kernel, Plane::new, xs, ys, SAME_PERIOD, new double[] {5, 1, 2, 13, 10, 100});
  }

  @Test
  void followsAsymmetricDistancesAcrossPeriods() {
    double[] latitudes = random.doubles(300, 40, 60).toArray();
    double[] longitudes = random.doubles(300, 0, 20).toArray();
    for (Kernel kernel : List.of(Kernel.UNIFORM, Kernel.BARTLETT)) {
      for (boolean earlierUnit : new boolean[] {false, true}) {
        check(
            kernel,
            cutoff -> new FlatEarth(cutoff, earlierUnit),
            latitudes,
            longitudes,
            new Window(2, TimeKernel.BARTLETT),
            new double[] {300, 100, 1500});
      }
    }
  }

  @Test
  void takesASinglePoint() {
    check(Kernel.ASKEY, Plane::new, new double[1], new double[1], SAME_PERIOD, new double[] {1, 2});
  }

  private void check(
      Kernel kernel,
      DoubleFunction<Metric> metricAt,
      double[] first,
      double[] second,
      Window window,
      double[] cutoffs) {
    List<Metric> metrics = DoubleStream.of(cutoffs).mapToObj(metricAt).toList();
    double[][] points = metrics.get(0).embed(first, second, random.doubles(first.length).toArray());
    int rows = 2 * first.length;
    int[] place = IntStream.range(0, rows).map(i -> i % first.length).toArray();
    int[] period = random.ints(rows, 0, TIMES.length).toArray();
    double[][] scores = {random.doubles(rows, -1, 1).toArray(), random.doubles(rows).toArray()};
    Reach reach = new Reach(metrics, Taper.of(kernel), TIMES, window);
    Cloud cloud = Cloud.of(points, place, period, scores);
    List<List<PairSum>> found =
        List.of(
            new TileSum(reach).sumAll(cloud),
            new TileSum(reach, new PlainTileMath()).sumAll(cloud));
    for (int m = 0; m < cutoffs.length; m++) {
      Metric metric = metrics.get(m);
      double[] expected = new double[4];
      double links = 0;
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < rows; j++) {
          double lag = TIMES[period[i]] - TIMES[period[j]];
          double gap = metric.gap(points, place[i], points, place[j]);
          if (window.covers(lag) && gap <= metric.limit()) {
            double weight = window.weight(lag) * metric.weight(reach.taper(), gap);
            links++;
            for (int at = 0; at < 4; at++) {
              expected[at] += weight * scores[at / 2][i] * scores[at % 2][j];
            }
          }
        }
      }
      for (List<PairSum> sums : found) {
        double[][] meat = sums.get(m).meat();
        assertThat(new double[] {meat[0][0], meat[0][1], meat[1][0], meat[1][1]})
            .containsExactly(expected, within(1e-12 * expected[3]));
        assertThat(sums.get(m).links()).isEqualTo(links);
      }
    }
  }
}
