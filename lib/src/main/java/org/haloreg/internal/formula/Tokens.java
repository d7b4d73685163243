package org.haloreg.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.InputException;

/** The words of a formula, read from left to right. */
final class Tokens {
  enum Kind {
    NUMBER,
    NAME,
    TEXT,
    SYMBOL,
    END
  }

  /** {@code text} is without quotes; {@code start} and {@code end} are places in the source. */
  record Token(Kind kind, String text, int start, int end) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }
  }

  private static final int MOST_CHARACTERS = 200_000;
  private static final int MOST_DEPTH = 200;
  private static final int CONTEXT = 60;
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+)"
              + "|(?<name>[\\p{L}_.][\\p{L}\\p{M}\\p{N}_.]*+)"
              + "|(?<quoted>`[^`]*+`|\"[^\"]*+\"|'[^']*+')"
              + "|==|!=|<=|>=|%%|[-+*/^:~|&!<>=(),\\[\\]]");

  private final String source;
  private final List<Token> tokens = new ArrayList<>();
  private int next;
  private int depth;

  Tokens(String source) {
    if (source.length() > MOST_CHARACTERS) {
      throw new InputException("A formula can have at most " + MOST_CHARACTERS + " characters.");
    }
    this.source = source;
    Matcher matcher = TOKEN.matcher(source);
    int at = 0;
    while (at < source.length()) {
      char c = source.charAt(at);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
        at++;
      } else if (matcher.region(at, source.length()).lookingAt()) {
        tokens.add(token(matcher));
        at = matcher.end();
      } else {
        throw errorAt(
            at,
            "`'\"".indexOf(c) >= 0
                ? "This quote is not closed."
                : "Put a name with the character " + c + " in `backticks`.");
      }
    }
    tokens.add(new Token(Kind.END, "", at, at));
  }

  private static Token token(Matcher match) {
    String text = match.group();
    if (match.group("quoted") != null) {
      Kind kind = text.charAt(0) == '`' ? Kind.NAME : Kind.TEXT;
      return new Token(kind, text.substring(1, text.length() - 1), match.start(), match.end());
    }
    Kind kind =
        match.group("number") != null
            ? Kind.NUMBER
            : match.group("name") != null ? Kind.NAME : Kind.SYMBOL;
    return new Token(kind, text, match.start(), match.end());
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  Token take() {
    Token token = peek();
    next = Math.min(next + 1, tokens.size() - 1);
    return token;
  }

  boolean accept(String symbol) {
    if (peek().is(symbol)) {
      take();
      return true;
    }
    return false;
  }

  void expect(String symbol) {
    if (!accept(symbol)) {
      throw error("Expected " + symbol + " here.");
    }
  }

  void expectEnd() {
    if (peek().kind() != Kind.END) {
      throw error("Did not expect this. Join terms with +, and put odd names in `backticks`.");
    }
  }

  String name(String expected) {
    if (peek().kind() != Kind.NAME) {
      throw error("Expected " + expected + " here.");
    }
    return take().text();
  }

  /** Whether {@code symbol} comes before the next | outside brackets. */
  boolean partHas(String symbol) {
    int open = 0;
    for (Token token : tokens.subList(next, tokens.size())) {
      if (open == 0 && (token.is(symbol) || token.is("|"))) {
        return token.is(symbol);
      }
      open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
    }
    return false;
  }

  int position() {
    return next;
  }

  /** What was read since {@code position}, without spaces and backticks: a term's name. */
  String since(int position) {
    StringBuilder text = new StringBuilder();
    for (Token token : tokens.subList(position, next)) {
      text.append(token.kind() == Kind.TEXT ? '"' + token.text() + '"' : token.text());
    }
    return text.toString();
  }

  /** Reads something one level further in, refusing a depth that would exhaust the stack. */
  <T> T nested(Supplier<T> reader) {
    if (++depth > MOST_DEPTH) {
      throw error(
          "An expression can be at most "
              + MOST_DEPTH
              + " operations deep. Compute it as a column.");
    }
    T result = reader.get();
    depth--;
    return result;
  }

  InputException error(String problem) {
    return errorAt(peek().start(), problem);
  }

  InputException errorAt(int at, String problem) {
    int from = Math.max(0, at - CONTEXT);
    String shown =
        source.substring(from, Math.min(source.length(), at + CONTEXT)).replaceAll("\\s", " ");
    return new InputException(
        "Cannot read the formula. "
            + problem
            + "\n  "
            + shown
            + "\n  "
            + " ".repeat(at - from)
            + "^");
  }
}
