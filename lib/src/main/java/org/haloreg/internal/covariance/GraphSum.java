package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.pass.Lease;

/** The sums over the pairs of a graph, with how its ids matched. */
record GraphSum(List<PairSum> sums, Matching matching) implements Serializable {
  /** The weight at a distance; NaN where that is out of reach. */
  interface Weight extends DoubleUnaryOperator, Serializable {}

  static GraphSum of(
      PairGraph.Bound graph,
      Scores scores,
      double reach,
      List<Weight> weights,
      Window window,
      PairLimit limit,
      List<String> warnings) {
    double[] times = scores.sample().timeline().values();
    double cellsPerNode =
        graph.names().variesInTime() || graph.names().unit() == null ? 1 : times.length;
    try (Lease lease = new Lease()) {
      GraphSum total =
          graph
              .walk(
                  lease.persist(graph.edges()),
                  scores.width(),
                  reach,
                  (walk, matching, groups) -> {
                    double pairs = walk.estimatePairs() * groups * cellsPerNode / 2;
                    if (!limit.allows(pairs)) {
                      throw Failures.inTask(
                          limit.refusal(
                              pairs,
                              "The largest hub has "
                                  + walk.largestDegree()
                                  + " links. Use fewer hops, remove hubs"));
                    }
                    return new GraphSum(walk.sum(List.copyOf(weights), times, window), matching);
                  })
              .reduce(
                  (a, b) ->
                      new GraphSum(PairSum.plus(a.sums, b.sums), a.matching.merge(b.matching)));
      String node =
          graph.names().unit() == null
              ? "row"
              : graph.names().variesInTime() ? "unit-period" : "unit";
      total.matching.report(graph.graph(), node, graph.notes(), warnings);
      return total;
    }
  }
}
