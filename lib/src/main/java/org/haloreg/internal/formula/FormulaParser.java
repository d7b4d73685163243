package org.haloreg.internal.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.haloreg.InputException;
import org.haloreg.internal.formula.Tokens.Kind;
import org.haloreg.internal.formula.Tokens.Token;

/** Reads the parts of a formula, and its sums and products of terms. */
final class FormulaParser {
  private static final int MOST_TERMS = 5_000;
  private static final Set<String> FACTOR_CALLS = Set.of("i", "factor", "as.factor", "C");

  private final Tokens tokens;
  private final ExprParser expressions;
  private boolean intercept = true;

  FormulaParser(Tokens tokens) {
    this.tokens = tokens;
    this.expressions = new ExprParser(tokens);
  }

  Formula formula() {
    if (!tokens.partHas("~")) {
      throw tokens.error("It needs a ~ between the outcome and the regressors, as in y ~ x1 + x2.");
    }
    Atom outcome = arithmetic();
    tokens.expect("~");
    List<Term> exogenous = part();
    boolean hasIntercept = intercept;
    boolean more = tokens.accept("|");
    List<List<String>> effects = List.of();
    if (more && !tokens.partHas("~")) {
      effects = effects();
      more = tokens.accept("|");
    }
    List<Term> endogenous = List.of();
    List<Term> instruments = List.of();
    if (more) {
      endogenous = part();
      tokens.expect("~");
      instruments = part();
    }
    tokens.expectEnd();
    return checked(new Formula(outcome, hasIntercept, exogenous, effects, endogenous, instruments));
  }

  Atom expression() {
    Atom atom = arithmetic();
    tokens.expectEnd();
    return atom;
  }

  private Atom arithmetic() {
    int start = tokens.position();
    Expr expr = expressions.arithmetic();
    return Atom.of(
        expr instanceof Expr.Variable column ? column.name() : tokens.since(start), expr);
  }

  private static Formula checked(Formula formula) {
    if (formula.endogenous().isEmpty() != formula.instruments().isEmpty()) {
      throw new InputException(
          "The last part of the formula reads endogenous ~ instruments, and needs both.");
    }
    List<Term> outcome = List.of(new Term(List.of(formula.outcome())));
    requireApart(outcome, formula.exogenous(), "the outcome and a regressor");
    requireApart(outcome, formula.endogenous(), "the outcome and a regressor");
    requireApart(outcome, formula.instruments(), "the outcome and an instrument");
    requireApart(formula.endogenous(), formula.exogenous(), "endogenous and exogenous");
    requireApart(formula.endogenous(), formula.instruments(), "endogenous and an instrument");
    return formula;
  }

  private static void requireApart(List<Term> some, List<Term> others, String roles) {
    for (Term term : some) {
      if (others.stream().anyMatch(other -> other.identity().equals(term.identity()))) {
        throw new InputException(
            "In the formula, " + term.label() + " is both " + roles + ". Keep one of the two.");
      }
    }
  }

  private List<List<String>> effects() {
    if (tokens.peek().kind() == Kind.NUMBER && tokens.peek().text().equals("0")) {
      tokens.take();
      return List.of();
    }
    List<List<String>> effects = new ArrayList<>();
    do {
      List<String> columns = new ArrayList<>();
      do {
        columns.add(tokens.name("a column of fixed effects"));
      } while (tokens.accept("^"));
      effects.add(List.copyOf(columns));
    } while (tokens.accept("+"));
    if (tokens.peek().is("[")) {
      throw tokens.error("Varying slopes cannot be absorbed. Write i(f, x) among the regressors.");
    }
    if (List.of(":", "*", "(").stream().anyMatch(tokens.peek()::is)) {
      throw tokens.error("Fixed effects are plain columns, joined by + or combined by ^.");
    }
    return effects.stream().distinct().toList();
  }

  /** Main effects come before interactions, as in R. */
  private List<Term> part() {
    return sum().stream().sorted(Comparator.comparingInt(term -> term.atoms().size())).toList();
  }

  private List<Term> sum() {
    Map<Set<Atom>, Term> terms = new LinkedHashMap<>();
    boolean adding = !tokens.accept("-");
    do {
      if (tokens.peek().kind() == Kind.NUMBER) {
        readIntercept(adding);
      } else if (adding) {
        product().forEach(term -> terms.putIfAbsent(term.identity(), term));
      } else {
        product().forEach(term -> terms.remove(term.identity()));
      }
      requireFew(terms.size());
      adding = tokens.accept("+");
    } while (adding || tokens.accept("-"));
    return List.copyOf(terms.values());
  }

  private void readIntercept(boolean adding) {
    String number = tokens.peek().text();
    if (!number.equals("0") && !number.equals("1")) {
      throw tokens.error(
          "Only 0 and 1 can stand alone. Put arithmetic in I(), and a name that starts with a digit in `backticks`.");
    }
    tokens.take();
    intercept = number.equals("1") == adding;
  }

  private List<Term> product() {
    List<Term> terms = new ArrayList<>(interaction());
    while (tokens.accept("*")) {
      List<Term> right = interaction();
      List<Term> crossed = cross(terms, right);
      terms.addAll(right);
      terms.addAll(crossed);
    }
    if (tokens.peek().is("/") || tokens.peek().is("^")) {
      throw tokens.error("Put arithmetic in I(), as in I(a / b).");
    }
    return terms;
  }

  private List<Term> interaction() {
    List<Term> terms = primary();
    while (tokens.accept(":")) {
      terms = cross(terms, primary());
    }
    return terms;
  }

  private List<Term> cross(List<Term> left, List<Term> right) {
    requireFew((long) left.size() * right.size());
    return left.stream().flatMap(a -> right.stream().map(a::times)).toList();
  }

  private void requireFew(long terms) {
    if (terms > MOST_TERMS) {
      throw tokens.error("A formula can have at most " + MOST_TERMS + " terms.");
    }
  }

  private List<Term> primary() {
    if (tokens.accept("(")) {
      List<Term> terms = tokens.nested(this::sum);
      tokens.expect(")");
      return terms;
    }
    Token token = tokens.peek();
    if (token.kind() != Kind.NAME) {
      throw tokens.error("Expected a column or a function here.");
    }
    if (FACTOR_CALLS.contains(token.text()) && tokens.peek(1).is("(")) {
      return List.of(factor());
    }
    int start = tokens.position();
    Expr expr = expressions.operand();
    if (tokens.accept("^")) { // As in fixest, x^2 is the square.
      Expr power = Operation.IDENTITY.of(Operation.POWER.of(expr, expressions.signed()));
      return List.of(new Term(List.of(Atom.of("I(" + tokens.since(start) + ")", power))));
    }
    return List.of(new Term(List.of(Atom.of(tokens.since(start), expr))));
  }

  /** {@code i(f)}, {@code i(f, x)}, either with {@code ref = level}. */
  private Term factor() {
    tokens.take();
    tokens.expect("(");
    String column = tokens.name("a column");
    String reference = null;
    List<Atom> atoms = new ArrayList<>();
    while (tokens.accept(",")) {
      if (tokens.peek().text().equals("ref") && tokens.peek(1).is("=")) {
        reference = reference();
      } else if (atoms.isEmpty() && tokens.peek().kind() == Kind.NAME) {
        atoms.add(arithmetic());
      } else {
        throw tokens.error("Write i(f), i(f, x) or i(f, ref = level).");
      }
    }
    tokens.expect(")");
    atoms.add(0, new Atom(column, new Expr.Variable(column), true, reference));
    return new Term(List.copyOf(atoms));
  }

  private String reference() {
    tokens.take();
    tokens.expect("=");
    String sign = tokens.accept("-") ? "-" : "";
    if (tokens.peek().kind() == Kind.SYMBOL || tokens.peek().kind() == Kind.END) {
      throw tokens.error("Expected a level here.");
    }
    return sign + tokens.take().text();
  }
}
