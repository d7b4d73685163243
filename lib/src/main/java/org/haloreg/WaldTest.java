package org.haloreg;

import java.io.Serializable;

/**
 * A Wald test of one or more restrictions.
 *
 * @param df the number of restrictions that are not redundant
 * @param pValue from the F distribution where the model uses t, else from the chi-square
 */
public record WaldTest(String hypothesis, double chi2, int df, double pValue)
    implements Serializable {
  public double f() {
    return chi2 / df;
  }
}
