package org.haloreg.internal.design;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.Term;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * Expands factors into dummies by R's rule: a factor loses its first level where the rest of its
 * term is in the model already.
 */
final class Contrasts {
  private static final int MOST_COLUMNS = 2_000;

  private final Sample sample;
  private final boolean constantGiven;
  private boolean constantSpanned;
  private int made;

  Contrasts(Sample sample, boolean constantGiven) {
    this.sample = sample;
    this.constantGiven = constantGiven;
  }

  List<DesignColumn> expand(List<Term> terms, List<Term> alongside) {
    constantSpanned = constantGiven || alongside.stream().anyMatch(this::spansConstant);
    Set<Set<String>> present = new HashSet<>();
    Stream.concat(terms.stream(), alongside.stream()).forEach(term -> present.add(labels(term)));
    List<DesignColumn> columns = new ArrayList<>();
    for (Term term : terms) {
      List<List<Atom>> products = List.of(List.of());
      for (Atom atom : term.atoms()) {
        if (isFactor(atom) && !atom.factor()) {
          requireLabels(atom.label());
        }
        List<Atom> choices =
            isFactor(atom) ? dummies(atom, isSpanned(term, atom, present)) : List.of(atom);
        requireFew(term, made + (long) products.size() * choices.size());
        products =
            products.stream()
                .flatMap(
                    product ->
                        choices.stream()
                            .map(
                                choice ->
                                    Stream.concat(product.stream(), Stream.of(choice)).toList()))
                .toList();
      }
      products.forEach(product -> columns.add(new DesignColumn(product)));
      made += products.size();
      constantSpanned |= spansConstant(term);
    }
    return List.copyOf(columns);
  }

  private boolean spansConstant(Term term) {
    return term.atoms().stream().allMatch(atom -> isFactor(atom) && atom.reference() == null);
  }

  private boolean isFactor(Atom atom) {
    return atom.factor() || (atom.isColumn() && sample.textColumns().contains(atom.label()));
  }

  /**
   * One 07 among numbers makes a column text, but should not make it a factor. Codes have one
   * width.
   */
  private void requireLabels(String column) {
    List<String> levels = sample.census().levels(column).map(Dictionary::labels).orElse(List.of());
    Optional<String> padded = levels.stream().filter(level -> level.matches("0\\d+")).findFirst();
    if (padded.isPresent()
        && levels.stream().allMatch(Labels::isNumber)
        && levels.stream().anyMatch(level -> level.length() != padded.get().length())) {
      throw new InputException(
          String.format(
              "Column '%2$s' has '%1$s' among other numbers, so it may hold numbers or codes. Add --numeric %2$s, or write i(%2$s) for a factor.",
              padded.get(), column));
    }
  }

  private boolean isSpanned(Term term, Atom factor, Set<Set<String>> present) {
    Set<String> rest = labels(term);
    rest.remove(label(factor));
    return rest.isEmpty() ? constantSpanned : present.contains(rest);
  }

  private Set<String> labels(Term term) {
    return new HashSet<>(term.atoms().stream().map(this::label).toList());
  }

  /** A trend in year does not span the dummies i(year). */
  private String label(Atom atom) {
    return isFactor(atom) ? atom.label() + "::" : atom.label();
  }

  private List<Atom> dummies(Atom factor, boolean dropOne) {
    String column = factor.label();
    List<String> levels =
        new ArrayList<>(
            Labels.sorted(
                sample.census().levels(column).orElseThrow(() -> tooManyLevels(column)).labels()));
    if (factor.reference() != null) {
      levels.remove(Names.resolve("level of " + column + " called", factor.reference(), levels));
    } else if (dropOne && levels.size() > 1) { // A lone level stays, to be dropped by name.
      levels.remove(0);
    }
    return levels.stream()
        .map(level -> Atom.of(column + "::" + level, new Expr.IsText(column, level)))
        .toList();
  }

  private static InputException tooManyLevels(String column) {
    return new InputException(
        column
            + " has more than "
            + Census.MOST_LISTED
            + " levels, too many for dummies. Absorb it, as in y ~ x | "
            + column
            + ", or, if it is a number held as text, write I("
            + column
            + ").");
  }

  private static void requireFew(Term term, long columns) {
    if (columns > MOST_COLUMNS) {
      throw new InputException(
          "With "
              + term.label()
              + " the model has more than "
              + MOST_COLUMNS
              + " columns. Absorb large factors, as in y ~ x | a + a^b.");
    }
  }
}
