package org.haloreg.internal.formula;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * {@code outcome ~ exogenous | fixed effects | endogenous ~ instruments}, as in fixest.
 *
 * @param intercept false after {@code 0} or {@code -1}; fixed effects replace it in any case
 * @param effects each is one column, or several combined by {@code ^}
 */
public record Formula(
    Atom outcome,
    boolean intercept,
    List<Term> exogenous,
    List<List<String>> effects,
    List<Term> endogenous,
    List<Term> instruments)
    implements Serializable {
  public static final String INTERCEPT = "(Intercept)";

  public static Formula parse(String text) {
    return new FormulaParser(new Tokens(text)).formula();
  }

  /** A column or an arithmetic expression on its own, written as an outcome is. */
  public static Atom parseExpression(String text) {
    return new FormulaParser(new Tokens(text)).expression();
  }

  /** The atoms of all regressors and instruments. */
  public List<Atom> atoms() {
    return Stream.of(exogenous, endogenous, instruments)
        .flatMap(List::stream)
        .flatMap(term -> term.atoms().stream())
        .distinct()
        .toList();
  }

  public List<String> effectNames() {
    return effects.stream().map(Formula::effectName).toList();
  }

  public static String effectName(List<String> columns) {
    return String.join("^", columns);
  }
}
