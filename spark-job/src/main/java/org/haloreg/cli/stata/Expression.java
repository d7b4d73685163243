package org.haloreg.cli.stata;

import java.time.LocalDate;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.haloreg.InputException;

/** Reads one of Stata's expressions, with its precedence. */
final class Expression {
  /** Infix operators, from the loosest to the tightest. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("|"),
          List.of("&"),
          List.of("==", "!=", "~=", "<", "<=", ">", ">="),
          List.of("+", "-"),
          List.of("*", "/"));

  private static final Pattern TOKEN =
      Pattern.compile(
          " *+(e\\(sample\\)|td\\([^()]*+\\)|\"[^\"]*+\"|"
              + Syntax.NUMBER
              + "|(?:"
              + TimeOperator.PATTERN
              + "\\.){0,9}+"
              + Syntax.NAME
              + "|[=!~<>]=|\\.[a-z]?|[-+*/^&|!~<>(),])");

  /** Spark's own parser and optimiser are recursive. */
  private static final int MOST_TOKENS = 400;

  private static final int MOST_DEPTH = 40;

  private final String text;
  private final Memory memory;
  private final Deque<String> tokens = new ArrayDeque<>();
  private int depth;

  private Expression(String text, Memory memory) {
    this.text = text;
    this.memory = memory;
    Matcher token = TOKEN.matcher(text);
    for (int at = 0; !text.substring(at).isBlank(); at = token.end()) {
      if (!token.region(at, text.length()).lookingAt()) {
        String rest = text.substring(at).strip();
        throw error(
            rest.startsWith("=")
                ? "Write == to compare."
                : rest.startsWith("[")
                    ? "Subscripts are not available; L. gives a lag."
                    : "Did not expect " + rest + ".");
      }
      tokens.add(token.group(1));
    }
    if (tokens.size() > MOST_TOKENS) {
      throw error("It is too long. Compute it in steps with generate.");
    }
  }

  static Sql parse(String text, Memory memory) {
    Expression reader = new Expression(text, memory);
    Sql value = reader.infix(0);
    if (!reader.tokens.isEmpty()) {
      throw reader.error("Did not expect " + reader.tokens.peek() + ".");
    }
    return value;
  }

  /** SQL that is true or false, and never NULL. */
  static String condition(String text, Memory memory) {
    return parse(text, memory).truth();
  }

  private InputException error(String problem) {
    return new InputException("Cannot read the expression '" + text + "'. " + problem);
  }

  private boolean accept(String token) {
    return token.equals(tokens.peek()) && tokens.poll() != null;
  }

  private Sql infix(int level) {
    if (level == LEVELS.size()) {
      return signed();
    }
    int before = depth;
    Sql value = infix(level + 1);
    while (!tokens.isEmpty() && LEVELS.get(level).contains(tokens.element())) {
      deepen();
      value = value.combine(tokens.remove(), infix(level + 1));
    }
    depth = before;
    return value;
  }

  private void deepen() {
    if (++depth > MOST_DEPTH) {
      throw error(
          "It has too many operations. Use inlist(), or compute it in steps with generate.");
    }
  }

  private Sql signed() {
    if (accept("-")) {
      deepen();
      return negative(signed());
    }
    Sql value = operand();
    while (accept("^")) {
      deepen();
      value = value.combine("^", accept("-") ? negative(operand()) : operand());
    }
    return value;
  }

  private static Sql negative(Sql value) {
    return value.type() == Sql.Type.CONSTANT && !value.code().startsWith("-")
        ? new Sql("-" + value.code(), Sql.Type.CONSTANT)
        : new Sql("(-" + value.number() + ")", Sql.Type.NUMBER);
  }

  private Sql operand() {
    if (tokens.isEmpty()) {
      throw error("It ends too early.");
    }
    String token = tokens.remove();
    if (token.equals("!") || token.equals("~")) {
      deepen();
      return new Sql("(NOT " + operand().truth() + ")", Sql.Type.TRUTH);
    }
    if (token.equals("(")) {
      List<Sql> inner = arguments();
      if (inner.size() > 1) {
        throw error("Did not expect a comma.");
      }
      return inner.get(0);
    }
    if (token.matches(Syntax.NAME) && accept("(")) {
      return Sql.call(token, accept(")") ? List.of() : arguments());
    }
    return literal(token);
  }

  private List<Sql> arguments() {
    deepen();
    List<Sql> arguments = new ArrayList<>();
    do {
      arguments.add(infix(0));
    } while (accept(","));
    if (!accept(")")) {
      throw error("Expected ) instead of " + (tokens.isEmpty() ? "the end" : tokens.peek()) + ".");
    }
    depth--;
    return arguments;
  }

  private Sql literal(String token) {
    if (token.matches(Syntax.NUMBER)) {
      double value = Double.parseDouble(token);
      return Double.isInfinite(value)
          ? Sql.MISSING
          : new Sql(token.matches("\\d{1,18}") ? token : value + "D", Sql.Type.CONSTANT);
    }
    if (token.startsWith("\"")) {
      return Sql.text(token.substring(1, token.length() - 1));
    }
    if (token.startsWith("td(")) {
      return new Sql(Long.toString(day(Syntax.inside(token.substring(2)))), Sql.Type.CONSTANT);
    }
    return switch (token) {
      case "." -> Sql.MISSING;
      case "_pi" -> new Sql("pi()", Sql.Type.CONSTANT);
      case "_N" -> new Sql(Long.toString(memory.table().count()), Sql.Type.CONSTANT);
      case "_n" -> column(memory.rowNumber(), memory);
      case "e(sample)" -> column(memory.sample(), memory);
      default -> variable(token);
    };
  }

  private long day(String date) {
    try {
      return ChronoUnit.DAYS.between(
          LocalDate.of(1960, 1, 1),
          LocalDate.parse(
              date.replace(" ", ""),
              new DateTimeFormatterBuilder()
                  .parseCaseInsensitive()
                  .appendPattern("dMMMuuuu")
                  .toFormatter(Locale.ENGLISH)));
    } catch (DateTimeParseException e) {
      throw error("Write a date as td(31jan2001).");
    }
  }

  private Sql variable(String token) {
    if (token.startsWith(".")) {
      throw error("The missing values .a to .z are all read as plain missing: write . instead.");
    }
    int dot = token.lastIndexOf('.');
    String name = token.substring(dot + 1);
    if (!name.matches(Syntax.NAME)) {
      throw error("Did not expect " + token + ".");
    }
    return column(
        TimeOperator.NONE.then(token.substring(0, dot + 1)).apply(memory.variable(name), memory),
        memory);
  }

  static Sql column(String name, Memory memory) {
    String quoted = "`" + name.replace("`", "``") + "`";
    DataType type = memory.type(name);
    if (memory.isText(name)) {
      return new Sql("coalesce(" + quoted + ", '')", Sql.Type.TEXT);
    }
    if (type instanceof DateType) {
      return new Sql("datediff(" + quoted + ", " + Sql.EPOCH + ")", Sql.Type.NUMBER);
    }
    if (type instanceof BooleanType || type instanceof NullType) {
      return new Sql("int(" + quoted + ")", Sql.Type.NUMBER);
    }
    if (type instanceof NumericType) {
      return new Sql(quoted, Sql.Type.NUMBER);
    }
    throw new InputException(
        name
            + " is of type "
            + type.simpleString()
            + ", which an expression cannot use. Select rows with --where.");
  }
}
