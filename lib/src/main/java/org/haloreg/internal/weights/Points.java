package org.haloreg.internal.weights;

import static org.haloreg.internal.covariance.Coordinates.EARTH_RADIUS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Labels;

/**
 * Builds weights from the places of units. Places on the globe are unit vectors, so the poles and
 * the date line are no special cases, and distances are compared as chords.
 */
final class Points {

  /** Distances this close, relatively, are equal: on a regular grid only rounding parts them. */
  private static final double TIE = 1e-9;

  private final List<String> ids;
  private final PointTree tree;
  private final boolean onGlobe;

  /** Places this close are the same. */
  private final double rounding;

  private Points(List<String> ids, double[][] axes, boolean onGlobe) {
    this.ids = ids;
    this.onGlobe = onGlobe;
    tree = new PointTree(axes);
    rounding =
        2e-15 * Arrays.stream(axes).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
  }

  /** The ids are in rising order, which breaks ties. */
  static Points onPlane(List<String> ids, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      if (!(Math.abs(x[i]) < 1e150 && Math.abs(y[i]) < 1e150)) {
        throw new InputException(
            "Unit "
                + ids.get(i)
                + " lies at ("
                + x[i]
                + ", "
                + y[i]
                + "). Correct its coordinates.");
      }
    }
    return new Points(ids, new double[][] {x, y}, false);
  }

  static Points onGlobe(List<String> ids, double[] latitude, double[] longitude) {
    double[][] axes = new double[3][ids.size()];
    for (int i = 0; i < ids.size(); i++) {
      if (!(Math.abs(latitude[i]) <= 90 && Math.abs(longitude[i]) <= 360)) {
        throw new InputException(
            "Unit "
                + ids.get(i)
                + " has latitude "
                + latitude[i]
                + " and longitude "
                + longitude[i]
                + ", which is not on the globe. Check that the two are not swapped; give projected"
                + " coordinates as --x and --y.");
      }
      double phi = Math.toRadians(latitude[i]);
      double lambda = Math.toRadians(longitude[i]);
      axes[0][i] = Math.cos(phi) * Math.cos(lambda);
      axes[1][i] = Math.cos(phi) * Math.sin(lambda);
      axes[2][i] = Math.sin(phi);
    }
    return new Points(ids, axes, true);
  }

  /** Each unit has exactly k neighbours. Of units tied for the last places, smaller ids win. */
  Weights nearest(int k) {
    if (k >= ids.size()) {
      throw new InputException(
          "knn:"
              + k
              + " needs more than "
              + Labels.count(k, "unit")
              + ", but the data have "
              + ids.size()
              + ". Ask for fewer neighbours.");
    }
    Capacity.requireLinks((long) k * ids.size());
    SparseMatrix.Builder links = SparseMatrix.builder(ids.size());
    int withTies = 0;
    for (int i = 0; i < ids.size(); i++) {
      int unit = i;
      double reach = tree.reach(unit, k);
      int[] near = within(unit, reach);
      if (near.length > k) {
        withTies++;
        double surely = reach * (1 - TIE) - rounding;
        near =
            IntStream.concat(
                    Arrays.stream(near).filter(j -> tree.distance(unit, j) < surely),
                    Arrays.stream(near).filter(j -> tree.distance(unit, j) >= surely).sorted())
                .toArray();
      }
      for (int m = 0; m < k; m++) {
        links.add(unit, near[m], 1);
      }
    }
    Weights weights = Weights.of(ids, links.build());
    return withTies == 0
        ? weights
        : weights.withNote(
            "For "
                + Labels.count(withTies, "unit")
                + ", several units tie for the last of the "
                + k
                + " nearest places; those with the smaller ids were taken.");
  }

  /** Weights of 1 / d^power for d up to and including the cutoff; power 0 is a distance band. */
  Weights band(double cutoff, double power) {
    double radius = onGlobe ? 2 * Math.sin(Math.min(Math.PI, cutoff / EARTH_RADIUS) / 2) : cutoff;
    SparseMatrix.Builder links = SparseMatrix.builder(ids.size());
    long count = 0;
    for (int i = 0; i < ids.size(); i++) {
      int[] near = within(i, radius);
      count += near.length;
      Capacity.requireLinks(count);
      for (int j : near) {
        links.add(i, j, power == 0 ? 1 : inverse(i, j, power));
      }
    }
    if (count == 0 && ids.size() > 1) {
      double needed =
          IntStream.range(0, ids.size()).mapToDouble(i -> tree.reach(i, 1)).max().orElse(0);
      throw new InputException(
          "No two units lie within "
              + Labels.of(cutoff)
              + (onGlobe ? " km" : "")
              + " of each other. Every unit has a neighbour from "
              + Labels.of((float) (length(needed) * (1 + 1e-6)))
              + " on.");
    }
    return Weights.of(ids, links.build());
  }

  private double inverse(int i, int j, double power) {
    double straight = tree.distance(i, j);
    if (straight <= rounding) {
      throw new InputException(
          "Units "
              + ids.get(i)
              + " and "
              + ids.get(j)
              + " lie at the same place, so their inverse"
              + " distance is infinite. Use knn or band, or merge or move the two.");
    }
    return Math.pow(length(straight), -power);
  }

  private double length(double straight) {
    return onGlobe ? 2 * EARTH_RADIUS * Math.asin(Math.min(1, straight / 2)) : straight;
  }

  private int[] within(int unit, double radius) {
    IntStream.Builder found = IntStream.builder();
    tree.within(unit, radius * (1 + TIE) + rounding, found);
    return found.build().toArray();
  }
}
