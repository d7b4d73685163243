package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;

import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Moments;

/** The part of the likelihood that varies over time, which under fixed effects is all of it. */
record Within(Moments moments, LogJacobian error, double lambda) implements Component {
  @Override
  public double logDeterminant() {
    return error.value(lambda);
  }

  @Override
  public double[][] products() {
    return moments.at(lambda, 0);
  }

  @Override
  public void differentiate(double[] a, Derivatives sum) {
    sum.logDeterminant()[LAMBDA] += error.slope(lambda);
    sum.logDeterminantCurvature()[LAMBDA][LAMBDA] += error.curvature(lambda);
    Algebra.add(sum.products()[LAMBDA], 1, Matrices.times(moments.at(lambda, 1), a));
    sum.squares()[LAMBDA][LAMBDA] += Dense.form(moments.at(lambda, 2), a);
  }
}
