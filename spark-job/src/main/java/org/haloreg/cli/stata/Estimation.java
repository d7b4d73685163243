package org.haloreg.cli.stata;

import java.util.Optional;
import org.haloreg.internal.result.Summary;

/** A fitted model, which later commands can follow. */
interface Estimation {
  /** With Stata's names. It is the one that is reported: later commands add to it. */
  Summary summary();

  /**
   * Runs a command such as {@code predict}. The tests and {@code estimates} work for every model,
   * and do not come here.
   *
   * @return false if this model does not have the command
   */
  boolean follow(Statement statement, Context context);

  default Terms terms() {
    return Terms.single(summary());
  }

  /** The hidden column of {@link Memory} that is true in the sample, for {@code e(sample)}. */
  default Optional<String> sample() {
    return Optional.empty();
  }
}
