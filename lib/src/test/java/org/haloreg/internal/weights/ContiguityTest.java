package org.haloreg.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.weights.Fixtures.ids;
import static org.haloreg.internal.weights.Fixtures.neighbours;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class ContiguityTest {
  private static Geometry box(double left, double right, double bottom, double top) {
    return new GeometryFactory().toGeometry(new Envelope(left, right, bottom, top));
  }

  private static Weights of(boolean rook, Geometry... shapes) {
    return Contiguity.of(ids(shapes.length), List.of(shapes), rook, Double.NaN);
  }

  /**
   * Bricks of random lengths share few vertices, and once turned their corners miss each other's
   * sides by rounding. The oracle is JTS's exact relate on the upright wall.
   */
  @Test
  void aTurnedBrickWallMatchesExactTopology() {
    Random random = new Random(1);
    List<Geometry> wall = new ArrayList<>();
    for (int row = 0; row < 8; row++) {
      for (int left = 0, right; left < 16; left = right) {
        right = left + 1 + random.nextInt(3);
        wall.add(box(left, right, row, row + 1));
      }
    }
    AffineTransformation turn = AffineTransformation.rotationInstance(0.7).translate(5e5, 4e6);
    Geometry[] turned = wall.stream().map(turn::transform).toArray(Geometry[]::new);
    Weights queen = of(false, turned);
    Weights rook = of(true, turned);
    for (int i = 0; i < wall.size(); i++) {
      for (int j = 0; j < wall.size(); j++) {
        assertThat(queen.matrix().get(i, j) == 1).isEqualTo(wall.get(i).touches(wall.get(j)));
        assertThat(rook.matrix().get(i, j) == 1)
            .isEqualTo(wall.get(i).relate(wall.get(j), "F***1****"));
      }
    }
    assertThat(rook.matrix().entries()).isLessThan(queen.matrix().entries());
  }

  @Test
  void holesPartsOverlapsAndIslands() throws ParseException {
    Geometry ring =
        new WKTReader()
            .read(
                "MULTIPOLYGON(((0 0,5 0,5 5,0 5,0 0),(2 2,3 2,3 3,2 3,2 2)),((10 0,11 0,11 1,10 1,10 0)))");
    Weights rook =
        of(true, ring, box(2, 3, 2, 3), box(11, 12, 0, 1), box(4.9, 6, 1, 2), box(20, 21, 0, 1));
    assertThat(neighbours(rook, 0)).containsExactly(1, 2, 3);
    assertThat(rook.islands()).containsExactly("4");
  }

  @Test
  void snappingClosesGaps() {
    List<Geometry> apart = List.of(box(0, 1, 0, 1), box(1.001, 2, 0, 1));
    assertThat(Contiguity.of(ids(2), apart, true, Double.NaN).islands()).hasSize(2);
    assertThat(Contiguity.of(ids(2), apart, true, 0.002).islands()).isEmpty();
  }

  @Test
  void aSharedLineMayHaveSegmentsShorterThanTheSnap() {
    List<Geometry> fine =
        Stream.of(box(0, 1, 0, 1), box(1, 2, 0, 1), box(1, 2, 1, 2))
            .map(square -> Densifier.densify(square, 0.01))
            .toList();
    assertThat(neighbours(Contiguity.of(ids(3), fine, true, 0.05), 0)).containsExactly(1);
  }

  @Test
  void polygonsMeetAcrossTheDateLine() {
    Weights rook = of(true, box(179, 180, 0, 1), box(-180, -179, 0, 1), box(-180, -179, 1, 2));
    assertThat(neighbours(rook, 0)).containsExactly(1);
  }

  @Test
  void refusesPoints() {
    assertThatThrownBy(() -> of(false, box(0, 1, 0, 1), box(2, 2, 2, 2)))
        .hasMessageContaining("unit 1 has a Point");
  }
}
