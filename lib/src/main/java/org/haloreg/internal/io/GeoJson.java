package org.haloreg.internal.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** The geometries of RFC 7946. JTS reads them only through a JSON library that Spark lacks. */
final class GeoJson {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private GeoJson() {}

  static Geometry geometry(String text) throws IOException {
    return geometry(JSON.readTree(text));
  }

  private static Geometry geometry(JsonNode node) {
    JsonNode coordinates = node.path("coordinates");
    String type = node.path("type").asText();
    return switch (type) {
      case "Feature" ->
          node.path("geometry").isNull() ? FACTORY.createPoint() : geometry(node.path("geometry"));
      case "Point" ->
          coordinates.isArray() && coordinates.isEmpty()
              ? FACTORY.createPoint()
              : FACTORY.createPoint(position(coordinates));
      case "MultiPoint" -> FACTORY.createMultiPointFromCoords(positions(coordinates));
      case "LineString" -> line(coordinates);
      case "MultiLineString" ->
          FACTORY.createMultiLineString(
              each(coordinates).map(GeoJson::line).toArray(LineString[]::new));
      case "Polygon" -> polygon(coordinates);
      case "MultiPolygon" ->
          FACTORY.createMultiPolygon(
              each(coordinates).map(GeoJson::polygon).toArray(Polygon[]::new));
      case "GeometryCollection" ->
          FACTORY.createGeometryCollection(
              each(node.path("geometries")).map(GeoJson::geometry).toArray(Geometry[]::new));
      default -> throw new IllegalArgumentException("its type is '" + type + "'");
    };
  }

  private static Polygon polygon(JsonNode node) {
    LinearRing[] rings =
        each(node)
            .map(ring -> FACTORY.createLinearRing(positions(ring)))
            .toArray(LinearRing[]::new);
    return rings.length == 0
        ? FACTORY.createPolygon()
        : FACTORY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
  }

  private static LineString line(JsonNode node) {
    return FACTORY.createLineString(positions(node));
  }

  private static Coordinate[] positions(JsonNode node) {
    return each(node).map(GeoJson::position).toArray(Coordinate[]::new);
  }

  private static Coordinate position(JsonNode node) {
    if (!node.path(0).isNumber() || !node.path(1).isNumber()) {
      throw new IllegalArgumentException("a position needs two numbers");
    }
    return new Coordinate(node.path(0).doubleValue(), node.path(1).doubleValue());
  }

  private static Stream<JsonNode> each(JsonNode array) {
    if (!array.isArray()) {
      throw new IllegalArgumentException("a list of coordinates is missing");
    }
    return IntStream.range(0, array.size()).mapToObj(array::get);
  }
}
