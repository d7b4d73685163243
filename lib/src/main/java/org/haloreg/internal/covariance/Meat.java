package org.haloreg.internal.covariance;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Σ_i Σ_j S_ij g_i g_j', with i the centre, and what there is to say of it. It is symmetric only
 * where S is. Whoever makes it fills in the collections.
 *
 * @param clusters the smallest number of clusters in a dimension; 0 without clusters
 * @param nestedEffects the fixed effects that lie within clusters
 * @param alongside other meats that came free, to be shown beside this one, by JSON key
 * @param curve the meat at each cutoff, when there are several
 */
public record Meat(
    double[][] matrix,
    String description,
    long clusters,
    List<String> nestedEffects,
    Map<String, Double> stats,
    Map<String, double[][]> alongside,
    Map<Double, double[][]> curve,
    List<String> notes,
    List<String> warnings) {

  static Meat of(double[][] matrix, String description) {
    return clustered(matrix, description, 0);
  }

  static Meat clustered(double[][] matrix, String description, long clusters) {
    return new Meat(
        matrix,
        description,
        clusters,
        new ArrayList<>(),
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }
}
