package org.haloreg.internal.covariance;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;

/**
 * Packs pairs into blocks, each pair as an edge from both of its ends. A row's id is that of the
 * other end, and its two values are the pair's own and whether the edge is the mirror image.
 */
final class EdgePacker implements Iterator<Block> {
  static final String NODE = "node";

  private static final int PAIRS = 1 << 18;

  private final Iterator<Row> rows;
  private final NodeNames names;
  private final EdgeMeaning meaning;

  /** The rows are from, to, value and, if there is one, time. */
  EdgePacker(Iterator<Row> rows, NodeNames names, EdgeMeaning meaning) {
    this.rows = rows;
    this.names = names;
    this.meaning = meaning;
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Block next() {
    Dictionary.Builder nodes = new Dictionary.Builder();
    int[] ends = new int[2 * PAIRS];
    double[] values = new double[2 * PAIRS];
    int size = 0;

    while (size < ends.length && rows.hasNext()) {
      Row row = rows.next();

      int period = names.variesInTime() ? names.period(row.getString(3)) : 0;
      for (int end = 0; end < 2 && period >= 0; end++) {
        ends[size] = nodes.add(names.ofId(row.getString(end), period));
        values[size++] = checked(row);
      }
    }
    Keys keys = new Keys(nodes.build(), Arrays.copyOf(ends, size));
    long[] others = new long[size];
    double[] mirrored = new double[size];
    Arrays.setAll(others, i -> keys.dictionary().hash(ends[i ^ 1]));
    Arrays.setAll(mirrored, i -> i & 1);
    return new Block(
        others,
        new double[][] {Arrays.copyOf(values, size), mirrored},
        Map.of(),
        Map.of(NODE, keys));
  }

  private double checked(Row row) {
    double value = row.getDouble(2);
    boolean valid = meaning == EdgeMeaning.WEIGHTS ? Double.isFinite(value) : value >= 0;
    if (!valid) {
      throw Failures.inTask(
          "The "
              + meaning.noun
              + " has the value "
              + value
              + " from "
              + row.getString(0)
              + " to "
              + row.getString(1)
              + ", which it cannot have. Correct or remove that pair.");
    }
    return meaning.areHops() ? Math.signum(value) : value;
  }
}
