package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Reach;
import org.haloreg.internal.geo.TileSum;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.util.Groups;

/**
 * What the spatial sweep, which sees places and not units, adds for rows of one unit. It is taken
 * out again, since those rows are weighted by time alone.
 */
record Overlap(Locator locator, Reach reach, Window across) implements Serializable {
  /** Where each row is a unit. */
  List<PairSum> ofRows(Block block, double[][] diagonal) {
    return copies(new PairSum(diagonal, block.size()));
  }

  /** One sum for each cutoff. */
  List<PairSum> ofUnits(Block block, String unitColumn, UnitCells cells, Timeline timeline) {
    Keys units = block.keys(unitColumn);
    boolean[] scattered = scattered(block, units, cells);
    Block still = block.filter(i -> !scattered[units.codes()[i]]);
    UnitCells stillCells =
        still.size() == block.size()
            ? cells
            : UnitCells.of(still, still.keys(unitColumn), timeline);
    List<PairSum> sums = copies(stillCells.pairs(across));
    Groups rows = units.groups();
    for (int unit = 0; unit < scattered.length; unit++) {
      if (scattered[unit]) {
        sums =
            PairSum.plus(
                sums, new TileSum(reach).sumAll(locator.cloud(block.take(rows.members(unit)))));
      }
    }
    return sums;
  }

  /** The units with rows at different places that the sweep can pair. */
  private boolean[] scattered(Block block, Keys units, UnitCells cells) {
    int[] place = locator.rawPlaces(block).ofRow();
    int[] group = across.lag() > 0 ? units.codes() : cells.ofRow();
    int[] placeOfGroup = new int[block.size()];
    Arrays.fill(placeOfGroup, -1);
    boolean[] scattered = new boolean[units.levels()];
    for (int i = 0; i < place.length; i++) {
      scattered[units.codes()[i]] |=
          placeOfGroup[group[i]] >= 0 && placeOfGroup[group[i]] != place[i];
      placeOfGroup[group[i]] = place[i];
    }
    return scattered;
  }

  private List<PairSum> copies(PairSum sum) {
    return reach.metrics().stream()
        .map(metric -> new PairSum(Matrices.scaled(sum.meat(), 1), sum.links()))
        .toList();
  }
}
