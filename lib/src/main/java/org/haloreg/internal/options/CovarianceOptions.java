package org.haloreg.internal.options;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Clusters;
import org.haloreg.Conley;
import org.haloreg.Covariance;
import org.haloreg.Distance;
import org.haloreg.InputException;
import org.haloreg.Kernel;
import org.haloreg.NeighborCovariance;
import org.haloreg.Network;
import org.haloreg.Serial;
import org.haloreg.SmallSample;
import org.haloreg.TimeKernel;

/** From options to a {@link Covariance}. An option that would have no effect is an error. */
public final class CovarianceOptions {
  public static final List<Option> ALL =
      List.of(
          new Option("lat", "COL", "Latitude in degrees"),
          new Option("lon", "COL", "Longitude in degrees"),
          new Option("x", "COL", "First projected coordinate"),
          new Option("y", "COL", "Second projected coordinate"),
          new Option("geometry", "COL", "WKT, WKB or GeoJSON, whose centroids are used"),
          new Option("projected", "", "The geometries are in projected coordinates, not degrees"),
          new Option(
              "cutoff",
              "D",
              "km (or 60mi), or the unit of --x, --y or --distances. A list such as 100,50,200 adds a curve; the first is the main result. auto takes it from the residuals' covariogram"),
          new Option(
              "kernel",
              "K",
              "bartlett (default; uniform on a network), uniform, epanechnikov, askey"),
          new Option("distance", "KIND", "great-circle (default), acreg, conley-se"),
          new Option("earth-radius", "KM", "Default 6371"),
          new Option("lag", "L", "Link a unit's rows up to L apart in values of --time, or all"),
          new Option("time-kernel", "K", "bartlett (default), uniform"),
          new Option("neighbor-lag", "M", "Link neighbours across periods up to M apart, or all"),
          new Option("network", "FILE", "Edge list (from,to and perhaps time) or adjacency matrix"),
          new Option("hops", "D", "Link units up to D hops apart (default 1); a list adds a curve"),
          new Option("directed", "", "An edge leads only from its first end to its second"),
          new Option("sample-paths", "", "Paths may not pass through nodes outside the sample"),
          new Option("distances", "FILE", "from,to,distance or a square matrix"),
          new Option(
              "pattern", "FILE", "from,to,weight or a square matrix: the weights S themselves"),
          new Option("max-pairs", "N", "Lift the limit on the estimated number of pairs"),
          new Option("cluster", "COL,...", "Link rows that share a value of any of these columns"),
          new Option(
              "vcov",
              "KIND",
              "iid, robust, driscoll-kraay, newey-west; otherwise it follows from the other options, or is robust"),
          new Option("small-sample", "RULE", "none, nested or full"),
          new Option(
              "psd",
              "WHAT",
              "warn (default) of a covariance that is not positive semi-definite, or repair it"));

  static final double KM_PER_MILE = 1.609344;
  private static final List<String> IN_TIME = List.of("lag", "time-kernel");
  private static final List<String> OF_NEIGHBORS =
      List.of("kernel", "lag", "time-kernel", "neighbor-lag", "max-pairs");

  private enum Named {
    IID,
    ROBUST,
    DRISCOLL_KRAAY,
    NEWEY_WEST
  }

  private enum Psd {
    WARN,
    REPAIR
  }

  private final Options options;
  private final Map<String, Dataset<Row>> tables;

  private CovarianceOptions(Options options, Map<String, Dataset<Row>> tables) {
    this.options = options;
    this.tables = tables;
  }

  public static Covariance of(Options options) {
    return of(options, Map.of());
  }

  /**
   * @param tables DataFrames that the values of --network, --distances and --pattern may name
   */
  public static Covariance of(Options options, Map<String, Dataset<Row>> tables) {
    Covariance kind = new CovarianceOptions(options, tables).kind();
    Covariance scaled =
        options.choice("small-sample", SmallSample.class).map(kind::withSmallSample).orElse(kind);
    return options.choice("psd", Psd.class).orElse(Psd.WARN) == Psd.REPAIR
        ? scaled.withPsdRepair()
        : scaled;
  }

  private Covariance kind() {
    if (options.has("vcov")) {
      return named(options.choice("vcov", Named.class).orElseThrow());
    }
    if (options.has("cluster")) {
      allowOnly("--cluster", List.of("cluster"));
      return Clusters.by(options.list("cluster").toArray(String[]::new));
    }
    if (options.has("pattern")) {
      allowOnly("--pattern", List.of("pattern"));
      return source("pattern", Covariance::pattern, Covariance::pattern);
    }
    if (options.has("network")) {
      return neighbors(network());
    }
    Optional<Conley> located = conley();
    if (located.isPresent()) {
      return neighbors(withCutoffs(located.get()));
    }
    options.forbid(
        "needs --lat and --lon, --x and --y, --geometry, --distances or --network",
        "cutoff",
        "kernel",
        "neighbor-lag",
        "distance",
        "earth-radius",
        "max-pairs");
    options.forbid("needs --network", "hops", "directed", "sample-paths");
    options.forbid("needs --geometry", "projected");
    if (options.has("lag")) {
      return serial(Serial.withinUnits(0));
    }
    options.forbid("needs --lag", "time-kernel");
    return Covariance.robust();
  }

  private Covariance named(Named named) {
    boolean inTime = named == Named.DRISCOLL_KRAAY || named == Named.NEWEY_WEST;
    allowOnly(
        "--vcov " + options.text("vcov").orElseThrow(),
        List.of("vcov"),
        inTime ? IN_TIME : List.of());
    return switch (named) {
      case IID -> Covariance.iid();
      case ROBUST -> Covariance.robust();
      case DRISCOLL_KRAAY -> serial(Serial.driscollKraay());
      case NEWEY_WEST -> serial(Serial.neweyWest());
    };
  }

  private Serial serial(Serial serial) {
    Serial lagged = lag("lag").map(serial::withLag).orElse(serial);
    return options
        .choice("time-kernel", TimeKernel.class)
        .map(lagged::withTimeKernel)
        .orElse(lagged);
  }

  private Network network() {
    if (options.has("cutoff")) {
      throw new InputException(
          "On a network the cutoff is a number of hops: write --hops instead of --cutoff.");
    }
    allowOnly("--network", List.of("network", "hops", "directed", "sample-paths"), OF_NEIGHBORS);
    Network network = source("network", Network::of, Network::of);
    int[] hops =
        options.list("hops").stream()
            .mapToInt(text -> Options.parseInteger("hops", text))
            .toArray();
    network =
        hops.length == 0
            ? network
            : network.withHops(hops[0], Arrays.copyOfRange(hops, 1, hops.length));
    network = options.isOn("directed") ? network.directed() : network;
    return options.isOn("sample-paths") ? network.withSamplePaths() : network;
  }

  private Optional<Conley> conley() {
    List<String> onEarth = List.of("cutoff", "distance", "earth-radius");
    Conley conley;
    if (options.has("lat") || options.has("lon")) {
      allowOnly("--lat and --lon", List.of("lat", "lon"), onEarth, OF_NEIGHBORS);
      conley = Conley.latLon(options.required("lat", "--lon"), options.required("lon", "--lat"));
    } else if (options.has("x") || options.has("y")) {
      allowOnly("--x and --y", List.of("x", "y", "cutoff"), OF_NEIGHBORS);
      conley = Conley.xy(options.required("x", "--y"), options.required("y", "--x"));
    } else if (options.has("geometry")) {
      allowOnly("--geometry", List.of("geometry", "projected"), onEarth, OF_NEIGHBORS);
      String column = options.text("geometry").orElseThrow();
      conley =
          options.isOn("projected") ? Conley.projectedGeometry(column) : Conley.geometry(column);
    } else if (options.has("distances")) {
      allowOnly("--distances", List.of("distances", "cutoff"), OF_NEIGHBORS);
      conley = source("distances", Conley::distances, Conley::distances);
    } else {
      return Optional.empty();
    }
    conley = options.choice("distance", Distance.class).map(conley::withDistance).orElse(conley);
    return Optional.of(options.number("earth-radius").map(conley::withEarthRadius).orElse(conley));
  }

  private Conley withCutoffs(Conley conley) {
    if (!options.has("cutoff")) {
      throw new InputException(
          "Spatial errors need --cutoff, the distance beyond which units are independent, such as --cutoff 100.");
    }
    List<String> words =
        options.list("cutoff").stream().map(text -> text.toLowerCase(Locale.ROOT)).toList();
    if (words.lastIndexOf("auto") > 0) {
      throw new InputException("In --cutoff, auto comes first, as in auto,50,100.");
    }
    boolean auto = words.get(0).equals("auto");
    List<String> texts = words.subList(auto ? 1 : 0, words.size());
    long inMiles = texts.stream().filter(text -> text.endsWith("mi")).count();
    if (inMiles > 0
        && texts.stream().anyMatch(text -> !text.endsWith("mi") && !text.endsWith("km"))) {
      throw new InputException("In --cutoff, give every distance its unit, as in 30mi,60mi.");
    }
    double[] cutoffs =
        texts.stream()
            .mapToDouble(
                text ->
                    Options.parseNumber("cutoff", text.replaceFirst("(mi|km)$", ""))
                        * (text.endsWith("mi") ? KM_PER_MILE : 1))
            .toArray();
    if (cutoffs.length == 0) {
      return conley.withAutoCutoff();
    }
    double[] further = Arrays.copyOfRange(cutoffs, 1, cutoffs.length);
    boolean hasUnit = inMiles > 0 || texts.stream().anyMatch(text -> text.endsWith("km"));
    Conley fixed =
        hasUnit ? conley.withCutoffKm(cutoffs[0], further) : conley.withCutoff(cutoffs[0], further);
    return auto ? fixed.withAutoCutoff(cutoffs) : fixed;
  }

  private <T extends NeighborCovariance<T>> T neighbors(T start) {
    T result = options.choice("kernel", Kernel.class).map(start::withKernel).orElse(start);
    result = lag("lag").map(result::withLag).orElse(result);
    result = lag("neighbor-lag").map(result::withNeighborLag).orElse(result);
    result =
        options.choice("time-kernel", TimeKernel.class).map(result::withTimeKernel).orElse(result);
    return options.number("max-pairs").map(result::withMaxPairs).orElse(result);
  }

  private Optional<Double> lag(String name) {
    return options
        .text(name)
        .map(
            text ->
                text.equalsIgnoreCase("all")
                    ? Double.POSITIVE_INFINITY
                    : Options.parseNumber(name, text));
  }

  private <T> T source(String name, Function<String, T> ofFile, Function<Dataset<Row>, T> ofTable) {
    String value = options.text(name).orElseThrow();
    Dataset<Row> table = tables.get(value);
    return table == null ? ofFile.apply(value) : ofTable.apply(table);
  }

  @SafeVarargs
  private void allowOnly(String chosen, List<String>... groups) {
    List<String> allowed =
        Stream.concat(Stream.of("small-sample", "psd"), Stream.of(groups).flatMap(List::stream))
            .toList();
    String[] others =
        ALL.stream()
            .map(Option::name)
            .filter(name -> !allowed.contains(name))
            .toArray(String[]::new);
    options.forbid(
        "cannot go with " + chosen + ". Leave out one of the two; a batch file can run both",
        others);
  }
}
