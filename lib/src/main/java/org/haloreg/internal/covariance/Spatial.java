package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.Cloud;
import org.haloreg.internal.geo.Metric;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Reach;
import org.haloreg.internal.geo.Survey;
import org.haloreg.internal.geo.TileSum;
import org.haloreg.internal.geo.TileSum.Parcel;
import org.haloreg.internal.geo.Tiling;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.geo.Workload;
import org.haloreg.internal.io.Geometries;
import org.haloreg.internal.pass.Cores;
import org.haloreg.internal.pass.Part;
import org.haloreg.internal.util.Progress;

/**
 * Neighbours by coordinates, in two jobs. The first sums the pairs within units and surveys the
 * places; the second sends scores to tiles and their halos, and sums the pairs there.
 */
public record Spatial(Coordinates coordinates) implements Neighbors {
  private record FirstLook(SameUnit.Sums sameUnit, List<PairSum> overlap, Survey survey)
      implements Serializable {
    static FirstLook of(Block block, SameUnit sameUnit, Overlap overlap, int capacity) {
      Survey survey = overlap.locator().survey(block, capacity);
      String unit = sameUnit.unit();
      if (unit == null) {
        SameUnit.Sums sums = sameUnit.sums(block);
        return new FirstLook(sums, overlap.ofRows(block, sums.serial()), survey);
      }
      UnitCells cells = UnitCells.of(block, block.keys(unit), sameUnit.timeline());
      return new FirstLook(
          sameUnit.sums(cells), overlap.ofUnits(block, unit, cells, sameUnit.timeline()), survey);
    }

    FirstLook merge(FirstLook other) {
      return new FirstLook(
          sameUnit.merge(other.sameUnit),
          PairSum.plus(overlap, other.overlap),
          survey.merge(other.survey));
    }
  }

  @Override
  public Dataset<Row> prepare(Dataset<Row> table) {
    String geometry = coordinates.geometry();
    if (geometry == null) {
      return table;
    }
    boolean planar = coordinates.distance() == null;
    return Geometries.withCentroid(
        table,
        geometry,
        planar ? coordinates.first() : coordinates.second(),
        planar ? coordinates.second() : coordinates.first());
  }

  @Override
  public List<String> numbers() {
    return List.of(coordinates.first(), coordinates.second());
  }

  @Override
  public String kind() {
    return "spatial";
  }

  @Override
  public String describe(String cutoff) {
    return coordinates.describe(cutoff);
  }

  @Override
  public Sums sums(Scores scores, Neighborhood neighborhood) {
    Sample sample = scores.sample();
    List<String> warnings = coordinates.check(sample.census());
    SameUnit sameUnit = SameUnit.of(sample, neighborhood.own());
    Sample byUnit = SameUnit.grouped(sample, scores.width());
    List<Double> positive = neighborhood.cutoffs().stream().filter(cutoff -> cutoff > 0).toList();
    List<PairSum> between =
        new ArrayList<>(
            neighborhood.cutoffs().stream().map(cutoff -> PairSum.zero(scores.width())).toList());
    if (positive.isEmpty()) {
      return new Sums(
          byUnit.blocks().map(sameUnit::sums).reduce(SameUnit.Sums::merge),
          between,
          List.of(),
          warnings);
    }
    Progress.begin("surveying the places");
    Overlap overlap = overlap(sample, neighborhood, positive);
    int capacity = surveyCapacity(sample);
    FirstLook first =
        byUnit
            .blocks()
            .map(block -> FirstLook.of(block, sameUnit, overlap, capacity))
            .reduce(FirstLook::merge);
    List<PairSum> all =
        sweep(
            sample,
            overlap.locator(),
            overlap.reach(),
            plan(sample, neighborhood, overlap.reach(), first.survey, scores.width()));
    for (int m = 0; m < positive.size(); m++) {
      between.set(
          neighborhood.cutoffs().indexOf(positive.get(m)), all.get(m).minus(first.overlap.get(m)));
    }
    return new Sums(first.sameUnit, between, List.of(), warnings);
  }

  private Overlap overlap(Sample sample, Neighborhood neighborhood, List<Double> cutoffs) {
    List<Metric> metrics =
        cutoffs.stream().map(cutoff -> coordinates.metric(cutoff, sample.census())).toList();
    Window across = neighborhood.across();
    Locator locator = Locator.of(coordinates, metrics.get(0), sample, across.isUnbounded());
    Window window = across.isUnbounded() ? new Window(0, across.kernel()) : across;
    return new Overlap(
        locator, new Reach(metrics, neighborhood.taper(), locator.times(), window), across);
  }

  /** Enough places to cut even regions, few enough for the driver to compare them in a moment. */
  private static int surveyCapacity(Sample sample) {
    return Math.min(32_768, 2_048 + 64 * sample.blocksFor(16));
  }

  private static Tiling plan(
      Sample sample, Neighborhood neighborhood, Reach reach, Survey survey, int width) {
    Workload workload = new Workload(reach, survey);
    if (!neighborhood.limit().allows(workload.pairs())) {
      throw new InputException(
          neighborhood.limit().refusal(workload.pairs(), "Use a smaller cutoff"));
    }
    Tiling tiling = workload.plan(width, Cores.of(sample.blocks().spark()));
    Progress.begin(
        String.format(
            Locale.ROOT, "summing about %.1e pairs in %d tasks", workload.pairs(), tiling.tasks()));
    return tiling;
  }

  private static List<PairSum> sweep(Sample scores, Locator locator, Reach reach, Tiling tiling) {
    return scores
        .blocks()
        .<Parcel, List<PairSum>>exchange(
            tiling.tasks(),
            (index, block) -> {
              Cloud cloud = locator.cloud(block);
              return () ->
                  tiling.route(cloud.points(), cloud.place(), cloud.period()).stream()
                      .map(
                          route ->
                              new Part<>(
                                  route.task(), new Parcel(route.own(), cloud.take(route.cells()))))
                      .iterator();
            },
            (task, parcels) -> new TileSum(reach).sum(tiling.task(task.intValue()), parcels))
        .reduce(PairSum::plus);
  }

  @Override
  public Dataset<Row> links(Sample sample, Neighborhood neighborhood) {
    Overlap overlap = overlap(sample, neighborhood, neighborhood.cutoffs().subList(0, 1));
    Locator locator = overlap.locator();
    int capacity = surveyCapacity(sample);
    Survey survey =
        sample.blocks().map(block -> locator.survey(block, capacity)).reduce(Survey::merge);
    return SpatialLinks.of(
        sample, locator, overlap.reach(), plan(sample, neighborhood, overlap.reach(), survey, 4));
  }
}
