package org.haloreg.internal.covariance;

import org.haloreg.Family;
import org.haloreg.SmallSample;
import org.haloreg.internal.estimate.Scores;

/**
 * All that decides a covariance, given the scores.
 *
 * @param chosen whether the user named the rule
 */
public record CovarianceSpec(
    Dependence dependence, SmallSample rule, boolean chosen, boolean repair) {
  public static CovarianceSpec usual(Dependence dependence) {
    return new CovarianceSpec(dependence, dependence.usualRule(), false, false);
  }

  /** The inverse information of a likelihood has no estimated variance to correct. */
  public SmallSample ruleFor(Family family) {
    boolean information = family != Family.GAUSSIAN && dependence instanceof Classical;
    return information && !chosen ? SmallSample.NONE : rule;
  }

  public CovarianceSpec with(Dependence other) {
    return new CovarianceSpec(other, rule, chosen, repair);
  }

  public Meat meat(Scores scores) {
    return dependence.meat(scores, rule);
  }
}
