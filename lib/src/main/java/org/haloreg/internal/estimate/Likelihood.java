package org.haloreg.internal.estimate;

import org.apache.commons.math3.special.Gamma;
import org.haloreg.Family;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.RowNumbers;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** The log-likelihood of one observation y as a function of its index η. Each is concave. */
public enum Likelihood {
  POISSON("Poisson") {
    @Override
    double mean(double index) {
      return Math.exp(Math.min(index, LARGEST_INDEX));
    }

    @Override
    Slope slope(double y, double index) {
      double mean = mean(index);
      return new Slope(y - mean, mean);
    }

    @Override
    double deviance(double y, double index) {
      return 2 * (mean(index) - y + (y == 0 ? 0 : y * (Math.log(y) - index)));
    }

    @Override
    double saturated(double y) {
      return y == 0 ? 0 : y * Math.log(y) - y - Gamma.logGamma(y + 1);
    }

    @Override
    double start(double y, double typical) {
      return Math.log((y + typical) / 2);
    }
  },

  LOGIT("Logit") {
    @Override
    double mean(double index) {
      return 1 / (1 + Math.exp(-index));
    }

    @Override
    Slope slope(double y, double index) {
      double odds = Math.exp(-Math.abs(index));
      double likelier = 1 / (1 + odds);
      double missed = side(y) * index > 0 ? odds * likelier : likelier;
      return new Slope(side(y) * missed, odds * likelier * likelier);
    }

    @Override
    double deviance(double y, double index) {
      return 2 * (Math.log1p(Math.exp(-Math.abs(index))) + Math.max(0, -side(y) * index));
    }
  },

  PROBIT("Probit") {
    @Override
    double mean(double index) {
      return NormalTail.cdf(index);
    }

    @Override
    Slope slope(double y, double index) {
      double margin = side(y) * index;
      double hazard = NormalTail.hazard(margin);
      return new Slope(side(y) * hazard, hazard * (hazard + margin));
    }

    @Override
    Slope expectedSlope(double y, double index) {
      return new Slope(
          slope(y, index).score(), NormalTail.hazard(index) * NormalTail.hazard(-index));
    }

    @Override
    double deviance(double y, double index) {
      return -2 * NormalTail.logCdf(side(y) * index);
    }
  };

  /** Keeps the sums of a step that overshoots finite, so that it can be recognised and cut. */
  private static final double LARGEST_INDEX = 300;

  /** The first derivative in η, and minus the second. */
  record Slope(double score, double curvature) {}

  private final String title;

  Likelihood(String title) {
    this.title = title;
  }

  /** The expected outcome at an index. */
  public static double mean(Family family, double index) {
    return family == Family.GAUSSIAN ? index : of(family).mean(index);
  }

  static Likelihood of(Family family) {
    return valueOf(family.name());
  }

  String title() {
    return title;
  }

  boolean isBinary() {
    return this != POISSON;
  }

  /** The block, once its outcomes are known to be in range. */
  Block checked(Block block, Atom outcome, RowNumbers rows) {
    double[] y = outcome.expr().evaluate(block);
    for (int i = 0; i < y.length; i++) {
      if (isBinary() ? y[i] != 0 && y[i] != 1 : !(y[i] >= 0)) {
        throw Failures.inTask(
            "With --family "
                + Names.word(this)
                + " the outcome must be "
                + (isBinary() ? "0 or 1" : "0 or more")
                + ", but "
                + outcome.label()
                + " is "
                + (Double.isFinite(y[i]) ? Labels.of(y[i]) : "undefined")
                + " in row "
                + rows.number(block.rowIds()[i])
                + " of the data. "
                + (isBinary()
                    ? "Recode it, as in I(y > 0) ~ x, or choose another family."
                    : "Correct it, or leave such rows out with --where."));
      }
    }
    return block;
  }

  /** -1 or 1 if the likelihood rises for ever as the index goes that way; else 0. */
  int side(double y) {
    return y == 0 ? -1 : isBinary() ? 1 : 0;
  }

  abstract double mean(double index);

  abstract Slope slope(double y, double index);

  /** With the expected curvature, which under a canonical link is the observed one. */
  Slope expectedSlope(double y, double index) {
    return slope(y, index);
  }

  /** Twice what the log-likelihood lacks of {@link #saturated}. */
  abstract double deviance(double y, double index);

  /** The highest log-likelihood that any index gives. */
  double saturated(double y) {
    return 0;
  }

  /** A first guess at the index, from the outcome and the mean of rows like it. */
  double start(double y, double typical) {
    return side(y);
  }
}
