package org.haloreg.cli;

import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.haloreg.Format;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;

/** One run of the command line. Results go to standard output, and nothing else does. */
public final class Cli {
  static final int DONE = 0;

  static final List<Command> COMMANDS =
      List.of(
          new FitCommand(),
          new SpatialCommand(),
          new StataCommand(),
          new WeightsCommand(),
          new BatchCommand());

  private final PrintStream out;
  private final PrintStream err;

  public Cli(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  /** The exit status. */
  public int run(List<String> words) {
    try {
      return Failures.unwrapping(() -> dispatch(words));
    } catch (Exception | VirtualMachineError thrown) {
      Problem problem = Problem.of(thrown);
      err.println("haloreg: " + problem.message());
      return problem.status();
    }
  }

  private int dispatch(List<String> words) {
    if (words.isEmpty()) {
      throw new InputException("Name a command.\n\n" + overview());
    }
    String first = words.get(0);
    if (first.equals("--version")) {
      out.println(
          "haloreg "
              + Objects.requireNonNullElse(
                  Cli.class.getPackage().getImplementationVersion(), "(not packaged)"));
      return DONE;
    }
    if (List.of("--help", "-h", "help").contains(first)) {
      out.print(words.size() > 1 ? Invocation.help(command(words.get(1))) : overview());
      return DONE;
    }
    if (words.contains("--help") || words.contains("-h")) {
      out.print(Invocation.help(command(first)));
      return DONE;
    }
    Invocation invocation = Invocation.parse(words, Map.of());
    try (Ticker ticker = new Ticker(err, invocation.options().isOn("quiet"));
        Session session = new Session(out)) {
      if (invocation.command() instanceof BatchCommand) {
        return new Batch(invocation, session, err).run();
      }
      Destination destination = Destination.of(invocation);
      List<Summary> models = session.run(invocation);
      ticker.stop();
      if (!models.isEmpty()) {
        destination.write(models, out);
        if (destination.file() != null || destination.format() != Format.TABLE) {
          models.forEach(
              model ->
                  model.warnings().forEach(warning -> err.println("haloreg: warning: " + warning)));
        }
      }
      return DONE;
    }
  }

  static Command command(String name) {
    List<String> names = COMMANDS.stream().map(Command::name).toList();
    return COMMANDS.get(names.indexOf(Names.resolve("command", name, names)));
  }

  private static String overview() {
    return """
        haloreg: regression with errors that are correlated across space, networks and time.

        Usage: haloreg COMMAND ...      haloreg COMMAND --help shows its options and examples.

        %s

        For example:
          haloreg fit counties.csv 'y ~ x1 + x2 | county + year' --unit county --time year \\
              --lat lat --lon lon --cutoff 100 --lag 5

        Exit status: 0 done, 2 the input is wrong, 1 anything else.
        """
        .formatted(
            COMMANDS.stream()
                .map(
                    command ->
                        "  %-8s %s"
                            .formatted(
                                command.name(), command.help().lines().findFirst().orElse("")))
                .collect(Collectors.joining("\n")));
  }
}
