package org.haloreg.internal.spatialpanel.panel;

/**
 * A balanced panel.
 *
 * @param length the number of periods that are fitted
 * @param means [variable][unit], over those periods
 * @param weights of the units, with mean 1
 */
public record Panel(CrossSections periods, int length, double[][] means, double[] weights) {
  public int units() {
    return weights.length;
  }

  public long rows() {
    return (long) units() * length;
  }
}
