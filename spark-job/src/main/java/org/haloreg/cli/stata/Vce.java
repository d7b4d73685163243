package org.haloreg.cli.stata;

import java.util.List;
import java.util.stream.Stream;
import org.haloreg.InputException;

/**
 * What vce(), robust and cluster() ask for.
 *
 * @param clusters the variables; empty for none
 */
record Vce(boolean robust, List<String> clusters) {
  /**
   * @param classical the command's word for errors that are not robust
   */
  static Vce of(Statement statement, StataOptions options, String classical, Memory memory) {
    List<String> words = words(options, classical);
    String kind = words.get(0);
    if (words.size() > 1 && Syntax.abbreviates(kind, "CLuster")) {
      if (words.size() > 2) {
        throw new InputException(
            "Name one variable of clusters. For more, use acreg with cluster(), or haloreg fit.");
      }
      return new Vce(true, List.of(memory.variable(words.get(1))));
    }
    if (words.size() > 1
        || Stream.of("Robust", classical).noneMatch(known -> Syntax.abbreviates(kind, known))) {
      throw unavailable(words, classical + ", robust, cluster VARIABLE");
    }
    Statement.Weight weight = statement.weight();
    return new Vce(
        Syntax.abbreviates(kind, "Robust") || (weight != null && weight.type().equals("pweight")),
        List.of());
  }

  /** The words of vce(), or of the vce() that robust and cluster() stand for. */
  static List<String> words(StataOptions options, String usual) {
    if (options.has("vce")) {
      options.forbid("cannot go with vce(). Keep one of the two", "robust", "cluster");
    }
    return Syntax.words(
        options
            .text("vce")
            .or(() -> options.text("cluster").map(name -> "cluster " + name))
            .orElse(options.has("robust") ? "robust" : usual));
  }

  static InputException unavailable(List<String> words, String choices) {
    return new InputException(
        "vce(" + String.join(" ", words) + ") is not available. Choose from: " + choices + ".");
  }
}
