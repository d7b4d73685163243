package org.haloreg.internal.covariance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.Taper;
import org.haloreg.internal.graph.Walk;
import org.haloreg.internal.linalg.Matrices;

/** Neighbours by hops in a network, or by the user's own distances. */
public record GraphNeighbors(PairGraph graph) implements Neighbors {
  private static final StructType PAIRS =
      new StructType()
          .add("from", DataTypes.StringType)
          .add("to", DataTypes.StringType)
          .add("distance", DataTypes.DoubleType)
          .add("period", DataTypes.IntegerType);

  @Override
  public String kind() {
    return graph.meaning().areHops() ? "network" : "spatial";
  }

  @Override
  public String describe(String cutoff) {
    return cutoff
        + (!graph.meaning().areHops()
            ? " of the given distances"
            : cutoff.equals("1") ? " hop" : " hops");
  }

  @Override
  public Sums sums(Scores scores, Neighborhood neighborhood) {
    Sample sample = scores.sample();
    PairGraph.Bound bound = bind(sample, neighborhood);
    List<String> warnings = new ArrayList<>();
    List<GraphSum.Weight> weights =
        neighborhood.cutoffs().stream()
            .map(cutoff -> weight(neighborhood.taper(), cutoff))
            .toList();
    GraphSum total =
        GraphSum.of(
            bound,
            scores,
            Collections.max(neighborhood.cutoffs()),
            weights,
            neighborhood.across(),
            neighborhood.limit(),
            warnings);
    if (graph.meaning().areHops()
        && neighborhood.cutoffs().get(0) == 1
        && !neighborhood.taper().isFlat()) {
      warnings.add(
          "At 1 hop this kernel gives every link the weight 0, so the network has no effect. Use --kernel uniform, or --hops 2.");
    }
    SameUnit sameUnit = SameUnit.of(sample, neighborhood.own());
    SameUnit.Sums own =
        SameUnit.grouped(sample, scores.width())
            .blocks()
            .map(sameUnit::sums)
            .reduce(SameUnit.Sums::merge);
    if (sample.unit() == null && sameUnit.frequencies()) {
      // Each copy of a row is a unit, at distance 0 from the other copies.
      double[][] copies =
          sample.blocks().map(block -> Robust.sum(block, false)).reduce(Matrices::addTo);
      Matrices.addTo(copies, -1, own.serial());
      IntStream.range(0, weights.size())
          .filter(m -> neighborhood.cutoffs().get(m) > 0)
          .forEach(m -> Matrices.addTo(total.sums().get(m).meat(), copies));
    }
    return new Sums(own, total.sums(), bound.notes(), warnings);
  }

  private PairGraph.Bound bind(Sample sample, Neighborhood neighborhood) {
    PairGraph.Bound bound = graph.bind(sample, neighborhood.across().lag());
    if (bound.names().unit() == null && sample.unit() != null) {
      throw new InputException(
          "The columns from_row and to_row name rows, and cannot go with --unit. Give the pairs as from and to, with the units' ids.");
    }
    return bound;
  }

  private static GraphSum.Weight weight(Taper taper, double cutoff) {
    return distance -> distance <= cutoff && cutoff > 0 ? taper.at(distance / cutoff) : Double.NaN;
  }

  @Override
  public Dataset<Row> links(Sample sample, Neighborhood neighborhood) {
    PairGraph.Bound bound = bind(sample, neighborhood);
    Dataset<Row> pairs =
        bound
            .walk(
                bound.edges(),
                0,
                neighborhood.cutoffs().get(0),
                (walk, matching, groups) -> IteratorUtils.toList(walk.links().iterator()))
            .toTable(PAIRS, links -> links.stream().map(GraphNeighbors::row).iterator());
    return PairRows.linksOfUnits(
        pairs, sample, bound.names().variesInTime(), neighborhood.across());
  }

  private static Row row(Walk.Link link) {
    return RowFactory.create(link.from(), link.to(), link.distance(), link.period());
  }
}
