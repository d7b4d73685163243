package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Optional;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** A weights matrix with its resolvent, which is made when first needed and shared among fits. */
public final class Lag {
  /** Up to this size, the rare cases that need all eigenvalues get them. */
  public static final int MOST_FOR_EIGENVALUES = 3200;

  private final SparseMatrix matrix;
  private @Nullable Resolvent resolvent;

  public Lag(SparseMatrix matrix) {
    this.matrix = matrix;
  }

  public SparseMatrix matrix() {
    return matrix;
  }

  public synchronized Resolvent resolvent() {
    if (resolvent == null) {
      resolvent = Resolvent.of(matrix);
    }
    return resolvent;
  }

  /** The resolvent from eigenvalues, if the size allows; it then replaces the other. */
  public synchronized Optional<Resolvent> withEigenvalues() {
    if (resolvent().eigenvalues().isEmpty() && matrix.size() <= MOST_FOR_EIGENVALUES) {
      resolvent = Resolvent.spectral(matrix);
    }
    return Optional.of(resolvent()).filter(r -> r.eigenvalues().isPresent());
  }

  /**
   * Works harder if an estimate asks for it: for accuracy, or because it rests on a lower bound
   * that was only a safe guess. Returns whether anything changed.
   */
  public synchronized boolean refineAt(double estimate, int periods) {
    Resolvent before = resolvent();
    if (estimate * (1 + Maximum.EDGE) <= before.lower()) {
      withEigenvalues();
    }
    resolvent = resolvent().accurateAt(estimate, periods);
    return !before.equals(resolvent);
  }
}
