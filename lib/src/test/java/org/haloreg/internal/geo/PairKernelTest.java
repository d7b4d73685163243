package org.haloreg.internal.geo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.haloreg.Kernel;
import org.haloreg.TimeKernel;
import org.haloreg.internal.geo.TileSum.Parcel;
import org.haloreg.testing.Oracle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Survey, tiling, halos and kernel against a loop over all pairs, without Spark. */
class PairKernelTest {
  private static final int ROWS = 420;

  /** Points within {@code spread} of a centre, and the cutoff to try on them. */
  enum Scene {
    COUNTY(40, -100, 3, 150),
    DATE_LINE(-17, 180, 3, 200),
    LONGITUDES_TO_360(10, 358, 2, 120),
    POLE(89, 0, 180, 90),
    TWENTY_METRES(52.5, 13.4, 0.0006, 0.02),
    CONTINENT(20, 20, 60, 5_000),
    HEMISPHERE(0, 90, 180, 12_000),
    MORE_THAN_HALF_THE_GLOBE(0, 90, 180, 25_000),
    PLANE(5e6, 3e5, 4_000, 1_500),
    LATTICE_WITH_TIES(0, 0, 9, 5),
    ACREG(60, 10, 12, 450),
    ACREG_SWAPPED(-90, 35, 12, 400),
    CONLEY_SE(55, 10, 12, 450);

    final double first;
    final double second;
    final double spread;
    final double cutoff;

    Scene(double first, double second, double spread, double cutoff) {
      this.first = first;
      this.second = second;
      this.spread = spread;
      this.cutoff = cutoff;
    }

    Metric metric(double at) {
      return switch (this) {
        case PLANE, LATTICE_WITH_TIES -> new Plane(at);
        case ACREG, ACREG_SWAPPED, CONLEY_SE -> new FlatEarth(at, this == CONLEY_SE);
        default -> new Sphere(at, 6371, Math.rint(first), Math.rint(second));
      };
    }

    double[] point(Random random, int rank) {
      double north = this == POLE ? 1 : spread == 180 ? 90 : spread;
      double[] point = {
        first + random.nextDouble(-north, north), second + random.nextDouble(-spread, spread), rank
      };
      if (this == LATTICE_WITH_TIES) {
        return new double[] {Math.rint(point[0]), Math.rint(point[1]), rank};
      }
      boolean wraps =
          (this == DATE_LINE && point[1] > 180)
              || (this == LONGITUDES_TO_360 && random.nextBoolean());
      point[1] -= wraps ? 360 : 0;
      return point;
    }

    double distance(double[] a, double[] b) {
      return switch (this) {
        case PLANE, LATTICE_WITH_TIES -> Math.hypot(a[0] - b[0], a[1] - b[1]);
        case ACREG, ACREG_SWAPPED -> Oracle.flat(a[0], a[1], b[0], b[1], Math.toRadians(a[0]));
        case CONLEY_SE ->
            Oracle.flat(a[0], a[1], b[0], b[1], (a[2] < b[2] ? a : b)[0] * 3.1415927 / 180);
        default -> Oracle.haversine(a[0], a[1], b[0], b[1]);
      };
    }
  }

  static Stream<Arguments> scenes() {
    return Stream.of(Scene.values())
        .flatMap(
            scene ->
                LongStream.range(0, 8)
                    .mapToObj(seed -> Arguments.of(scene, 100L * scene.name().hashCode() + seed)));
  }

  @ParameterizedTest
  @MethodSource("scenes")
  void everyPairIsMetOnceWithItsWeight(Scene scene, long seed) {
    Random random = new Random(seed * 7919);
    Kernel kernel = List.of(Kernel.values()).get(Math.floorMod(seed, 4));
    double[] times =
        IntStream.range(0, new int[] {1, 1, 3, 9}[random.nextInt(4)])
            .mapToDouble(t -> t + t / 3)
            .toArray();
    Window window =
        new Window(
            random.nextInt(3) == 0 ? 2 : 0, List.of(TimeKernel.values()).get(random.nextInt(2)));
    int width = new int[] {1, 3, 6, 45}[random.nextInt(4)];
    int placeCount = random.nextBoolean() ? ROWS : ROWS / 4;
    List<double[]> places =
        IntStream.range(0, placeCount).mapToObj(rank -> scene.point(random, rank)).toList();
    List<double[]> rows =
        IntStream.range(0, ROWS)
            .mapToObj(i -> places.get(i % 7 == 0 ? 0 : random.nextInt(placeCount)))
            .toList();
    int[] periods = random.ints(ROWS, 0, times.length).toArray();
    double[][] scores =
        IntStream.range(0, width)
            .mapToObj(c -> random.doubles(ROWS, -1, 1).toArray())
            .toArray(double[][]::new);
    double[] cutoffs =
        random.nextBoolean()
            ? new double[] {scene.cutoff}
            : new double[] {scene.cutoff / 2, scene.cutoff};
    Reach reach =
        new Reach(
            Arrays.stream(cutoffs).mapToObj(scene::metric).toList(),
            Taper.of(kernel),
            times,
            window);

    TileMath math = random.nextBoolean() ? new VectorTileMath() : new PlainTileMath();
    List<PairSum> sums =
        tiled(
            reach,
            rows,
            periods,
            scores,
            1 + random.nextInt(5),
            ROWS * (width + 2.0) / (1 + random.nextInt(7)),
            math);

    for (int m = 0; m < cutoffs.length; m++) {
      double[][] around = new double[width][ROWS];
      long links = 0;
      for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < ROWS; j++) {
          double u = scene.distance(rows.get(i), rows.get(j)) / cutoffs[m];
          double gap = Math.abs(times[periods[i]] - times[periods[j]]);
          double weight =
              Oracle.inSpace(u, kernel) * Oracle.inTime(gap, window.lag(), window.kernel());
          links += u <= 1 && gap <= window.lag() ? 1 : 0;
          for (int c = 0; c < width; c++) {
            around[c][i] += weight * scores[c][j];
          }
        }
      }
      Oracle.assertClose(
          sums.get(m).meat(),
          MatrixUtils.createRealMatrix(scores)
              .multiply(MatrixUtils.createRealMatrix(around).transpose())
              .getData());
      assertThat(sums.get(m).links()).isEqualTo((double) links);
    }
  }

  /** What the Spark job does, in a loop. */
  private static List<PairSum> tiled(
      Reach reach,
      List<double[]> rows,
      int[] periods,
      double[][] scores,
      int cores,
      double room,
      TileMath math) {
    double[][] raw =
        IntStream.range(0, 3)
            .mapToObj(axis -> rows.stream().mapToDouble(row -> row[axis]).toArray())
            .toArray(double[][]::new);
    Tiling tiling =
        new Workload(reach, Survey.of(raw[0], raw[1], 60)).plan(scores.length, cores, room, 1);
    Places places = Places.of(reach.widest().embed(raw[0], raw[1], raw[2]));
    Cloud all = Cloud.of(places.points(), places.ofRow(), periods, scores);
    Map<Integer, List<Parcel>> inboxes = new TreeMap<>();
    for (int sender = 0; sender < 3; sender++) {
      Cloud cloud =
          all.take(
              IntStream.iterate(sender, cell -> cell < all.size(), cell -> cell + 3).toArray());
      for (Tiling.Route route : tiling.route(cloud.points(), cloud.place(), cloud.period())) {
        inboxes
            .computeIfAbsent(route.task(), task -> new ArrayList<>())
            .add(new Parcel(route.own(), cloud.take(route.cells())));
      }
    }
    return inboxes.entrySet().stream()
        .map(inbox -> new TileSum(reach, math).sum(tiling.task(inbox.getKey()), inbox.getValue()))
        .reduce(PairSum::plus)
        .orElseThrow();
  }

  @Test
  void aCityWithHalfOfAllPointsIsSplitOverTasks() {
    Random random = new Random(5);
    int count = 40_000;
    double[] x =
        IntStream.range(0, count)
            .mapToDouble(i -> random.nextDouble() * (i % 2 == 0 ? 10 : 3_000))
            .toArray();
    double[] y =
        IntStream.range(0, count)
            .mapToDouble(i -> random.nextDouble() * (i % 2 == 0 ? 10 : 3_000))
            .toArray();
    Reach reach =
        new Reach(
            List.of(new Plane(100)),
            Taper.of(Kernel.BARTLETT),
            new double[1],
            new Window(0, TimeKernel.BARTLETT));
    Workload workload = new Workload(reach, Survey.of(x, y, 2_000));
    assertThat(workload.pairs()).isBetween(1.6e8, 2.5e8); // The city alone has 2e8.

    List<Tiling.Route> routes =
        workload
            .plan(10, 4)
            .route(
                new double[][] {x, y, new double[count]},
                IntStream.range(0, count).toArray(),
                new int[count]);
    List<Long> inCity =
        routes.stream()
            .filter(Tiling.Route::own)
            .map(route -> IntStream.of(route.cells()).filter(i -> i % 2 == 0).count())
            .toList();
    assertThat(inCity).hasSize(8).allMatch(points -> points < count / 2 / 5);
  }
}
