package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.KAPPA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.PHI;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.SpatialModel;

/** Starting values: the peaks of the concentrated likelihood on a grid, the highest first. */
final class Grid {
  private static final int MOST_PEAKS = 4;

  /** Shares of the way from zero to a bound. */
  private static final double[] SPATIAL =
      IntStream.rangeClosed(-9, 9).mapToDouble(step -> step / 10.0).toArray();

  /** For large W, where each new stretch of the range costs factorisations. */
  private static final double[] USUAL = Arrays.stream(SPATIAL).filter(x -> x > -0.45).toArray();

  private static final int MANY_UNITS = 10_000;
  private static final double[] PHIS = {-0.4, 0, 0.3, 0.6, 0.85};
  private static final double[] KAPPAS =
      IntStream.rangeClosed(-4, 20).mapToDouble(power -> Math.pow(2, power)).toArray();

  private Grid() {}

  private record Node(int[] place, double[] parameters, double value) {
    boolean beats(Node other) {
      return value > other.value
          && IntStream.range(0, place.length)
              .allMatch(axis -> Math.abs(place[axis] - other.place[axis]) <= 1);
    }
  }

  static List<double[]> starts(Likelihood likelihood) {
    if (!likelihood.isCostly()) {
      return peaks(likelihood);
    }
    double[] shape =
        likelihood.parameters().natural(peaks(likelihood.withIndependentMeans()).get(0));
    if (!likelihood.model().hasSpatialEffects() || likelihood.model().error() == 4) {
      return List.of(likelihood.profile(shape).best(0));
    }
    List<Node> nodes = new ArrayList<>();
    for (double phi : likelihood.effects().along(PHIS)) {
      shape[PHI] = phi;
      Profile profile = likelihood.profile(shape.clone());
      double[] best = profile.best(0);
      nodes.add(new Node(new int[] {nodes.size()}, best, profile.bestValue(best)));
    }
    return highest(nodes);
  }

  private static List<double[]> peaks(Likelihood likelihood) {
    boolean twoPeaks = likelihood.model().kind() == SpatialModel.SAC;
    double[] shares = twoPeaks || likelihood.units() < MANY_UNITS ? SPATIAL : USUAL;
    double[] rhos = likelihood.lag().along(shares);
    double[] lambdas = likelihood.error().along(shares);
    boolean tied = likelihood.model().hasSpatialEffects() && likelihood.model().error() == 4;
    if (tied) {
      lambdas = Arrays.stream(lambdas).filter(likelihood.effects()::admits).toArray();
    }
    double[] kappas = likelihood.model().isRandom() ? KAPPAS : new double[] {0};
    List<Node> nodes = new ArrayList<>();
    for (int l = 0; l < lambdas.length; l++) {
      for (int k = 0; k < kappas.length; k++) {
        double[] shape = new double[SHAPES];
        shape[LAMBDA] = lambdas[l];
        shape[PHI] = tied ? lambdas[l] : 0;
        shape[KAPPA] = kappas[k];
        Profile profile = likelihood.profile(shape);
        for (int r = 0; r < rhos.length; r++) {
          double[] best = profile.best(rhos[r]);
          nodes.add(new Node(new int[] {l, k, r}, best, profile.bestValue(best)));
        }
      }
    }
    return highest(nodes);
  }

  private static List<double[]> highest(List<Node> nodes) {
    return nodes.stream()
        .filter(node -> Double.isFinite(node.value()))
        .filter(node -> nodes.stream().noneMatch(other -> other.beats(node)))
        .sorted(Comparator.comparingDouble(Node::value).reversed())
        .limit(MOST_PEAKS)
        .map(Node::parameters)
        .toList();
  }
}
