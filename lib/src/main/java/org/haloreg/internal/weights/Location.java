package org.haloreg.internal.weights;

/** The columns that say where a unit is. */
public sealed interface Location {

  /** Latitude and longitude on the globe, else x and y. */
  record Coordinates(String first, String second, boolean onGlobe) implements Location {}

  /** Polygons, or any geometry whose centroid serves. */
  record Shapes(String column) implements Location {}
}
