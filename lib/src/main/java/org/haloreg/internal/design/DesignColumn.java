package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.linalg.Vectors;

/** One column of a design: a product of expressions and dummies. With none it is the intercept. */
public record DesignColumn(List<Atom> factors) implements Serializable {
  public static final DesignColumn INTERCEPT = new DesignColumn(List.of());

  public String name() {
    return factors.isEmpty()
        ? Formula.INTERCEPT
        : factors.stream().map(Atom::label).collect(Collectors.joining(":"));
  }

  /** The values in each row. The result may be the source's own array: do not change it. */
  public double[] evaluate(Expr.Source source) {
    return factors.stream()
        .map(atom -> atom.expr().evaluate(source))
        .reduce(Vectors::product)
        .orElseGet(() -> Vectors.filled(source.size(), 1));
  }

  boolean isComputed() {
    return factors.size() > 1
        || factors.stream().anyMatch(atom -> atom.expr() instanceof Expr.Call);
  }
}
