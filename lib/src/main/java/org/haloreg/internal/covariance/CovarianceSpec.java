package org.haloreg.internal.covariance;

import org.haloreg.SmallSample;
import org.haloreg.internal.estimate.Scores;

/** All that decides a covariance, given the scores. */
public record CovarianceSpec(Dependence dependence, SmallSample rule, boolean repair) {
  public static CovarianceSpec usual(Dependence dependence) {
    return new CovarianceSpec(dependence, dependence.usualRule(), false);
  }

  public Meat meat(Scores scores) {
    return dependence.meat(scores, rule);
  }
}
