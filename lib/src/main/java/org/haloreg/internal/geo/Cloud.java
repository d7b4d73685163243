package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.LongIndex;

/**
 * Scores by place and period. A <em>cell</em> is one place in one period.
 *
 * @param points the embedded places
 * @param place each cell's place
 * @param period each cell's period
 * @param cells for each cell in turn, its {@code width} summed scores and then its count of rows
 */
public record Cloud(double[][] points, int[] place, int[] period, double[] cells, int width)
    implements Serializable {

  /** Sums rows into cells. {@code scores} are columns. */
  public static Cloud of(
      double[][] points, int[] placeOfRow, int[] periodOfRow, double[][] scores) {
    LongIndex index = new LongIndex();
    int[] cellOfRow = new int[placeOfRow.length];
    Arrays.setAll(cellOfRow, i -> index.add(placeOfRow[i], periodOfRow[i]));
    int stride = scores.length + 1;
    double[] cells = new double[index.size() * stride];
    for (int i = 0; i < cellOfRow.length; i++) {
      int at = cellOfRow[i] * stride;
      for (int c = 0; c < scores.length; c++) {
        cells[at + c] += scores[c][i];
      }
      cells[at + scores.length]++;
    }
    int[] place = new int[index.size()];
    int[] period = new int[index.size()];
    Arrays.setAll(place, index::high);
    Arrays.setAll(period, index::low);
    return new Cloud(points, place, period, cells, scores.length);
  }

  public int size() {
    return place.length;
  }

  int stride() {
    return width + 1;
  }

  /** Some of the cells, with only their places. */
  public Cloud take(int[] chosen) {
    LongIndex used = new LongIndex();
    int[] places = new int[chosen.length];
    int[] periods = new int[chosen.length];
    double[] taken = new double[chosen.length * stride()];
    for (int i = 0; i < chosen.length; i++) {
      places[i] = used.add(place[chosen[i]]);
      periods[i] = period[chosen[i]];
      System.arraycopy(cells, chosen[i] * stride(), taken, i * stride(), stride());
    }
    return new Cloud(pointsOf(used), places, periods, taken, width);
  }

  double[][] pointsOf(LongIndex places) {
    int[] numbers = new int[places.size()];
    Arrays.setAll(numbers, i -> (int) places.key(i));
    return Vectors.takeRows(points, numbers);
  }

  /** All cells of one cloud or more. Equal places become one; equal cells stay apart. */
  public static Cloud concat(List<Cloud> clouds) {
    Cloud first = clouds.get(0);
    double[][] all = new double[first.points.length][];
    Arrays.setAll(
        all,
        axis ->
            clouds.stream().flatMapToDouble(cloud -> Arrays.stream(cloud.points[axis])).toArray());
    Places places = Places.of(all);
    int size = clouds.stream().mapToInt(Cloud::size).sum();
    Cloud joined =
        new Cloud(
            places.points(),
            new int[size],
            new int[size],
            new double[size * first.stride()],
            first.width);
    int cell = 0;
    int point = 0;
    for (Cloud cloud : clouds) {
      for (int i = 0; i < cloud.size(); i++) {
        joined.place[cell + i] = places.ofRow()[point + cloud.place[i]];
      }
      System.arraycopy(cloud.period, 0, joined.period, cell, cloud.size());
      System.arraycopy(cloud.cells, 0, joined.cells, cell * first.stride(), cloud.cells.length);
      cell += cloud.size();
      point += cloud.points[0].length;
    }
    return joined;
  }
}
