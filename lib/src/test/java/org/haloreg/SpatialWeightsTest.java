package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.WeightsOptions;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.weights.Units;
import org.haloreg.internal.weights.Weights;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpatialWeightsTest {
  private static final SparkSession SPARK = TestSpark.get();

  /** Four unit squares in a row, the last apart; two periods, and one row without its place. */
  private static Dataset<Row> panel() {
    return SPARK.sql(
        """
        SELECT id, t, IF(t = 2 AND x = 0, NULL, x) AS x, 0 AS y,
          format_string('POLYGON((%d 0,%d 0,%d 1,%d 1,%d 0))', x, x + 1, x + 1, x, x) AS shape
        FROM VALUES (10, 0), (9, 1), (8, 2), (7, 9) AS units(id, x), VALUES (1), (2) AS periods(t)""");
  }

  private static SpatialWeights parse(Map<String, String> given) {
    List<Option> known = given.keySet().stream().map(name -> new Option(name, "", "")).toList();
    return WeightsOptions.parse("w", Options.of(given, known));
  }

  private static String sample(String name) {
    return Shared.path("spatial-panel/weights-samples/" + name).toString();
  }

  @Test
  void textBecomesTheSameSpecification() {
    assertThat(parse(Map.of("w", "KNN:8", "lat", "a", "lon", "b")))
        .isEqualTo(SpatialWeights.nearest(8).withLatLon("a", "b"));
    assertThat(parse(Map.of("w", "band:10mi"))).isEqualTo(SpatialWeights.band(10 * 1.609344));
    assertThat(parse(Map.of("w", "inverse:5^2", "normalize", "none")))
        .hasToString("inverse:5^2, not normalised");
    assertThat(parse(Map.of("w", "queen.gal"))).isEqualTo(SpatialWeights.fromFile("queen.gal"));
    assertThat(parse(Map.of("w", "rook", "geometry", "g", "snap", "2", "x", "a", "y", "b")))
        .isEqualTo(SpatialWeights.rook().withGeometry("g").withSnap(2));
    for (String bad : List.of("knn", "knn:2.5", "knn:0", "band:-1", "band:far", "queen:2")) {
      assertThatThrownBy(() -> parse(Map.of("w", bad))).isInstanceOf(InputException.class);
    }
    assertThatThrownBy(() -> parse(Map.of("w", "band:6mi", "x", "a", "y", "b")))
        .hasMessageContaining("their unit");
  }

  @Test
  void rulesUseOnlyTheUnitsOfTheSampleInTheirOrder() {
    Weights weights =
        SpatialWeights.nearest(1).withXY("x", "y").resolve(panel(), "id", List.of("10", "7", "9"));
    assertThat(weights.matrix().toDense())
        .isEqualTo(new double[][] {{0, 0, 1}, {0, 0, 1}, {1, 0, 0}});
  }

  @Test
  void polygonsSurviveBothFileFormats(@TempDir Path folder) throws IOException {
    WeightsMatrix built = SpatialWeights.rook().withGeometry("shape").build(panel(), "id");
    assertThat(built.islands()).containsExactly("7");
    Path csv = folder.resolve("w.csv");
    built.write(csv.toString());
    assertThat(Files.readAllLines(csv))
        .containsExactly("from,to,weight", "8,9,1", "9,8,0.5", "9,10,0.5", "10,9,1");
    String gal = folder.resolve("w.gal.gz").toString();
    built.write(gal);
    for (SpatialWeights again :
        List.of(
            SpatialWeights.fromFile(gal),
            SpatialWeights.fromFile(csv.toString()),
            SpatialWeights.fromPairs(built.pairs(SPARK)))) {
      Weights weights = again.resolve(panel(), "id", built.ids());
      assertThat(weights.matrix().toDense())
          .isEqualTo(new double[][] {{0, 0, 0, 0}, {0, 0, 1, 0}, {0, 0.5, 0, 0.5}, {0, 0, 1, 0}});
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,b,a,c|b,0,1,3|a,2,0,0|c,0,0,0",
        "0,2,0|1,0,3|0,0,0",
        "from,to,weight|a,b,2|b,c,3|b,a,1"
      })
  void rowsOfTablesAreTheUnitsThatHaveTheNeighbours(String table, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("w.csv"), table.replace('|', '\n'));
    Weights weights =
        SpatialWeights.fromFile(file.toString())
            .withNormalization(Normalization.NONE)
            .resolve(panel(), "id", List.of("a", "b", "c"));
    assertThat(weights.matrix().toDense())
        .isEqualTo(new double[][] {{0, 2, 0}, {1, 0, 3}, {0, 0, 0}});
  }

  /** The reference file was computed from the same coordinates by another program. */
  @Test
  void inverseDistancesMatchThoseOfTheIndonesianStudy() {
    String folder = Shared.path("spatial-panel/data") + "/indonesia_";
    Dataset<Row> places =
        SPARK.read().option("header", true).option("inferSchema", true).csv(folder + "coords.csv");
    List<String> ids = Units.of(places, "id");
    SparseMatrix built =
        SpatialWeights.inverseDistance(Double.POSITIVE_INFINITY)
            .withXY("coord_x", "coord_y")
            .resolve(places, "id", ids)
            .matrix();
    SparseMatrix read =
        SpatialWeights.fromFile(folder + "w_idist_rowstd.csv.gz")
            .resolve(places, "id", ids)
            .matrix();
    assertThat(SparseMatrix.combination(1, built, -1, read).norm()).isLessThan(1e-13);
  }

  @Test
  void eachUnitNeedsExactlyOnePlace() {
    List<String> ids = List.of("9", "10");
    assertThatThrownBy(() -> SpatialWeights.nearest(1).withXY("x", "t").resolve(panel(), "id", ids))
        .hasMessageContaining("Unit 9 has more than one value");
    assertThatThrownBy(
            () ->
                SpatialWeights.nearest(1)
                    .withXY("x", "y")
                    .resolve(panel().where("t = 2"), "id", ids))
        .hasMessageContaining("1 unit (10)");
    assertThatThrownBy(() -> SpatialWeights.queen().resolve(panel(), "id", ids))
        .hasMessageContaining("--geometry");
  }

  /** Units, links and sums as libpysal and pandas read them. */
  @ParameterizedTest
  @CsvSource({
    "columbus.gal,49,236,10",
    "Wqueen_fromGeoda.gal,49,236,10",
    "states48.gal,48,214,8",
    "baltim_k4.gwt,211,844,4",
    "stata_full.txt,56,224,1",
    "stata_sparse.txt,56,224,8",
    "Wqueen_fromStata_spmat.txt,49,236,10",
    "WqueenS_fromStata_spmat.txt,49,236,1",
    "WqueenS_fromStata_spmat.dta,49,236,1",
    "Wct_bin.dta,46,188,8",
    "cigar_W_with_id.dta,46,188,8"
  })
  void readsTheSamples(String name, int units, int links, double largestSum) {
    Map<String, Object> summary =
        SpatialWeights.fromFile(sample(name))
            .withNormalization(Normalization.NONE)
            .read(SPARK)
            .summary();
    assertThat(summary).containsEntry("units", units).containsEntry("links", links);
    assertThat((double) summary.get("row_sum_max")).isCloseTo(largestSum, within(1e-3));
  }

  @Test
  void refusesBinarySpmat() {
    String path = sample("pollute.spmat.gz");
    assertThatThrownBy(() -> SpatialWeights.fromFile(path).read(SPARK))
        .hasMessageContaining("spmat export");
  }
}
