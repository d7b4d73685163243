package org.haloreg.internal.sparse;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A network's giant strongly connected component, and the rest. No cycle joins the two, so their
 * log-determinants add up. The rest is easy to factor and would be hard for probes, since each of
 * its closed groups has an eigenvalue of 1.
 */
record Core(SparseMatrix giant, Optional<Resolvent> rest) {

  static Core of(SparseMatrix w) {
    SparseMatrix reversed = w.transpose();
    int hub =
        IntStream.range(0, w.size())
            .boxed()
            .max(
                Comparator.comparingInt(
                    i -> Math.min(w.end(i) - w.start(i), reversed.end(i) - reversed.start(i))))
            .orElseThrow();
    boolean[] downstream = reached(w, hub);
    boolean[] upstream = reached(reversed, hub);
    int[] inGiant = new int[w.size()];
    int[] inRest = new int[w.size()];
    int giantSize = 0;
    int restSize = 0;
    for (int i = 0; i < w.size(); i++) {
      boolean inside = downstream[i] && upstream[i];
      inGiant[i] = inside ? giantSize++ : -1;
      inRest[i] = inside ? -1 : restSize++;
    }
    SparseMatrix others = w.moved(inRest, restSize);
    Optional<Resolvent> rest =
        others.entries() == 0 ? Optional.empty() : FactoredResolvent.ifCheap(others);
    SparseMatrix giant = rest.isPresent() ? w.moved(inGiant, giantSize) : w;
    // Symmetric powers have the least Frobenius norm for their trace, and so the least noise.
    return new Core(Symmetrised.of(giant).orElse(giant), rest);
  }

  /** The share of the rest in a quantity that adds up. */
  double ofRest(ToDoubleFunction<Resolvent> quantity) {
    return rest.stream().mapToDouble(quantity).sum();
  }

  private static boolean[] reached(SparseMatrix w, int from) {
    boolean[] reached = new boolean[w.size()];
    int[] queue = new int[w.size()];
    reached[from] = true;
    queue[0] = from;
    for (int done = 0, count = 1; done < count; done++) {
      for (int at = w.start(queue[done]); at < w.end(queue[done]); at++) {
        if (!reached[w.columns[at]]) {
          reached[w.columns[at]] = true;
          queue[count++] = w.columns[at];
        }
      }
    }
    return reached;
  }
}
