package org.haloreg.internal.options;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.IdMatch;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.SpatialWeights;
import org.haloreg.internal.util.Labels;

/** Turns the text after --w, --m and --d into {@link SpatialWeights}. */
public final class WeightsOptions {
  /** What every command that takes weights offers beside --w. */
  public static final List<Option> OPTIONS =
      List.of(
          new Option("normalize", "HOW", "row, spectral, minmax or none"),
          new Option(
              "match",
              "HOW",
              "Ids of a weights file against the data: exact (default), subset or position"),
          new Option("lat", "COL", "Latitude in degrees, for knn, band and inverse"),
          new Option("lon", "COL", "Longitude in degrees"),
          new Option("x", "COL", "Planar coordinate, in place of --lon"),
          new Option("y", "COL", "Planar coordinate, in place of --lat"),
          new Option(
              "geometry",
              "COL",
              "WKT, WKB or GeoJSON: polygons for queen and rook, else their centroids"),
          new Option("snap", "D", "The widest gap between borders that still counts as contact"));

  public static final String FORMS = "a file, or knn:8, band:100, inverse:100, queen or rook";

  private static final Pattern RULE =
      Pattern.compile("(knn|band|inverse|queen|rook)\\s*(?::\\s*([^^]*?)\\s*)?(?:\\^(.*))?");

  private WeightsOptions() {}

  /** The weights that option {@code name} describes, with the shared options applied. */
  public static SpatialWeights parse(String name, Options options) {
    String text =
        options
            .text(name)
            .orElseThrow(() -> new InputException("Give --" + name + ": " + FORMS + "."));
    Matcher rule = RULE.matcher(text.strip().toLowerCase(Locale.ROOT));
    SpatialWeights weights =
        rule.matches()
            ? located(built(name, rule, options), rule.group(1), options)
            : SpatialWeights.fromFile(text, reading(options));
    return weights
        .withNormalization(
            options.choice("normalize", Normalization.class).orElse(Normalization.ROW))
        .withMatch(options.choice("match", IdMatch.class).orElse(IdMatch.EXACT));
  }

  /** Whether the text is a rule such as knn:8, and so not the name of a file. */
  public static boolean isRule(String text) {
    return RULE.matcher(text.strip().toLowerCase(Locale.ROOT)).matches();
  }

  /** The reading options that hold for every file of a command. */
  public static Map<String, String> reading(Options options) {
    Map<String, String> reading = new HashMap<>();
    for (String name : List.of("encoding", "decimal", "missing", "sheet")) {
      options.text(name).ifPresent(value -> reading.put(name, value));
    }
    return reading;
  }

  private static SpatialWeights built(String name, Matcher rule, Options options) {
    String kind = rule.group(1);
    String size = rule.group(2);
    String power = rule.group(3);
    if (kind.equals("inverse")) {
      return SpatialWeights.inverseDistance(
          size == null ? Double.POSITIVE_INFINITY : distance(name, size, options),
          power == null ? 1 : Options.parseNumber(name, power));
    }
    if (power == null && size != null && kind.equals("band")) {
      return SpatialWeights.band(distance(name, size, options));
    }
    if (power == null && size != null && kind.equals("knn") && size.matches("\\d{1,9}")) {
      return SpatialWeights.nearest(Integer.parseInt(size));
    }
    if (power == null && size == null && isContact(kind)) {
      SpatialWeights contact = kind.equals("rook") ? SpatialWeights.rook() : SpatialWeights.queen();
      return options.number("snap").map(contact::withSnap).orElse(contact);
    }
    throw new InputException(
        "--" + name + " cannot be '" + rule.group() + "'. Give " + FORMS + ".");
  }

  private static boolean isContact(String kind) {
    return kind.equals("queen") || kind.equals("rook");
  }

  private static double distance(String name, String text, Options options) {
    String number = text.replaceFirst("\\s*(km|mi|miles?)$", "");
    if (!Labels.isNumber(number)) {
      throw new InputException(
          "The distance in --" + name + " is a number such as 100 or 60mi, not '" + text + "'.");
    }
    if (!number.equals(text) && options.has("x")) {
      throw new InputException(
          "With --x and --y the distance in --" + name + " is in their unit: leave out km or mi.");
    }
    return Options.parseNumber(name, number)
        * (text.contains("mi") ? CovarianceOptions.KM_PER_MILE : 1);
  }

  /** Contiguity takes the geometry; the other rules take coordinates where both are given. */
  private static SpatialWeights located(SpatialWeights weights, String kind, Options options) {
    boolean onGlobe = options.has("lat") || options.has("lon");
    if (onGlobe) {
      options.forbid("cannot go with --lat and --lon", "x", "y");
    }
    if (options.has("geometry") && isContact(kind)) {
      return weights.withGeometry(options.required("geometry", "Contiguity"));
    }
    if (onGlobe) {
      return weights.withLatLon(options.required("lat", "--lon"), options.required("lon", "--lat"));
    }
    if (options.has("x") || options.has("y")) {
      return weights.withXY(options.required("x", "--y"), options.required("y", "--x"));
    }
    return options.text("geometry").map(weights::withGeometry).orElse(weights);
  }
}
