package org.haloreg.internal.absorb;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;

/**
 * The fixed effects of a model. The one with the most levels, the primary, is absorbed inside
 * blocks. The levels of the others are numbered in one sequence, and solved for on the driver.
 */
public record Layout(String primary, List<String> others, List<Dictionary> levels)
    implements Serializable {

  /** The effect to group the sample by. */
  public static String primaryOf(Sample sample) {
    return sample.spec().formula().effectNames().stream()
        .max(Comparator.comparingDouble(sample.census()::approximateLevels))
        .orElseThrow();
  }

  public static Layout of(Sample sample, String primary) {
    List<String> others =
        sample.spec().formula().effectNames().stream()
            .filter(name -> !name.equals(primary))
            .toList();
    return new Layout(primary, others, others.stream().map(sample::levels).toList());
  }

  /** The number of the first level of one of the other effects. */
  int offset(int effect) {
    return levels.subList(0, effect).stream().mapToInt(Dictionary::size).sum();
  }

  public int size() {
    return offset(others.size());
  }

  /** For each of the other effects, each row's level in the one sequence. */
  public int[][] codes(Block block) {
    int[][] codes = new int[others.size()][];
    for (int effect = 0; effect < codes.length; effect++) {
      int offset = offset(effect);
      codes[effect] = block.keys(others.get(effect)).codesIn(levels.get(effect));
      for (int i = 0; i < block.size(); i++) {
        if (codes[effect][i] < 0) {
          throw Failures.inTask("The data have changed since the model was fitted. Fit it again.");
        }
        codes[effect][i] += offset;
      }
    }
    return codes;
  }
}
