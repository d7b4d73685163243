package org.haloreg.internal.covariance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.SmallSample;
import org.haloreg.internal.covariance.GroupSums.Grouping;
import org.haloreg.internal.covariance.GroupSums.Total;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.util.Progress;

/**
 * Rows that share a value of any of the keys are linked. By inclusion and exclusion that is a
 * signed sum of one-way meats (Cameron, Gelbach and Miller 2011), so no pair is visited.
 */
public record Clustering(List<String> keys) implements Dependence {
  /** The work doubles with each. */
  private static final int MOST_DIMENSIONS = 12;

  private static final int FEW_CLUSTERS = 10;

  public Clustering {
    if (keys.isEmpty() || keys.size() > MOST_DIMENSIONS) {
      throw new InputException(
          "Cluster on 1 to " + MOST_DIMENSIONS + " columns, not " + keys.size() + ".");
    }
  }

  @Override
  public SmallSample usualRule() {
    return SmallSample.NESTED;
  }

  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    Progress.begin("summing the clusters");
    List<Grouping> groupings = new ArrayList<>();
    for (int subset = 1; subset < 1 << keys.size(); subset++) {
      int members = subset;
      groupings.add(
          new Grouping(
              IntStream.range(0, keys.size())
                  .filter(d -> (members >> d & 1) == 1)
                  .mapToObj(keys::get)
                  .toList(),
              true));
    }
    if (rule == SmallSample.NESTED) {
      groupings.addAll(nestingTests(scores));
    }
    List<Total> totals = GroupSums.of(scores.sample(), scores.width(), List.copyOf(groupings));
    List<Long> counts =
        IntStream.range(0, keys.size()).mapToObj(d -> totals.get((1 << d) - 1).groups()).toList();
    long fewest = counts.stream().min(Long::compare).orElseThrow();
    String sparsest = keys.get(counts.indexOf(fewest));
    if (fewest < 2) {
      throw new InputException(
          "All rows of the sample are in a single cluster of "
              + sparsest
              + ", which leaves nothing to estimate a variance from. Cluster on a finer column.");
    }
    String description =
        IntStream.range(0, keys.size())
            .mapToObj(d -> keys.get(d) + " (" + counts.get(d) + ")")
            .collect(Collectors.joining(", ", "clustered by ", ""));
    Meat meat = Meat.clustered(new double[scores.width()][scores.width()], description, fewest);
    meat.stats().put("n_clusters", (double) fewest);
    scores.effects().names().stream().filter(keys::contains).forEach(meat.nestedEffects()::add);
    for (int g = 0; g < groupings.size(); g++) {
      List<String> members = groupings.get(g).keys();
      if (groupings.get(g).withScores()) {
        Matrices.addTo(meat.matrix(), members.size() % 2 == 1 ? 1 : -1, totals.get(g).meat());
      } else if (totals.get(g).groups() == scores.effects().levels(members.get(0))
          && !meat.nestedEffects().contains(members.get(0))) {
        meat.nestedEffects().add(members.get(0));
      }
    }
    if (fewest < FEW_CLUSTERS) {
      meat.notes()
          .add(
              "With only "
                  + fewest
                  + " clusters of "
                  + sparsest
                  + ", clustered standard errors tend to be too small.");
    }
    return meat;
  }

  /** An effect is nested in a cluster if combining the two makes no more levels. */
  private List<Grouping> nestingTests(Scores scores) {
    List<Grouping> tests = new ArrayList<>();
    for (String effect : scores.effects().names()) {
      for (String key : keys.contains(effect) ? List.<String>of() : keys) {
        if (scores.sample().census().approximateLevels(key)
            < 2.0 * scores.effects().levels(effect)) {
          tests.add(new Grouping(List.of(effect, key), false));
        }
      }
    }
    return tests;
  }

  @Override
  public Dataset<Row> pattern(Sample sample) {
    return PairRows.sharing(sample, keys);
  }
}
