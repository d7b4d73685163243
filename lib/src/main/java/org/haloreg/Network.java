package org.haloreg;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.covariance.EdgeMeaning;
import org.haloreg.internal.covariance.GraphNeighbors;
import org.haloreg.internal.covariance.Neighbors;
import org.haloreg.internal.covariance.PairGraph;
import org.haloreg.internal.covariance.PairLimit;
import org.haloreg.internal.covariance.PairSource;

/** Errors that are correlated between units within some hops of each other in a network. */
public final class Network extends NeighborCovariance<Network> {
  private final PairGraph graph;

  private Network(PairGraph graph, Settings settings) {
    super(settings);
    this.graph = graph;
  }

  /** An edge list (from, to, and a time if links change) or an adjacency matrix. */
  public static Network of(Dataset<Row> edges) {
    return of(PairSource.of(edges));
  }

  /** As {@link #of(Dataset)}, from a file. */
  public static Network of(String file) {
    return of(PairSource.of(file));
  }

  private static Network of(PairSource source) {
    return new Network(
        new PairGraph(source, EdgeMeaning.LINKS, true),
        Settings.usual(List.of(1.0), Kernel.UNIFORM, PairLimit.GRAPH));
  }

  /** 1 unless given. Further counts add a curve of standard errors to the result. */
  public Network withHops(int hops, int... further) {
    return withCutoffs(
        "--hops",
        IntStream.concat(IntStream.of(hops), IntStream.of(further)).asDoubleStream().toArray());
  }

  /** An edge leads only from its first end to its second. A matrix is always read so. */
  public Network directed() {
    return new Network(
        new PairGraph(graph.source(), EdgeMeaning.DIRECTED_LINKS, graph.throughOutsiders()),
        settings);
  }

  /** Paths may not pass through nodes that are outside the estimation sample. */
  public Network withSamplePaths() {
    return new Network(new PairGraph(graph.source(), graph.meaning(), false), settings);
  }

  @Override
  Network with(Settings changed) {
    return new Network(graph, changed);
  }

  @Override
  Neighbors neighbors() {
    return new GraphNeighbors(graph);
  }
}
