package org.haloreg.internal.formula;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A product of atoms: {@code x}, or {@code a:b}. */
public record Term(List<Atom> atoms) implements Serializable {
  Term times(Term other) {
    return new Term(Stream.concat(atoms.stream(), other.atoms.stream()).distinct().toList());
  }

  /** Equal for a:b and b:a. */
  public Set<Atom> identity() {
    return Set.copyOf(atoms);
  }

  public String label() {
    return atoms.stream().map(Atom::label).collect(Collectors.joining(":"));
  }
}
