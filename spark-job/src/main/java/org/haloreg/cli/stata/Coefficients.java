package org.haloreg.cli.stata;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Varlist.Term;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Finds the coefficients that a command names, however Stata lets it spell them. */
record Coefficients(Terms model, Memory memory) {
  private static final String TERM = "[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.#]*+";
  private static final Pattern TOKEN =
      Pattern.compile(
          Syntax.NUMBER
              + "(?![\\p{L}_.#])|"
              + Syntax.NAME
              + "\\(|(?:\\[(?<equation>[^\\[\\]]++)\\] *+)?"
              + "(?:_(?:b|coef)\\[(?<inner>[^\\[\\]]++)\\]|(?<term>(?:Wx:)?"
              + TERM
              + "))");

  /** An expression in coefficients, with each as its term in backticks. */
  String translate(String expression) {
    return TOKEN
        .matcher(expression)
        .replaceAll(
            found -> {
              Matcher token = TOKEN.matcher(expression).region(found.start(), expression.length());
              String name =
                  !token.lookingAt()
                      ? null
                      : token.group("inner") != null ? token.group("inner") : token.group("term");
              return Matcher.quoteReplacement(
                  name == null
                      ? found.group()
                      : "`" + find(token.group("equation"), name.strip()) + "`");
            });
  }

  /** A bare name means its coefficient in every equation; anything else is one expression. */
  List<String> everywhere(String word) {
    if (!word.matches(TERM) || Labels.isNumber(word)) {
      return List.of(translate(word));
    }
    String name = withoutEquation(find(null, word));
    return model.of(null).stream()
        .filter(term -> withoutEquation(term).equals(name))
        .map(term -> "`" + term + "`")
        .toList();
  }

  String find(@Nullable String equation, String spelled) {
    String typed = model.aliases().getOrDefault(spelled, spelled);
    List<String> terms = model.of(equation == null ? null : equation.strip());
    if (terms.contains(typed)) {
      return typed;
    }
    int colon = typed.indexOf(':');
    if (colon > 0 && equation == null) {
      return find(typed.substring(0, colon), typed.substring(colon + 1));
    }
    if (model.omitted().contains(typed)) {
      throw new InputException(typed + " was omitted from the model, so it has no coefficient.");
    }
    List<String> wanted = parts(typed, true);
    return terms.stream()
        .filter(term -> parts(withoutEquation(term), false).equals(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no coefficient " + typed + ". " + Names.hint(typed, terms)));
  }

  private static String withoutEquation(String term) {
    return term.substring(term.indexOf(':') + 1);
  }

  /** The variables of a name, sorted, each as "level and time operators, a dot, variable". */
  private List<String> parts(String name, boolean abbreviated) {
    return Stream.of(name.split("#", -1))
        .map(
            part -> {
              int dot = memory.variables().contains(part) ? -1 : part.lastIndexOf('.');
              String variable = part.substring(dot + 1);
              String operators =
                  part.substring(0, dot + 1)
                      .replace(".", "")
                      .toUpperCase(Locale.ROOT)
                      .replaceFirst("^C(?=[LFDS\\d]*$)|^I(?=\\d)", "")
                      .replaceAll("(?<=[LFDS])1(?!\\d)", "");
              boolean known =
                  memory.variables().stream().anyMatch(full -> full.startsWith(variable));
              return operators
                  + "."
                  + (abbreviated && known ? memory.variable(variable) : variable);
            })
        .sorted()
        .toList();
  }

  /** The coefficients of the terms of a variable list, such as i.year. */
  List<String> of(String varlist, @Nullable String equation) {
    List<Term> terms = Varlist.parse(varlist, memory);
    List<String> found =
        model.of(equation).stream()
            .filter(name -> terms.stream().anyMatch(term -> belongs(withoutEquation(name), term)))
            .toList();
    if (found.isEmpty()) {
      throw new InputException("The model has no coefficient of " + varlist + ".");
    }
    return found;
  }

  private boolean belongs(String name, Term term) {
    List<String> parts = parts(name, false);
    return parts.size() == term.variables().size()
        && term.variables().stream()
            .allMatch(variable -> parts.stream().anyMatch(part -> isOf(part, variable)))
        && parts.stream()
            .allMatch(part -> term.variables().stream().anyMatch(variable -> isOf(part, variable)));
  }

  private boolean isOf(String part, Varlist.Variable variable) {
    String plain = parts(variable.column(), false).get(0);
    if (!part.endsWith(plain)) {
      return false;
    }
    String level = part.substring(0, part.length() - plain.length());
    if (!variable.isFactor()) {
      return level.isEmpty();
    }
    return variable.levels().isEmpty()
        ? level.matches("-?\\d+") || (!level.isEmpty() && memory.isText(variable.column()))
        : variable.levels().contains(level);
  }
}
