package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;

/** How well a table of pairs and the sample fit each other. */
final class Matching implements Serializable {
  private static final long serialVersionUID = 1L;

  final Tally matched = new Tally();

  /** In the sample, and not in the pairs. */
  final Tally isolated = new Tally();

  /** In the pairs, and not in the sample. */
  final Tally outside = new Tally();

  /** Edges whose reverse is absent or has another value. */
  final Tally oneWay = new Tally();

  final Tally withoutDiagonal = new Tally();

  /** A count of nodes, with a few of their labels. */
  static final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int EXAMPLES = 4;

    private final ArrayList<String> examples = new ArrayList<>();
    private long count;

    void add(String label) {
      count++;
      if (examples.size() < EXAMPLES && !examples.contains(label)) {
        examples.add(label);
      }
    }

    private void merge(Tally other) {
      long total = count + other.count;
      other.examples.forEach(this::add);
      count = total;
    }

    private String describe(String noun) {
      return Labels.count(count, noun)
          + (count == 0
              ? ""
              : " ("
                  + (count > examples.size() ? "such as " : "")
                  + String.join(", ", examples)
                  + ")");
    }
  }

  Matching merge(Matching other) {
    matched.merge(other.matched);
    isolated.merge(other.isolated);
    outside.merge(other.outside);
    oneWay.merge(other.oneWay);
    withoutDiagonal.merge(other.withoutDiagonal);
    return this;
  }

  /**
   * @param node what a node is called, such as "unit"
   */
  void report(PairGraph graph, String node, List<String> notes, List<String> warnings) {
    EdgeMeaning meaning = graph.meaning();
    String absent = isolated.describe(node) + " of the sample";
    String foreign = outside.describe("id") + " that the sample does not have";
    if (meaning == EdgeMeaning.WEIGHTS && isolated.count > 0 && outside.count == 0) {
      throw new InputException(
          "The pattern lacks "
              + absent
              + ". Give each a weight with itself, usually 1. If the pattern was stored by a fit that dropped them for missing values, leave them out of both fits with --where.");
    }
    if ((matched.count == 0 && outside.count > 0)
        || (meaning == EdgeMeaning.WEIGHTS && isolated.count > 0)) {
      throw new InputException(
          "The ids do not match. The "
              + meaning.noun
              + " lacks "
              + absent
              + ", and has "
              + foreign
              + ". Write the ids alike in both, or check --unit.");
    }
    if (isolated.count > 0) {
      boolean suspicious = outside.count > 0 && isolated.count > matched.count / 10;
      (suspicious ? warnings : notes)
          .add(
              "The "
                  + meaning.noun
                  + " does not mention "
                  + absent
                  + ", which are taken to have no neighbours."
                  + (suspicious ? " Check that the ids are written alike." : ""));
    }
    if (outside.count > 0) {
      notes.add(
          "The "
              + meaning.noun
              + " has "
              + foreign
              + "."
              + (!meaning.areHops()
                  ? ""
                  : graph.throughOutsiders()
                      ? " Paths pass through them, unless --sample-paths is given."
                      : " Paths do not pass through them."));
    }
    if (oneWay.count > 0) {
      (meaning == EdgeMeaning.WEIGHTS ? warnings : notes)
          .add(
              "The "
                  + meaning.noun
                  + " is not symmetric: a pair's weight is the mean of its two directions, so one that is linked one way only counts half.");
    }
    if (meaning == EdgeMeaning.WEIGHTS && withoutDiagonal.count > 0) {
      warnings.add(
          "The pattern has no weight from "
              + withoutDiagonal.describe(node)
              + " to itself, so their own variance is left out. It is used as given; add a diagonal of 1 unless that is meant.");
    }
  }
}
