package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.KAPPA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.PHI;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.jspecify.annotations.Nullable;

/** The units' means under SEM and GSPRE, whose covariance is var(e) Omega / T. */
final class CorrelatedMeans implements Between {
  private final double[][] means;
  private final double[] weights;
  private final int periods;
  private final boolean triangularScores;
  private final LogJacobian effects;
  private final Omega.Family family;
  private @Nullable Evaluated last;

  CorrelatedMeans(Problem problem, LogJacobian effects, LogJacobian error) {
    this.means = problem.unitMeans();
    this.weights = problem.panel().weights();
    this.periods = problem.panel().length();
    this.triangularScores =
        problem.model().xsmle()
            && problem.model().kind() == SpatialModel.SEM
            && weights.length <= TriangularRoot.MOST_UNITS;
    this.effects = effects;
    this.family = new Omega.Family(effects, error, weights);
  }

  /** Remembers the last point, to which a search returns after rounding it. */
  @Override
  public At at(double[] shape) {
    Evaluated known = last;
    if (known == null || !known.isAt(shape)) {
      known = new Evaluated(Arrays.copyOf(shape, SHAPES));
      last = known;
    }
    return known;
  }

  private final class Evaluated implements At {
    private final double[] shape;
    private final Omega omega;
    private final double[][] solved;
    private Omega.@Nullable Slopes determinantSlopes;

    Evaluated(double[] shape) {
      this.shape = shape;
      this.omega = family.at(shape);
      this.solved = Arrays.stream(means).map(omega::solve).toArray(double[][]::new);
    }

    boolean isAt(double[] other) {
      return IntStream.range(0, SHAPES)
          .allMatch(z -> Math.abs(other[z] - shape[z]) <= 1e-14 * Math.abs(shape[z]));
    }

    /** -ln|Omega|/2 = ln|P| + ln|B| - ln|K|/2, of which {@link Within} counts ln|B|. */
    @Override
    public double logDeterminant() {
      return effects.value(shape[PHI]) - omega.logDeterminantOfK() / 2;
    }

    @Override
    public double[][] products() {
      double[][] q =
          Arrays.stream(solved).map(v -> Matrices.times(means, v)).toArray(double[][]::new);
      return Matrices.scaled(Matrices.symmetrised(q), periods);
    }

    @Override
    public void differentiate(double[] a, Derivatives sum) {
      if (determinantSlopes == null) {
        determinantSlopes = family.differentiateLogDeterminant(omega);
      }
      Algebra.add(sum.logDeterminant(), -0.5, determinantSlopes.first());
      Matrices.addTo(sum.logDeterminantCurvature(), -0.5, determinantSlopes.second());
      sum.logDeterminant()[PHI] += effects.slope(shape[PHI]);
      sum.logDeterminantCurvature()[PHI][PHI] += effects.curvature(shape[PHI]);
      Omega.Response response = omega.respond(Algebra.combination(means, a));
      for (int z = 0; z < SHAPES; z++) {
        Algebra.add(sum.products()[z], periods, Matrices.times(means, response.first()[z]));
      }
      Matrices.addTo(sum.squares(), periods, response.formCurvature());
    }

    @Override
    public UnitScores scores(double[] a, int slopes, double variance) {
      double[] u = Algebra.combination(means, a);
      if (triangularScores) {
        return TriangularRoot.scores(family, shape, Arrays.copyOf(means, slopes), u, weights);
      }
      double[] v = Algebra.combination(solved, a);
      double[][] rises = omega.respond(u).first();
      double[][] shares = new double[slopes + Parameters.NATURALS][];
      for (int j = 0; j < slopes; j++) {
        shares[j] = Algebra.add(Vectors.product(means[j], v), 1, Vectors.product(u, solved[j]));
      }
      for (int z : new int[] {LAMBDA, PHI, KAPPA}) {
        shares[slopes + z] = Algebra.scaled(-1, Vectors.product(u, rises[z]));
      }
      shares[slopes + Parameters.VARIANCE] = Algebra.scaled(1 / variance, Vectors.product(u, v));
      return new UnitScores.Shared(Matrices.scaled(shares, 0.5 / variance), periods);
    }
  }
}
