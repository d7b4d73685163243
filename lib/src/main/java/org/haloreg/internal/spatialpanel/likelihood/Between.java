package org.haloreg.internal.spatialpanel.likelihood;

/** The part of a random-effects likelihood that belongs to the units' means. */
interface Between {
  At at(double[] shape);

  /** The part at given lambda, phi and kappa. */
  interface At extends Component {
    UnitScores scores(double[] a, int slopes, double variance);
  }
}
