package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.netlib.lapack.Dgeev;
import org.netlib.lapack.Dsyev;
import org.netlib.util.intW;

/** All eigenvalues of a matrix, from a dense copy. */
public record Spectrum(double[] real, double[] imaginary) {
  /** Sizes that take about half a second. */
  private static final int CHEAP = 400;

  private static final int CHEAP_IF_SYMMETRIC = 800;

  static boolean isCheap(SparseMatrix w) {
    return w.size() <= CHEAP || (w.size() <= CHEAP_IF_SYMMETRIC && Symmetrised.of(w).isPresent());
  }

  /** Takes n^2 memory and n^3 time. One at a time: this LAPACK keeps state in static fields. */
  public static synchronized Spectrum of(SparseMatrix w) {
    int n = w.size();
    Optional<SparseMatrix> symmetric = Symmetrised.of(w);
    double[] a =
        Arrays.stream(symmetric.orElse(w).toDense()).flatMapToDouble(Arrays::stream).toArray();
    double[] real = new double[n];
    double[] imaginary = new double[n];
    double[] work = new double[4 * n];
    intW info = new intW(0);
    if (symmetric.isPresent()) {
      Dsyev.dsyev("N", "L", n, a, 0, n, real, 0, work, 0, work.length, info);
    } else {
      double[] none = new double[n];
      Dgeev.dgeev(
          "N",
          "N",
          n,
          a,
          0,
          n,
          real,
          0,
          imaginary,
          0,
          none,
          0,
          1,
          none,
          0,
          1,
          work,
          0,
          work.length,
          info);
    }
    if (info.val != 0) {
      throw new IllegalStateException("The eigenvalues of the weights did not converge");
    }
    return new Spectrum(real, imaginary);
  }

  /** The largest modulus. */
  public double radius() {
    return IntStream.range(0, real.length)
        .mapToDouble(i -> Math.hypot(real[i], imaginary[i]))
        .max()
        .orElse(0);
  }

  /** Between the reciprocals of the extreme real eigenvalues; where one is lacking, the radius. */
  Interval interval(double normBound) {
    double radius = radius();
    if (radius == 0) {
      return Interval.within(normBound);
    }
    // Rounding splits a repeated real eigenvalue into complex ones.
    double noise = 1e-6 * radius;
    double least = 0;
    double most = 0;
    for (int i = 0; i < real.length; i++) {
      if (Math.abs(imaginary[i]) <= noise) {
        least = Math.min(least, real[i]);
        most = Math.max(most, real[i]);
      }
    }
    return new Interval(1 / (least < -noise ? least : -radius), 1 / (most > noise ? most : radius));
  }
}
