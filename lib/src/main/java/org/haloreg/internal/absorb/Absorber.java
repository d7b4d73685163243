package org.haloreg.internal.absorb;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;

/**
 * Takes the fixed effects out of the values of any block that is grouped by the primary effect.
 *
 * @param effects for each column of values, the solved levels of the other effects
 */
public record Absorber(Layout layout, double[][] effects) implements Serializable {
  public Block apply(Block block) {
    Within within = new Within(layout, block);
    double[][] residuals = new double[block.values().length][];
    Arrays.setAll(residuals, c -> within.residual(block.values()[c], effects[c]));
    return block.withValues(residuals);
  }

  /** The absorber of one column: the combination of the values that {@code recipe} describes. */
  public Absorber combined(double[] recipe) {
    double[] levels = Vectors.combine(effects, new double[][] {recipe}, layout.size())[0];
    for (int effect = 0; effect < layout.others().size(); effect++) { // First levels are 0.
      Dictionary labels = layout.levels().get(effect);
      int offset = layout.offset(effect);
      double first = levels[offset + labels.code(Labels.sorted(labels.labels()).get(0))];
      for (int level = offset; level < offset + labels.size(); level++) {
        levels[level] -= first;
      }
    }
    return new Absorber(layout, new double[][] {levels});
  }

  /** The primary effects of a block's first column, in the order of the block's dictionary. */
  public double[] primaryEffects(Block block) {
    Within within = new Within(layout, block);
    double[] rest = block.values()[0].clone();
    Vectors.addTo(rest, -1, within.spread(effects[0]));
    return within.means(rest);
  }

  /** The other effects of the first column, by name, each in the order of its levels. */
  public Map<String, double[]> otherEffects() {
    Map<String, double[]> byName = new LinkedHashMap<>();
    List<String> names = layout.others();
    for (int effect = 0; effect < names.size(); effect++) {
      byName.put(
          names.get(effect),
          Arrays.copyOfRange(effects[0], layout.offset(effect), layout.offset(effect + 1)));
    }
    return byName;
  }
}
