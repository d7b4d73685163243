package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients that commands can name.
 *
 * @param equations the terms of each, in order, as in {@code test [Wx]x1}
 * @param aliases terms, by other names that Stata has for them
 */
record Terms(
    Map<String, List<String>> equations, List<String> omitted, Map<String, String> aliases) {
  /** Of a model with one equation. */
  static Terms single(Summary model) {
    return new Terms(Map.of(model.outcome(), model.terms()), model.droppedTerms(), Map.of());
  }

  /** Those of an equation, by its name or as #1; with null, those of all. */
  List<String> of(@Nullable String equation) {
    List<String> names = List.copyOf(equations.keySet());
    if (equation == null) {
      return equations.values().stream().flatMap(List::stream).toList();
    }
    int place = equation.matches("#[1-9]") ? equation.charAt(1) - '1' : names.size();
    return equations.getOrDefault(
        place < names.size() ? names.get(place) : Names.resolve("equation", equation, names),
        List.of());
  }
}
