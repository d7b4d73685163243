package org.haloreg;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.util.Names;
import org.haloreg.internal.weights.Location;
import org.haloreg.internal.weights.Normalizer;
import org.haloreg.internal.weights.Origin;
import org.haloreg.internal.weights.Rule;
import org.haloreg.internal.weights.Units;
import org.haloreg.internal.weights.Weights;

/**
 * Says where a spatial weights matrix comes from: a file, a table of pairs, or a rule applied to
 * the places of the units. Weights are matched to units by id, and then normalised by row.
 *
 * <pre>{@code
 * SpatialWeights.fromFile("contiguity.gal")
 * SpatialWeights.nearest(8).withLatLon("lat", "lon")
 * SpatialWeights.queen().withGeometry("shape").withNormalization(Normalization.SPECTRAL)
 * }</pre>
 */
public final class SpatialWeights {
  private final Origin origin;
  private final Normalization normalization;
  private final IdMatch match;

  private SpatialWeights(Origin origin, Normalization normalization, IdMatch match) {
    this.origin = origin;
    this.normalization = normalization;
    this.match = match;
  }

  private static SpatialWeights of(Origin origin) {
    return new SpatialWeights(origin, Normalization.ROW, IdMatch.EXACT);
  }

  private static SpatialWeights of(Rule rule) {
    return of(new Origin.Built(rule, null));
  }

  /** A list of pairs or a square table in any table format, or GAL, GWT or spmat text. */
  public static SpatialWeights fromFile(String path) {
    return fromFile(path, Map.of());
  }

  /**
   * With options for reading: {@code encoding}, {@code decimal}, {@code missing}, {@code sheet}.
   */
  public static SpatialWeights fromFile(String path, Map<String, String> reading) {
    return of(new Origin.File(path, Map.copyOf(reading)));
  }

  /** A table with the columns from, to and perhaps weight; or a square table. */
  public static SpatialWeights fromPairs(Dataset<Row> pairs) {
    return of(new Origin.Table(pairs));
  }

  /** The k nearest units. Of units tied for the last places, those with smaller ids are taken. */
  public static SpatialWeights nearest(int k) {
    if (k < 1) {
      throw new InputException("The number of nearest neighbours is at least 1, not " + k + ".");
    }
    return of(new Rule.Nearest(k));
  }

  /** Units at most {@code cutoff} apart: km on the globe, or the unit of planar coordinates. */
  public static SpatialWeights band(double cutoff) {
    return of(new Rule.Band(positive("distance", cutoff), 0));
  }

  /** Weights of 1 / d up to {@code cutoff}, which may be infinite. */
  public static SpatialWeights inverseDistance(double cutoff) {
    return inverseDistance(cutoff, 1);
  }

  /** Weights of 1 / d^power up to {@code cutoff}, which may be infinite. */
  public static SpatialWeights inverseDistance(double cutoff, double power) {
    return of(new Rule.Band(positive("distance", cutoff), positive("power", power)));
  }

  /** Polygons whose borders share a point. */
  public static SpatialWeights queen() {
    return of(new Rule.Contact(false, Double.NaN));
  }

  /** Polygons whose borders share a line. */
  public static SpatialWeights rook() {
    return of(new Rule.Contact(true, Double.NaN));
  }

  /** Columns of degrees; distances are along a sphere of radius 6371 km. */
  public SpatialWeights withLatLon(String lat, String lon) {
    return at(new Location.Coordinates(lat, lon, true));
  }

  /** Columns of planar coordinates. */
  public SpatialWeights withXY(String x, String y) {
    return at(new Location.Coordinates(x, y, false));
  }

  /** A column of WKT, WKB or GeoJSON. Distances are between centroids, taken as degrees. */
  public SpatialWeights withGeometry(String column) {
    return at(new Location.Shapes(column));
  }

  /** Borders this close, in the unit of the coordinates, count as touching. */
  public SpatialWeights withSnap(double snap) {
    if (!(origin instanceof Origin.Built built && built.rule() instanceof Rule.Contact contact)) {
      throw new InputException("A snapping distance applies only to queen and rook weights.");
    }
    Rule rule = new Rule.Contact(contact.rook(), positive("snapping distance", snap));
    return new SpatialWeights(new Origin.Built(rule, built.location()), normalization, match);
  }

  public SpatialWeights withNormalization(Normalization newNormalization) {
    return new SpatialWeights(origin, newNormalization, match);
  }

  public SpatialWeights withMatch(IdMatch newMatch) {
    return new SpatialWeights(origin, normalization, newMatch);
  }

  /** The weights for the units that {@code data} has in its column {@code unit}. */
  public WeightsMatrix build(Dataset<Row> data, String unit) {
    return new WeightsMatrix(resolve(data, unit, Units.of(data, unit)));
  }

  /** The weights of a file or a table as they stand, without data to match them to. */
  public WeightsMatrix read(SparkSession spark) {
    if (!(origin instanceof Origin.Given given)) {
      throw new InputException(origin + " weights are built from data: call build(data, unit).");
    }
    return new WeightsMatrix(Normalizer.apply(given.read(spark), normalization));
  }

  /** The normalised weights whose row i belongs to {@code unitIds.get(i)}. */
  Weights resolve(Dataset<Row> data, String unit, List<String> unitIds) {
    return Normalizer.apply(origin.forUnits(data, unit, unitIds, match), normalization);
  }

  private SpatialWeights at(Location location) {
    if (!(origin instanceof Origin.Built built)) {
      throw new InputException("Weights from " + origin + " need no coordinates or geometry.");
    }
    return new SpatialWeights(new Origin.Built(built.rule(), location), normalization, match);
  }

  private static double positive(String what, double value) {
    if (!(value > 0)) {
      throw new InputException("The " + what + " of weights must be above 0, not " + value + ".");
    }
    return value;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SpatialWeights that
        && origin.equals(that.origin)
        && normalization == that.normalization
        && match == that.match;
  }

  @Override
  public int hashCode() {
    return List.of(origin, normalization, match).hashCode();
  }

  /** For the output, such as "knn:8, row-normalised". */
  @Override
  public String toString() {
    return origin
        + (normalization == Normalization.NONE
            ? ", not normalised"
            : ", " + Names.word(normalization) + "-normalised");
  }
}
