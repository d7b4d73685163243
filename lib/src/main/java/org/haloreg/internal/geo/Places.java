package org.haloreg.internal.geo;

import java.util.Arrays;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Hashes;
import org.haloreg.internal.util.LongIndex;

/** The distinct points among some rows, and which of them each row is at. */
public record Places(double[][] points, int[] ofRow) {
  public static Places of(double[][] rows) {
    int size = rows[0].length;
    LongIndex index = new LongIndex();
    int[] firstRow = new int[size];
    int[] ofRow = new int[size];
    for (int i = 0; i < size; i++) {
      for (long hash = hash(rows, i); ; hash++) { // Another point with this hash: try the next.
        int known = index.size();
        ofRow[i] = index.add(hash);
        if (ofRow[i] == known) {
          firstRow[known] = i;
        }
        if (same(rows, i, firstRow[ofRow[i]])) {
          break;
        }
      }
    }
    return new Places(Vectors.takeRows(rows, Arrays.copyOf(firstRow, index.size())), ofRow);
  }

  public int count() {
    return points[0].length;
  }

  static long hash(double[][] points, int i) {
    long hash = 1;
    for (double[] column : points) {
      hash = Hashes.mix(hash + Double.doubleToRawLongBits(column[i]));
    }
    return hash;
  }

  private static boolean same(double[][] points, int i, int j) {
    for (double[] column : points) {
      if (column[i] != column[j]) {
        return false;
      }
    }
    return true;
  }
}
