package org.haloreg.internal.formula;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The smallest part of a term: a column, an expression or {@code i(f)}.
 *
 * @param factor whether {@code i()} asked for dummies; a text column gets them anyway
 * @param reference the level to leave out, if the formula names one
 */
public record Atom(String label, Expr expr, boolean factor, @Nullable String reference)
    implements Serializable {
  public static Atom of(String label, Expr expr) {
    return new Atom(label, expr, false, null);
  }

  /** Whether this is a column as it stands; {@link #label} is then its name. */
  public boolean isColumn() {
    return expr instanceof Expr.Variable;
  }
}
