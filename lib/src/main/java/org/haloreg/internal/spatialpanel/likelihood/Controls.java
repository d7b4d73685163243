package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Map;

/**
 * How the maximum is sought.
 *
 * @param tolerance of the squared distance to the maximum, in standard errors
 * @param start values by term
 */
public record Controls(double tolerance, int iterations, Map<String, Double> start) {
  public static final Controls DEFAULT = new Controls(1e-10, 100, Map.of());

  public Controls withoutStart() {
    return new Controls(tolerance, iterations, Map.of());
  }
}
