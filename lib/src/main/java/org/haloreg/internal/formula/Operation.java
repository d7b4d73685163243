package org.haloreg.internal.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/** The operators and functions of expressions, under R's names. */
public enum Operation {
  ADD("+", 2),
  SUBTRACT("-", 2),
  MULTIPLY("*", 2),
  DIVIDE("/", 2),
  POWER("^", 2),
  MODULO("%%", 2),
  EQUAL("==", 2),
  UNEQUAL("!=", 2),
  LESS("<", 2),
  AT_MOST("<=", 2),
  GREATER(">", 2),
  AT_LEAST(">=", 2),
  AND("&", 2),
  OR("|", 2),
  NOT("!", 1),
  IDENTITY("I", 1),
  LOG("log", 1),
  LN("ln", 1),
  LOG2("log2", 1),
  LOG10("log10", 1),
  LOG1P("log1p", 1),
  EXP("exp", 1),
  SQRT("sqrt", 1),
  ABS("abs", 1),
  SIGN("sign", 1),
  FLOOR("floor", 1),
  CEILING("ceiling", 1),
  ROUND("round", 1),
  SIN("sin", 1),
  COS("cos", 1),
  TAN("tan", 1),
  TANH("tanh", 1),
  ASINH("asinh", 1),
  MIN("pmin", 2),
  MAX("pmax", 2);

  private final String symbol;
  private final int arity;

  Operation(String symbol, int arity) {
    this.symbol = symbol;
    this.arity = arity;
  }

  static Optional<Operation> named(String symbol) {
    return Arrays.stream(values()).filter(operation -> operation.symbol.equals(symbol)).findFirst();
  }

  static List<String> functionNames() {
    return Arrays.stream(values())
        .map(operation -> operation.symbol)
        .filter(symbol -> Character.isLetter(symbol.charAt(0)))
        .toList();
  }

  int arity() {
    return arity;
  }

  Expr of(Expr... arguments) {
    return new Expr.Call(this, List.of(arguments));
  }

  double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> b == 2 ? a * a : StrictMath.pow(a, b);
      case MODULO -> a - b * Math.floor(a / b);
      case EQUAL -> truth(a == b);
      case UNEQUAL -> truth(a != b);
      case LESS -> truth(a < b);
      case AT_MOST -> truth(a <= b);
      case GREATER -> truth(a > b);
      case AT_LEAST -> truth(a >= b);
      case AND -> truth(a != 0 && b != 0);
      case OR -> truth(a != 0 || b != 0);
      case NOT -> truth(a == 0);
      case IDENTITY -> a;
      case LOG, LN -> Math.log(a);
      case LOG2 -> Math.log(a) / Math.log(2);
      case LOG10 -> Math.log10(a);
      case LOG1P -> Math.log1p(a);
      case EXP -> Math.exp(a);
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case CEILING -> Math.ceil(a);
      case ROUND -> Math.rint(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case TANH -> Math.tanh(a);
      case ASINH -> FastMath.asinh(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }

  private static double truth(boolean holds) {
    return holds ? 1 : 0;
  }
}
