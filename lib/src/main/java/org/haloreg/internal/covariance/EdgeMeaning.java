package org.haloreg.internal.covariance;

import org.haloreg.internal.io.PairTables.Role;

/** What the pairs of a table stand for. */
public enum EdgeMeaning {
  /** Links, each one hop long, that go both ways unless the table is a matrix. */
  LINKS(Role.NETWORK, "network"),
  DIRECTED_LINKS(Role.NETWORK, "network"),
  /** A pair that is listed one way only has that distance both ways. */
  DISTANCES(Role.DISTANCES, "distance table"),
  /** Entries of S, exactly as given. */
  WEIGHTS(Role.PATTERN, "pattern");

  final Role role;
  final String noun;

  EdgeMeaning(Role role, String noun) {
    this.role = role;
    this.noun = noun;
  }

  boolean areHops() {
    return role == Role.NETWORK;
  }
}
