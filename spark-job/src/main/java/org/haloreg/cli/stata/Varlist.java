package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.haloreg.InputException;

/** Reads a list of variables with factor and time-series operators. */
final class Varlist {
  enum Kind {
    /** Without i. or c.: continuous by itself, and a factor in an interaction. */
    PLAIN,
    CONTINUOUS,
    FACTOR
  }

  /**
   * @param column a variable, or a hidden column such as {@code L.x}
   * @param base what follows {@code ib}, without brackets; empty if not given
   * @param levels the only ones that get dummies; empty for all
   */
  record Variable(String column, Kind kind, String base, List<String> levels) {
    boolean isFactor() {
      return kind == Kind.FACTOR;
    }

    private Variable or(Kind otherwise) {
      return kind == Kind.PLAIN ? new Variable(column, otherwise, base, levels) : this;
    }
  }

  /** A variable or an interaction, with its factors first, as Stata names it. */
  record Term(List<Variable> variables) {
    /** Equal for terms that differ only in the order of their variables and in their bases. */
    List<String> identity() {
      return variables.stream()
          .map(variable -> variable.column + (variable.isFactor() ? "#" + variable.levels : ""))
          .sorted()
          .toList();
    }

    List<String> columns() {
      return variables.stream().map(Variable::column).distinct().toList();
    }

    private Term or(Kind otherwise) {
      return new Term(variables.stream().map(variable -> variable.or(otherwise)).toList());
    }

    private Term times(Term other) {
      List<Variable> product = new ArrayList<>(variables);
      other.variables.stream()
          .filter(next -> !next.isFactor() || !product.contains(next))
          .forEach(product::add);
      if (product.size() > MOST_INTERACTED) {
        throw new InputException(
            "An interaction can have at most " + MOST_INTERACTED + " variables.");
      }
      product.sort(Comparator.comparing(variable -> !variable.isFactor()));
      return new Term(List.copyOf(product));
    }
  }

  /** What the operators before a name or a bracket ask for. */
  private record Prefix(Kind kind, String base, List<String> levels, List<TimeOperator> times) {}

  private static final int MOST_TERMS = 2_000;
  private static final int MOST_INTERACTED = 8;
  private static final int MOST_LAGS = 100;
  private static final int MOST_DEPTH = 20;
  private static final Pattern OPERATOR =
      Pattern.compile(
          "(?<continuous>c)|i?b(?<base>n|\\d{1,9}|\\((?:first|last|freq|#?\\d{1,9})\\))"
              + "|i?(?<levels>\\d{1,9}|\\([^()]*+\\))|i"
              + "|(?<letter>[LFDSlfds])(?<counts>\\d{1,4}|\\([^()]*+\\))?");
  private final Memory memory;
  private int depth;

  private Varlist(Memory memory) {
    this.memory = memory;
  }

  /** The terms in Stata's order, each once. */
  static List<Term> parse(String text, Memory memory) {
    Prefix none = new Prefix(Kind.PLAIN, "", List.of(), List.of(TimeOperator.NONE));
    Map<List<String>, Term> terms = new LinkedHashMap<>();
    new Varlist(memory)
        .list(text.replaceAll(" ++", " ").replaceAll(" ?([#-]) ?", "$1"), none).stream()
            .map(term -> term.or(Kind.CONTINUOUS))
            .forEach(term -> terms.merge(term.identity(), term, Varlist::withBases));
    return List.copyOf(terms.values());
  }

  private static Term withBases(Term first, Term again) {
    return first.variables.stream().allMatch(variable -> variable.base.isEmpty()) ? again : first;
  }

  private List<Term> list(String text, Prefix prefix) {
    if (++depth > MOST_DEPTH) {
      throw new InputException("The variable list has too many brackets within brackets.");
    }
    List<Term> terms = new ArrayList<>();
    for (String word : Syntax.words(text)) {
      terms.addAll(factorial(word, prefix));
      requireFew(terms.size(), MOST_TERMS);
    }
    depth--;
    return terms;
  }

  /** a##b is a, b and a#b. */
  private List<Term> factorial(String word, Prefix prefix) {
    List<String> sides = cut(word, "##");
    List<Term> terms = new ArrayList<>();
    for (String side : sides) {
      List<Term> next =
          cut(side, "#").stream()
              .map(part -> primary(part, prefix))
              .reduce(Varlist::crossed)
              .orElseThrow();
      List<Term> crossed = crossed(terms, next);
      next.forEach(term -> terms.add(sides.size() > 1 ? term.or(Kind.FACTOR) : term));
      terms.addAll(crossed);
    }
    return terms;
  }

  private static List<String> cut(String word, String sign) {
    List<String> parts = new ArrayList<>();
    for (int at = 0; at <= word.length(); ) {
      int end = Syntax.find(word, at, place -> word.startsWith(sign, place));
      if (end == at) {
        throw new InputException("In " + word + ", a variable is missing beside " + sign + ".");
      }
      parts.add(word.substring(at, end));
      at = end + sign.length();
    }
    return parts;
  }

  private static List<Term> crossed(List<Term> left, List<Term> right) {
    requireFew((long) left.size() * right.size(), MOST_TERMS);
    return left.stream()
        .flatMap(a -> right.stream().map(b -> a.or(Kind.FACTOR).times(b.or(Kind.FACTOR))))
        .toList();
  }

  private static void requireFew(long count, int most) {
    if (count > most) {
      throw new InputException(
          "The variable list has too many terms. Absorb large sets of dummies.");
    }
  }

  private List<Term> primary(String word, Prefix outer) {
    Prefix prefix = outer;
    String rest = word;
    while (!memory.variables().contains(rest)) {
      String text = rest;
      int dot = Syntax.find(text, 0, at -> text.charAt(at) == '.');
      if (dot == text.length()) {
        break;
      }
      prefix = operators(text.substring(0, dot), prefix, word);
      rest = text.substring(dot + 1);
    }
    List<Term> terms =
        Syntax.isBracketed(rest) ? list(Syntax.inside(rest), prefix) : named(rest, prefix);
    if (terms.isEmpty()) {
      throw new InputException(word + " names no variable.");
    }
    return terms;
  }

  private List<Term> named(String pattern, Prefix prefix) {
    List<String> names = memory.variables(pattern);
    if (!prefix.times.equals(List.of(TimeOperator.NONE))) {
      requireFew((long) names.size() * prefix.times.size(), MOST_LAGS);
    }
    return names.stream()
        .flatMap(name -> prefix.times.stream().map(time -> time.apply(name, memory)))
        .map(
            column ->
                new Term(List.of(new Variable(column, prefix.kind, prefix.base, prefix.levels))))
        .toList();
  }

  private static Prefix operators(String text, Prefix outer, String word) {
    Prefix prefix = outer;
    Matcher match = OPERATOR.matcher(text);
    int at = 0;
    do {
      if (!match.region(at, text.length()).lookingAt()) {
        throw new InputException(
            "Cannot read the operator in "
                + word
                + ". Available are i., c., ib#., ibn., #., L., F., D. and S.");
      }
      prefix = operator(match, prefix);
      at = match.end();
    } while (at < text.length());
    return prefix;
  }

  private static Prefix operator(Matcher match, Prefix prefix) {
    if (match.group("letter") != null) {
      List<Integer> counts =
          match.group("counts") == null ? List.of(1) : numbers(match.group("counts"));
      requireFew((long) counts.size() * prefix.times.size(), MOST_LAGS);
      List<TimeOperator> times =
          prefix.times.stream()
              .flatMap(
                  time ->
                      counts.stream()
                          .map(count -> time.then(match.group("letter").charAt(0), count)))
              .toList();
      return new Prefix(prefix.kind, prefix.base, prefix.levels, times);
    }
    return new Prefix(
        match.group("continuous") == null ? Kind.FACTOR : Kind.CONTINUOUS,
        match.group("base") == null ? prefix.base : match.group("base").replaceAll("[()]", ""),
        match.group("levels") == null
            ? prefix.levels
            : numbers(match.group("levels")).stream().map(String::valueOf).toList(),
        prefix.times);
  }

  /** A number, or a list such as (1 3/5). */
  private static List<Integer> numbers(String text) {
    return Numlist.integers(text.startsWith("(") ? Syntax.inside(text) : text);
  }

  /** The columns that these terms read, each once. */
  static List<String> columns(Stream<Term> terms) {
    return terms.flatMap(term -> term.columns().stream()).distinct().toList();
  }
}
