package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.InputException;

/** Cuts the text of a do-file, or of commands copied from a log, into commands of one line each. */
final class Script {
  private static final Pattern QUOTE_OR_COMMENT =
      Pattern.compile(
          "(?<quote>\"[^\"\\n]*+\")"
              + "|(?<joint>(?<!\\S)///[^\\n]*+\\n?|\\n *+> )"
              + "|(?<!\\S)//[^\\n]*+"
              + "|(?<block>/\\*)");

  private static final Pattern DELIMIT = Pattern.compile(" *+#d[elimt]*+ *+(cr)?[ ;]*+");

  private Script() {}

  static List<String> lines(String text) {
    String plain = text.replaceAll("\\r\\n?", "\n").replaceAll("[\\h\\f\\x0B\\uFEFF]", " ");
    StringBuilder kept = new StringBuilder();
    Matcher match = QUOTE_OR_COMMENT.matcher(plain);
    int at = 0;
    while (match.find(at)) {
      kept.append(plain, at, match.start())
          .append(match.group("quote") == null ? " " : match.group());
      at = match.group("block") == null ? match.end() : endOfComment(plain, match.end());
    }
    return delimited(kept.append(plain.substring(at)).toString().lines().toList()).stream()
        .map(line -> line.strip().replaceFirst("^\\.( +|$)", ""))
        .filter(line -> !line.isEmpty() && !line.startsWith("*"))
        .toList();
  }

  /** From #delimit ; to #delimit cr, a command ends at a semicolon and not with its line. */
  private static List<String> delimited(List<String> lines) {
    List<String> commands = new ArrayList<>();
    StringBuilder open = new StringBuilder();
    boolean semicolons = false;
    for (String line : lines) {
      Matcher delimit = DELIMIT.matcher(line);
      if (delimit.matches()) {
        semicolons = !"cr".equals(delimit.group(1));
      } else if (!semicolons) {
        commands.add(line);
      } else {
        boolean quoted = false;
        for (char c : (line + " ").toCharArray()) {
          quoted ^= c == '"';
          if (c == ';' && !quoted) {
            commands.add(open.toString());
            open.setLength(0);
          } else {
            open.append(c);
          }
        }
      }
    }
    if (!open.toString().isBlank()) {
      throw new InputException("After #delimit ; every command must end with a semicolon.");
    }
    return commands;
  }

  /** Such comments nest. */
  private static int endOfComment(String text, int from) {
    int at = from;
    for (int open = 1; open > 0; ) {
      if (at >= text.length()) {
        throw new InputException("A /* comment is not closed with */.");
      }
      int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
      open += change;
      at += change == 0 ? 1 : 2;
    }
    return at;
  }
}
