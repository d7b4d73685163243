package org.haloreg.internal.covariance;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.SmallSample;
import org.haloreg.TimeKernel;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.Window;

/** The user's own S. Between rows it is used as it is; between units, within each period. */
public record GivenPattern(PairSource source) implements Dependence {
  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    PairGraph.Bound bound =
        new PairGraph(source, EdgeMeaning.WEIGHTS, false).bind(scores.sample(), 0);
    boolean ofRows = bound.names().unit() == null;
    Window window = new Window(ofRows ? Double.POSITIVE_INFINITY : 0, TimeKernel.UNIFORM);
    List<String> warnings = new ArrayList<>();
    PairLimit none = new PairLimit(Double.POSITIVE_INFINITY);
    GraphSum total =
        GraphSum.of(bound, scores, 1, List.of(weight -> weight), window, none, warnings);
    Meat meat =
        Meat.of(
            total.sums().get(0).meat(),
            "the given pattern, between " + (ofRows ? "rows" : "units in the same period"));
    meat.notes().addAll(bound.notes());
    meat.warnings().addAll(warnings);
    return meat;
  }
}
