package org.haloreg.internal.geo;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.haloreg.Kernel;
import org.haloreg.TimeKernel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The pair kernel on one core: 100,000 places across the United States and a cutoff of 500 km,
 * which is 2.6e8 pairs. scripts/benchmark-kernel runs it.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 3)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class KernelBenchmark {
  private static final int PLACES = 100_000;

  @Param({"BARTLETT", "UNIFORM"})
  public Kernel kernel;

  /** Scores of a place: 6 periods of 10 regressors, or 11 in a cross-section. */
  @Param({"60", "11"})
  public int width;

  private Reach reach;
  private Cloud cloud;

  @Setup
  public void scatter() {
    Random random = new Random(1);
    Metric metric = new Sphere(500, 6371, 37, -95);
    reach =
        new Reach(
            List.of(metric), Taper.of(kernel), new double[1], new Window(0, TimeKernel.BARTLETT));
    cloud =
        Cloud.of(
            metric.embed(
                random.doubles(PLACES, 25, 49).toArray(),
                random.doubles(PLACES, -124, -67).toArray(),
                new double[PLACES]),
            IntStream.range(0, PLACES).toArray(),
            new int[PLACES],
            IntStream.range(0, width)
                .mapToObj(column -> random.doubles(PLACES, -1, 1).toArray())
                .toArray(double[][]::new));
  }

  @Benchmark
  public List<PairSum> vector() {
    return new TileSum(reach, new VectorTileMath()).sumAll(cloud);
  }

  @Benchmark
  public List<PairSum> plain() {
    return new TileSum(reach, new PlainTileMath()).sumAll(cloud);
  }
}
