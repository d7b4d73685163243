package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.util.Hashes;
import org.haloreg.internal.util.Labels;

/**
 * Sums to the same over the same rows of a model in any order, and almost surely not over others.
 */
record Fingerprint(List<String> numbers, List<String> keys) implements Serializable {
  static Fingerprint of(SampleSpec spec) {
    return new Fingerprint(
        Stream.ofNullable(spec.weights()).map(SampleSpec.Weights::column).toList(),
        spec.formula().effectNames());
  }

  /** Of a block whose values are the design. */
  long sum(Block block) {
    long[] hashes = new long[block.size()];
    List<double[]> columns = new ArrayList<>(List.of(block.values()));
    numbers.forEach(name -> columns.add(block.numbers(name)));
    columns.add(Frame.offset(block));
    for (double[] column : columns) {
      for (int i = 0; i < hashes.length; i++) {
        hashes[i] = Hashes.mix(hashes[i] + Double.doubleToRawLongBits(column[i]));
      }
    }
    for (String name : keys) {
      Keys column = block.keys(name);
      int[] levels = column.byLevel(code -> (int) column.dictionary().hash(code));
      Arrays.setAll(hashes, i -> Hashes.mix(hashes[i] + levels[i]));
    }
    return Arrays.stream(hashes).sum();
  }

  void requireSame(Sample again, Sample fitted, long expected) {
    if (again.rows() < fitted.rows() && again.rowNumbers().total() == fitted.rowNumbers().total()) {
      throw new InputException(
          "The columns of this covariance are missing in "
              + Labels.count(fitted.rows() - again.rows(), "row")
              + " of the fitted sample. Give it to Regression.withCovariance and fit again, which drops them.");
    }
    if (again.blocks().map(this::sum).reduce(Long::sum) != expected) {
      throw new InputException(
          "The data have changed since the model was fitted, perhaps through a random column or filter. Give this covariance to Regression.withCovariance and fit again.");
    }
  }
}
