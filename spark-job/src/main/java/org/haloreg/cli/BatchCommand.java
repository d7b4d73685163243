package org.haloreg.cli;

import java.util.List;
import org.haloreg.InputException;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.result.Summary;

/** The words and help of {@link Batch}. */
final class BatchCommand implements Command {
  @Override
  public String name() {
    return "batch";
  }

  @Override
  public String arguments() {
    return "FILE";
  }

  @Override
  public String help() {
    return """
        Run many commands in one Spark application, and put their models side by side.

        FILE has one command a line, written as after haloreg, with shell quoting and # comments:
          # Does the cutoff matter?
          fit counties.csv 'y ~ x | state' --cluster state
          fit counties.csv 'y ~ x | state' --lat lat --lon lon --cutoff 100
        Then:
          haloreg batch models.txt --out table.tex

        Each DATA is read once. JSON is an array with one element a line. A line that fails gives
        {"error": "..."}, the others still run, and the exit status is not 0. --where, --level and
        the options for reading apply to each line that does not give its own.""";
  }

  @Override
  public List<Option> options() {
    return List.of(new Option("level", "PERCENT", "Of the confidence intervals (default 95)"));
  }

  /** Reached only from within a batch. */
  @Override
  public List<Summary> run(List<String> arguments, Options options, Workspace workspace) {
    throw new InputException("A batch cannot run another. Copy its lines instead.");
  }
}
