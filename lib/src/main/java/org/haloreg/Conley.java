package org.haloreg;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.covariance.Coordinates;
import org.haloreg.internal.covariance.EdgeMeaning;
import org.haloreg.internal.covariance.GraphNeighbors;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.covariance.Neighbors;
import org.haloreg.internal.covariance.PairGraph;
import org.haloreg.internal.covariance.PairLimit;
import org.haloreg.internal.covariance.PairSource;
import org.haloreg.internal.covariance.Spatial;
import org.jspecify.annotations.Nullable;

/**
 * Errors that are correlated between nearby units (Conley 1999), and within units over time.
 *
 * <pre>{@code Conley.latLon("lat", "lon").withCutoffKm(100).withLag(30)}</pre>
 */
public final class Conley extends NeighborCovariance<Conley> {
  private final Neighbors neighbors;

  private Conley(Neighbors neighbors, Settings settings) {
    super(settings);
    this.neighbors = neighbors;
  }

  /** Degrees; great-circle distance unless {@link #withDistance} says otherwise. */
  public static Conley latLon(String latitude, String longitude) {
    return at(latitude, longitude, Distance.GREAT_CIRCLE, null);
  }

  /** Projected coordinates. */
  public static Conley xy(String x, String y) {
    return at(x, y, null, null);
  }

  /** The centroids of WKT, WKB or GeoJSON in degrees. */
  public static Conley geometry(String column) {
    return at(column + " latitude", column + " longitude", Distance.GREAT_CIRCLE, column);
  }

  /** The centroids of WKT, WKB or GeoJSON in projected coordinates. */
  public static Conley projectedGeometry(String column) {
    return at(column + " x", column + " y", null, column);
  }

  /** Pairs (from, to, distance) or a square matrix. A pair that is absent is out of range. */
  public static Conley distances(Dataset<Row> pairs) {
    return distances(PairSource.of(pairs));
  }

  /** As {@link #distances(Dataset)}, from a file. */
  public static Conley distances(String file) {
    return distances(PairSource.of(file));
  }

  private static Conley distances(PairSource source) {
    return new Conley(
        new GraphNeighbors(new PairGraph(source, EdgeMeaning.DISTANCES, false)),
        Settings.usual(List.of(), Kernel.BARTLETT, PairLimit.GRAPH));
  }

  private static Conley at(
      String first, String second, @Nullable Distance distance, @Nullable String geometry) {
    if (first.equals(second)) {
      throw new InputException(
          "Both coordinates are the column " + first + ". Name two different columns.");
    }
    return new Conley(
        new Spatial(new Coordinates(first, second, distance, Coordinates.EARTH_RADIUS, geometry)),
        Settings.usual(List.of(), Kernel.BARTLETT, PairLimit.SPATIAL));
  }

  /**
   * In km for degrees, else in the unit of the coordinates or distances. Further cutoffs add a
   * curve of standard errors to the result.
   */
  public Conley withCutoff(double cutoff, double... further) {
    double[] all = new double[1 + further.length];
    all[0] = cutoff;
    System.arraycopy(further, 0, all, 1, further.length);
    return withCutoffs("--cutoff", all);
  }

  /** As {@link #withCutoff}, for degrees only. */
  public Conley withCutoffKm(double cutoff, double... further) {
    degrees("A cutoff in km or miles");
    return withCutoff(cutoff, further);
  }

  /**
   * Takes the distance at which the covariogram of the residuals first falls to zero (Lehner 2026).
   * The result's statistic {@code cutoff} says what that was. Further cutoffs add a curve.
   */
  public Conley withAutoCutoff(double... further) {
    List<Double> checked = withCutoffs("--cutoff", further).settings.cutoffs();
    return withCutoffs(Stream.concat(Stream.of(Neighborhood.AUTOMATIC), checked.stream()).toList());
  }

  public Conley withDistance(Distance distance) {
    Coordinates c = degrees("--distance");
    return onEarth(c, distance, c.radius());
  }

  /** In km, for great-circle distances; 6371 unless given. */
  public Conley withEarthRadius(double radius) {
    Coordinates c = degrees("--earth-radius");
    if (!(radius > 0) || Double.isInfinite(radius)) {
      throw new InputException("--earth-radius must be a positive number of km, such as 6371.");
    }
    return onEarth(c, c.distance(), radius);
  }

  private Conley onEarth(Coordinates c, @Nullable Distance distance, double radius) {
    if (distance != Distance.GREAT_CIRCLE && radius != Coordinates.EARTH_RADIUS) {
      throw new InputException(
          "--earth-radius applies to great-circle distances only: the flat ones take 111 km a degree.");
    }
    return new Conley(
        new Spatial(new Coordinates(c.first(), c.second(), distance, radius, c.geometry())),
        settings);
  }

  private Coordinates degrees(String option) {
    if (neighbors instanceof Spatial spatial && spatial.coordinates().distance() != null) {
      return spatial.coordinates();
    }
    throw new InputException(
        option
            + " applies to latitudes and longitudes only. Other distances, and their cutoff, are in a unit of their own.");
  }

  @Override
  Conley with(Settings changed) {
    return new Conley(neighbors, changed);
  }

  @Override
  Neighbors neighbors() {
    return neighbors;
  }
}
