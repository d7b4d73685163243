package org.haloreg.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.internal.formula.Tokens.Kind;
import org.haloreg.internal.formula.Tokens.Token;
import org.haloreg.internal.util.Names;

/** Reads arithmetic, with R's precedence. */
public final class ExprParser {
  /** Infix operators, from the loosest to the tightest. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("|"),
          List.of("&"),
          List.of("==", "!=", "<", "<=", ">", ">="),
          List.of("+", "-"),
          List.of("*", "/"),
          List.of("%%"));

  private static final int COMPARISON = 2;

  private final Tokens tokens;

  ExprParser(Tokens tokens) {
    this.tokens = tokens;
  }

  /** An expression, or an equation {@code a = b}, which gives {@code a - b}. */
  public static Expr equation(String text) {
    Tokens tokens = new Tokens(text);
    ExprParser parser = new ExprParser(tokens);
    Expr expr = parser.arithmetic();
    if (tokens.accept("=") || tokens.accept("==")) {
      expr = Operation.SUBTRACT.of(expr, parser.arithmetic());
    }
    tokens.expectEnd();
    return expr;
  }

  /** An expression without comparisons, unless in brackets. */
  Expr arithmetic() {
    return infix(COMPARISON + 1);
  }

  private Expr infix(int level) {
    if (level == LEVELS.size()) {
      return signed();
    }
    if (level == COMPARISON && tokens.accept("!")) {
      return Operation.NOT.of(tokens.nested(() -> infix(level)));
    }
    return continued(infix(level + 1), level);
  }

  private Expr continued(Expr left, int level) {
    Token next = tokens.peek();
    if (LEVELS.get(level).stream().noneMatch(next::is)) {
      return left;
    }
    Operation operation = Operation.named(tokens.take().text()).orElseThrow();
    Expr joined =
        tokens.peek().kind() == Kind.TEXT
            ? textComparison(left, operation)
            : operation.of(left, infix(level + 1));
    return tokens.nested(() -> continued(joined, level));
  }

  private Expr textComparison(Expr left, Operation operation) {
    boolean equality = operation == Operation.EQUAL || operation == Operation.UNEQUAL;
    if (!equality || !(left instanceof Expr.Variable variable)) {
      throw tokens.error("Text can only follow a column and == or !=.");
    }
    Expr equal = new Expr.IsText(variable.name(), tokens.take().text());
    return operation == Operation.EQUAL ? equal : Operation.NOT.of(equal);
  }

  Expr signed() {
    if (tokens.accept("-")) {
      return Operation.SUBTRACT.of(new Expr.Constant(0), tokens.nested(this::signed));
    }
    if (tokens.accept("+")) {
      return tokens.nested(this::signed);
    }
    Expr base = operand();
    return tokens.accept("^") ? Operation.POWER.of(base, tokens.nested(this::signed)) : base;
  }

  /** A number, a name, a call or a bracket. */
  Expr operand() {
    if (tokens.accept("(")) {
      Expr inner = tokens.nested(() -> infix(0));
      tokens.expect(")");
      return inner;
    }
    Token token = tokens.peek();
    if (token.kind() == Kind.NUMBER) {
      return new Expr.Constant(Double.parseDouble(tokens.take().text()));
    }
    String name = tokens.name("a column, a number or a function");
    return tokens.accept("(") ? call(token) : new Expr.Variable(name);
  }

  private Expr call(Token function) {
    List<String> known = Operation.functionNames();
    if (!known.contains(function.text())) {
      throw tokens.errorAt(
          function.start(),
          "There is no function " + function.text() + "(). " + Names.hint(function.text(), known));
    }
    Operation operation = Operation.named(function.text()).orElseThrow();
    List<Expr> arguments = new ArrayList<>();
    do {
      arguments.add(tokens.nested(() -> infix(0)));
    } while (tokens.accept(","));
    if (arguments.size() != operation.arity()) {
      throw tokens.errorAt(
          function.start(),
          function.text()
              + "() takes "
              + (operation.arity() == 1 ? "one argument." : "two arguments."));
    }
    tokens.expect(")");
    return new Expr.Call(operation, List.copyOf(arguments));
  }
}
