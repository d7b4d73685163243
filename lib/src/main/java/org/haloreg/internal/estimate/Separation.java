package org.haloreg.internal.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * The directions found so far in which the likelihood has no maximum; see {@link Movement}.
 *
 * @param filters for each direction in turn, what leaves out the rows that it predicts perfectly
 * @param terms the regressors that take part in any of them
 */
record Separation(List<Pieces.Step<Block, Block>> filters, List<String> terms) {
  static final Separation NONE = new Separation(List.of(), List.of());
  private static final String REASON = "separated";

  Separation and(Start start, Parameters direction) {
    Glm model = start.model();
    Pieces.Step<Block, Block> filter = block -> Movement.unseparated(model, block, direction);
    return new Separation(
        Stream.concat(filters.stream(), Stream.of(filter)).toList(),
        Stream.concat(terms.stream(), start.involvedIn(direction).stream()).distinct().toList());
  }

  Frame dropLatest(Frame frame, ModelSpec spec) {
    return frame.without(REASON, filters.get(filters.size() - 1), spec);
  }

  Frame dropAll(Frame frame, ModelSpec spec) {
    Frame kept = frame;
    for (Pieces.Step<Block, Block> filter : filters) {
      kept = kept.without(REASON, filter, spec);
    }
    return kept;
  }

  /** Runs a step that may find too little left to estimate, and then says why that is so. */
  <T> T explaining(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException tooLittle) {
      if (filters.isEmpty()) {
        throw tooLittle;
      }
      throw new InputException(
          "Separation: the outcome is predicted perfectly by "
              + cause()
              + ", so the likelihood has no maximum, and without the rows concerned nothing can be estimated. Leave out or coarsen such terms. "
              + tooLittle.getMessage());
    }
  }

  private String cause() {
    return terms.isEmpty() ? "the fixed effects together" : Names.list(terms);
  }

  /** Why terms were dropped, given what the remaining rows alone would suggest. */
  Map<String, String> reasons(Map<String, String> collinear) {
    Map<String, String> reasons = new LinkedHashMap<>(collinear);
    terms.forEach(term -> reasons.replace(term, "no finite estimate, because of separation"));
    return reasons;
  }

  List<String> warnings(Sample sample) {
    if (filters.isEmpty()) {
      return List.of();
    }
    return List.of(
        "Separation: dropped "
            + Labels.count(sample.dropped().getOrDefault(REASON, 0L), "row")
            + " whose outcome is predicted perfectly by "
            + cause()
            + "."
            + (terms.isEmpty() ? "" : " No finite estimate exists for the terms named.")
            + (terms.size() < 2
                ? ""
                : " Any of them that is still shown also stands for those dropped: do not read it as its own effect."));
  }
}
