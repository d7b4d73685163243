package org.haloreg;

import java.util.stream.Stream;
import org.haloreg.internal.covariance.Clustering;

/** Clustered errors, in one dimension or several. */
public final class Clusters {
  private Clusters() {}

  /** Rows that share a value of at least one of the columns are linked. */
  public static Covariance by(String... columns) {
    return Covariance.of(new Clustering(Stream.of(columns).distinct().toList()));
  }
}
