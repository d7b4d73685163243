package org.haloreg.internal.absorb;

import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.linalg.Vectors;

/**
 * One block's part of the dummies: D for the other effects, and M, which demeans by the primary.
 */
final class Within {
  final int[] group;
  final int groups;
  final double[] weights;
  final double[] groupWeights;
  final int[][] codes;
  final int levels;

  Within(Layout layout, Block block) {
    Keys primary = block.keys(layout.primary());
    group = primary.codes();
    groups = primary.levels();
    weights = block.weights();
    groupWeights = Vectors.sumBy(weights, group, groups);
    codes = layout.codes(block);
    levels = layout.size();
  }

  double[] means(double[] column) {
    double[] means = new double[groups];
    for (int i = 0; i < column.length; i++) {
      means[group[i]] += weights[i] * column[i];
    }
    for (int g = 0; g < groups; g++) {
      means[g] /= groupWeights[g];
    }
    return means;
  }

  /** M x. A second sweep removes what rounding left of a mean far larger than the spread. */
  double[] demean(double[] column) {
    double[] result = column.clone();
    for (int sweep = 0; sweep < 2; sweep++) {
      double[] means = means(result);
      for (int i = 0; i < result.length; i++) {
        result[i] -= means[group[i]];
      }
    }
    return result;
  }

  /** D α. */
  double[] spread(double[] effects) {
    double[] column = new double[group.length];
    for (int[] effect : codes) {
      for (int i = 0; i < column.length; i++) {
        column[i] += effects[effect[i]];
      }
    }
    return column;
  }

  /** D'W x. */
  double[] gather(double[] column) {
    double[] sums = new double[levels];
    for (int[] effect : codes) {
      for (int i = 0; i < column.length; i++) {
        sums[effect[i]] += weights[i] * column[i];
      }
    }
    return sums;
  }

  /** M (x - D α). */
  double[] residual(double[] column, double[] effects) {
    double[] result = demean(column);
    if (levels > 0) {
      Vectors.addTo(result, -1, demean(spread(effects)));
    }
    return result;
  }
}
