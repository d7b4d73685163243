package org.haloreg;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Dependence;
import org.haloreg.internal.covariance.GivenPattern;
import org.haloreg.internal.covariance.PairSource;
import org.haloreg.internal.covariance.Robust;

/**
 * Which errors may be correlated. Besides those here there are {@link Conley}, {@link Network},
 * {@link Clusters} and {@link Serial}. All are immutable: a {@code with} method returns a copy.
 */
public abstract class Covariance {
  Covariance() {}

  abstract CovarianceSpec spec();

  /** Independent errors of one variance; for a likelihood, the inverse information. */
  public static Covariance iid() {
    return of(new Classical());
  }

  /** Independent errors of any variances. */
  public static Covariance robust() {
    return of(new Robust());
  }

  /**
   * The weights S themselves, as pairs (from, to, weight) or a square matrix, diagonal included.
   */
  public static Covariance pattern(Dataset<Row> pairs) {
    return of(new GivenPattern(PairSource.of(pairs)));
  }

  /** As {@link #pattern(Dataset)}, from a file. */
  public static Covariance pattern(String file) {
    return of(new GivenPattern(PairSource.of(file)));
  }

  /** Replaces this kind of covariance's usual rule. Call it after the kind's own options. */
  public final Covariance withSmallSample(SmallSample rule) {
    return of(new CovarianceSpec(spec().dependence(), rule, true, spec().repair()));
  }

  /** Repairs a covariance that is not positive semi-definite, instead of only warning of it. */
  public final Covariance withPsdRepair() {
    return of(new CovarianceSpec(spec().dependence(), spec().rule(), spec().chosen(), true));
  }

  static Covariance of(Dependence dependence) {
    return of(CovarianceSpec.usual(dependence));
  }

  private static Covariance of(CovarianceSpec spec) {
    return new Covariance() {
      @Override
      CovarianceSpec spec() {
        return spec;
      }
    };
  }
}
