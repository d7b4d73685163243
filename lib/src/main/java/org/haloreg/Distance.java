package org.haloreg;

/** How the distance between two latitudes and longitudes is measured. */
public enum Distance {
  /** Along the surface of a sphere. */
  GREAT_CIRCLE,
  /** Flat, 111 km a degree, with the cosine of the centre's latitude: acreg's and Hsiang's. */
  ACREG,
  /** Flat, with the cosine of the unit with the smaller id: Christensen and Fetzer's. */
  CONLEY_SE
}
