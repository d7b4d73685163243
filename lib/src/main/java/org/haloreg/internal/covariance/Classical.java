package org.haloreg.internal.covariance;

import org.haloreg.SmallSample;
import org.haloreg.WeightType;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.estimate.Scores;

/** Independent errors of one variance: s² (X'X)⁻¹. */
public record Classical() implements Dependence {
  @Override
  public SmallSample usualRule() {
    return SmallSample.FULL;
  }

  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    Meat meat = Meat.of(scores.classicalMeat(), "iid");
    SampleSpec.Weights weights = scores.sample().spec().weights();
    if (weights != null && weights.type() == WeightType.PROBABILITY) {
      meat.warnings()
          .add(
              "iid errors are not valid under probability weights. Use --vcov robust, or --weight-type analytic if the weights are inverse variances.");
    }
    return meat;
  }
}
