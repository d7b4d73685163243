package org.haloreg.cli;

import java.util.List;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.result.Summary;

/** One word after {@code haloreg}. A command only translates; the library holds the statistics. */
public interface Command {
  String name();

  /** What follows the name, such as {@code DATA FORMULA}; a last word ending in ... repeats. */
  String arguments();

  /** One line on the job, a blank line, then examples. */
  String help();

  /** Its own options; those for reading data and for the output are added to them. */
  List<Option> options();

  /** False for a command that sees to {@code --out} itself. */
  default boolean reportsModels() {
    return true;
  }

  /** The models to report, in order. */
  List<Summary> run(List<String> arguments, Options options, Workspace workspace);
}
