package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeometriesTest {
  private static final String SQUARE =
      "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[2,0],[2,4],[0,4],[0,0]]]}";
  private static final String POINT_WKB = "0101000000000000000000F03F0000000000000040";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POLYGON ((0 0, 2 0, 2 4, 0 4, 0 0))",
        "SRID=4326;point(1 2)",
        "MULTIPOINT Z (0 0 5, 2 4 5)",
        POINT_WKB,
        SQUARE
      })
  void readsEachNotation(String cell) {
    assertThat(Geometries.of(cell, "g").getCentroid().toText()).isEqualTo("POINT (1 2)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POLYGON ((0 0, 2 0, 2 4))",
        "Texas",
        "0103000000FFFFFF7F",
        "{\"type\":\"Point\"}",
        "{"
      })
  void refusesWhatIsNoGeometry(String cell) {
    assertThatThrownBy(() -> Failures.unwrapping(() -> Geometries.of(cell, "g")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("in column 'g'");
  }

  @Test
  void findsCentroidsInGeoJson() {
    String features =
        """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"fips": "01001"}, "geometry": %s},
          {"type": "Feature", "properties": {"fips": "01003", "y": 0.5}, "geometry": null}]}
        """
            .formatted(SQUARE);
    Dataset<Row> table = read(write(folder.resolve("a.geojson"), features));
    assertThat(rows(Geometries.withCentroid(table, "geometry", "cx", "cy").drop("geometry")))
        .containsExactly("01001|null|1.0|2.0", "01003|0.5|null|null");
    assertThatThrownBy(() -> read(write(folder.resolve("cut.geojson"), features.substring(0, 200))))
        .hasMessageContaining("truncated");
  }

  @Test
  void readsGeoJsonInWindows1252AndFeaturesWithoutTheirType() {
    String features =
        """
        {"name": "Genève", "features": [{"properties": {"id": "Zürich"}, "geometry": null}]}""";
    Path file = write(folder.resolve("b.geojson"), features.getBytes(ISO_8859_1));
    assertThat(rows(read(file))).containsExactly("Zürich|null");
  }

  @Test
  void findsCentroidsInBothEncodingsOfGeoParquet() {
    Dataset<Row> table =
        TestSpark.get()
            .sql("SELECT X'" + POINT_WKB + "' AS wkb, named_struct('x', 3D, 'y', 4D) AS point");
    Dataset<Row> both =
        Geometries.withCentroid(Geometries.withCentroid(table, "wkb", "a", "b"), "point", "c", "d");
    assertThat(rows(both.select("a", "b", "c", "d"))).containsExactly("1.0|2.0|3.0|4.0");
  }
}
