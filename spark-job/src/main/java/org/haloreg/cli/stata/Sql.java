package org.haloreg.cli.stata;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.util.Names;

/**
 * A value of Stata's as Spark SQL. A missing number is NULL or NaN, and is larger than any other;
 * missing text is empty; a truth is never missing.
 */
record Sql(String code, Type type) {
  enum Type {
    NUMBER,
    /** A number that is written out, so not missing. */
    CONSTANT,
    TEXT,
    TRUTH
  }

  static final Sql MISSING = new Sql("double(NULL)", Type.NUMBER);

  /** Stata's day 0. */
  static final String EPOCH = "DATE'1960-01-01'";

  private static final String INFINITY = "double('inf')";
  private static final int LONGEST = 50_000;

  /** The functions of numbers, by name and number of arguments. */
  private static final Map<String, String> NUMERIC =
      Map.ofEntries(
          Map.entry("abs/1", "abs(%s)"),
          Map.entry("asinh/1", "asinh(%s)"),
          Map.entry("ceil/1", "double(ceil(%s))"),
          Map.entry("cos/1", "cos(%s)"),
          Map.entry("exp/1", "exp(%s)"),
          Map.entry("float/1", "double(float(%s))"),
          Map.entry("floor/1", "double(floor(%s))"),
          Map.entry("int/1", "(%1$s - %1$s %% 1)"),
          Map.entry("ln/1", "ln(%s)"),
          Map.entry("log/1", "ln(%s)"),
          Map.entry("log10/1", "log10(%s)"),
          Map.entry("mod/2", "pmod(%1$s, if(%2$s > 0, %2$s, NULL))"),
          Map.entry("month/1", "month(date_add(" + EPOCH + ", try_cast(%s AS int)))"),
          Map.entry("round/1", "double(floor(%s + 0.5D))"),
          Map.entry("round/2", "if(%2$s = 0, %1$s, floor(try_divide(%1$s, %2$s) + 0.5D) * %2$s)"),
          Map.entry("sign/1", "sign(%s)"),
          Map.entry("sin/1", "sin(%s)"),
          Map.entry("sqrt/1", "nanvl(sqrt(%s), NULL)"),
          Map.entry("year/1", "year(date_add(" + EPOCH + ", try_cast(%s AS int)))"),
          Map.entry("ym/2", "((%s - 1960) * 12 + %s - 1)"),
          Map.entry("yq/2", "((%s - 1960) * 4 + %s - 1)"));

  private static final List<String> OTHERS =
      List.of("cond", "inlist", "inrange", "max", "mi", "min", "missing", "substr");

  /** The functions whose arguments are all text. */
  private static final Map<String, Sql> OF_TEXT =
      Map.of(
          "lower/1",
          new Sql("lower(%s)", Type.TEXT),
          "upper/1",
          new Sql("upper(%s)", Type.TEXT),
          "trim/1",
          new Sql("trim(%s)", Type.TEXT),
          "real/1",
          numeric("try_cast(%s AS double)"),
          "strlen/1",
          numeric("octet_length(%s)"),
          "strpos/2",
          numeric("instr(%s, %s)"));

  Sql {
    if (code.length() > LONGEST) {
      throw new InputException("The expression is too long. Compute it in steps with generate.");
    }
  }

  /** Spark would expand ${name} even in quotes, so $ is escaped too. */
  static Sql text(String text) {
    String escaped = text.replace("\\", "\\\\").replace("'", "\\'").replace("$", "\\u0024");
    return new Sql("'" + escaped + "'", Type.TEXT);
  }

  /** As a double, which neither overflows nor divides as an integer. */
  String number() {
    if (type == Type.TEXT) {
      throw mismatch();
    }
    return type == Type.CONSTANT ? "double(" + code + ")" : "nanvl(double(" + code + "), NULL)";
  }

  private String string() {
    if (type != Type.TEXT) {
      throw mismatch();
    }
    return code;
  }

  String truth() {
    return type == Type.TRUTH ? code : compare("!=", new Sql("0", Type.CONSTANT)).code;
  }

  private static InputException mismatch() {
    return new InputException("Type mismatch: the expression mixes text and numbers.");
  }

  Sql compare(String operator, Sql other) {
    String sign = operator.equals("==") ? "=" : operator.equals("~=") ? "!=" : operator;
    if (type == Type.TEXT && other.type == Type.TEXT) {
      return new Sql("(" + code + " " + sign + " " + other.code + ")", Type.TRUTH);
    }
    if (type == Type.NUMBER && other.equals(MISSING) && sign.matches("=|>=|!=|<")) {
      return sign.matches("=|>=")
          ? isMissing()
          : new Sql("isnotnull(" + number() + ")", Type.TRUTH);
    }
    if (type == Type.NUMBER && other.type == Type.CONSTANT) {
      boolean ifMissing = sign.startsWith(">") || sign.equals("!=");
      return new Sql(
          "coalesce(" + code + " " + sign + " " + other.code + ", " + ifMissing + ")", Type.TRUTH);
    }
    return new Sql(
        "(" + orElse(INFINITY) + " " + sign + " " + other.orElse(INFINITY) + ")", Type.TRUTH);
  }

  private String orElse(String otherwise) {
    return "coalesce(" + number() + ", " + otherwise + ")";
  }

  Sql combine(String operator, Sql other) {
    if (operator.equals("+") && type == Type.TEXT && other.type == Type.TEXT) {
      return new Sql("concat(" + code + ", " + other.code + ")", Type.TEXT);
    }
    return switch (operator) {
      case "|" -> new Sql("(" + truth() + " OR " + other.truth() + ")", Type.TRUTH);
      case "&" -> new Sql("(" + truth() + " AND " + other.truth() + ")", Type.TRUTH);
      case "+", "-", "*" -> numeric("(" + number() + " " + operator + " " + other.number() + ")");
      case "/" -> numeric("try_divide(" + number() + ", " + other.number() + ")");
      case "^" -> numeric("pow(" + number() + ", " + other.number() + ")");
      default -> compare(operator, other);
    };
  }

  private static Sql numeric(String code) {
    return new Sql(code, Type.NUMBER);
  }

  private Sql isMissing() {
    return new Sql(
        type == Type.TEXT ? "(" + code + " = '')" : "isnull(" + number() + ")", Type.TRUTH);
  }

  static Sql call(String function, List<Sql> arguments) {
    int count = arguments.size();
    String template = NUMERIC.get(function + "/" + count);
    if (template != null) {
      return numeric(template.formatted(arguments.stream().map(Sql::number).toArray()));
    }
    Sql ofText = OF_TEXT.get(function + "/" + count);
    if (ofText != null) {
      return new Sql(
          ofText.code.formatted(arguments.stream().map(Sql::string).toArray()), ofText.type);
    }
    if (count == 0) {
      throw unavailable(function);
    }
    Sql first = arguments.get(0);
    if (function.equals("substr") && count == 3) {
      String cut =
          "coalesce(substr(%s, nullif(try_cast(%s AS int), 0), coalesce(try_cast(%s AS int), %s)), '')";
      return new Sql(
          cut.formatted(
              first.string(),
              arguments.get(1).number(),
              arguments.get(2).number(),
              Integer.MAX_VALUE),
          Type.TEXT);
    }
    if (function.equals("missing") || function.equals("mi")) {
      return any(arguments.stream().map(Sql::isMissing));
    }
    if (function.equals("inlist") && count > 1) {
      return any(arguments.stream().skip(1).map(other -> first.compare("==", other)));
    }
    if (function.equals("inrange") && count == 3) {
      String bounds =
          arguments.get(1).orElse("-" + INFINITY) + " AND " + arguments.get(2).orElse(INFINITY);
      return new Sql("coalesce(" + first.number() + " BETWEEN " + bounds + ", false)", Type.TRUTH);
    }
    if (function.equals("cond") && count == 3) {
      return first.choose(arguments.get(1), arguments.get(2));
    }
    if ((function.equals("min") || function.equals("max")) && count > 1) {
      String numbers = arguments.stream().map(Sql::number).collect(Collectors.joining(", "));
      return numeric((function.equals("min") ? "least(" : "greatest(") + numbers + ")");
    }
    throw unavailable(function);
  }

  private static InputException unavailable(String function) {
    List<String> names =
        Stream.of(NUMERIC.keySet(), OF_TEXT.keySet(), OTHERS)
            .flatMap(Collection::stream)
            .map(key -> key.replaceFirst("/.*", ""))
            .distinct()
            .sorted()
            .toList();
    return new InputException(
        names.contains(function)
            ? function + "() does not take this many arguments."
            : "The function " + function + "() is not available. " + Names.hint(function, names));
  }

  Sql choose(Sql yes, Sql no) {
    boolean text = yes.type == Type.TEXT && no.type == Type.TEXT;
    String choices = text ? yes.code + ", " + no.code : yes.number() + ", " + no.number();
    return new Sql("if(" + truth() + ", " + choices + ")", text ? Type.TEXT : Type.NUMBER);
  }

  private static Sql any(Stream<Sql> truths) {
    return new Sql(truths.map(Sql::code).collect(Collectors.joining(" OR ", "(", ")")), Type.TRUTH);
  }
}
