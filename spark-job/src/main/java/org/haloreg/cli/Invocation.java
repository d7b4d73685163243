package org.haloreg.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.util.Names;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command with the words that follow it, parsed. */
public record Invocation(Command command, List<String> arguments, Map<String, String> given) {
  private static final List<Option> COMMON =
      List.of(
          new Option(
              "where", "SQL", "Use only the rows for which this holds, such as \"year >= 1980\""),
          new Option("format", "FORMAT", "table (default), json, csv, markdown, latex, html"),
          new Option(
              "out", Option.OUTPUT, "Write the result to a file, in the format of its extension"),
          new Option("quiet", "", "Show no progress"));

  private static final int HELP_WIDTH = 100;

  /**
   * @param defaults for options that the words do not give, where the command has them
   */
  public static Invocation parse(List<String> words, Map<String, String> defaults) {
    Command command = Cli.command(words.get(0));
    List<Option> known = known(command);
    CommandLine.ParseResult parsed = parse(command, known, words.subList(1, words.size()));
    Map<String, String> given = new LinkedHashMap<>();
    for (Option option : known) {
      OptionSpec matched = parsed.matchedOption("--" + option.name());
      List<String> values =
          matched == null
              ? Stream.ofNullable(defaults.get(option.name())).toList()
              : option.isSwitch() ? List.of("true") : matched.stringValues();
      if (values.size() > 1 && !option.value().endsWith("...")) {
        throw new InputException("--" + option.name() + " is given more than once. Keep one.");
      }
      if (!values.isEmpty()) {
        given.put(option.name(), String.join(",", values));
      }
    }
    List<String> arguments = parsed.matchedPositionalValue(0, List.<String>of());
    int expected = command.arguments().split(" ", -1).length;
    if (arguments.size() < expected
        || (arguments.size() > expected && !command.arguments().endsWith("..."))) {
      throw new InputException(
          "Write "
              + usage(command)
              + ", with quotes around what has spaces. Found: "
              + arguments
              + ".");
    }
    return new Invocation(command, List.copyOf(arguments), given);
  }

  private static CommandLine.ParseResult parse(
      Command command, List<Option> known, List<String> words) {
    try {
      return parser(known).parseArgs(words.toArray(String[]::new));
    } catch (CommandLine.UnmatchedArgumentException e) {
      String word = e.getUnmatched().get(0).replaceFirst("=.*", "");
      throw new InputException(
          command.name()
              + " has no option "
              + word
              + ". "
              + Names.hint(word, known.stream().map(option -> "--" + option.name()).toList()));
    } catch (CommandLine.ParameterException e) {
      throw new InputException(e.getMessage() + ". See haloreg " + command.name() + " --help.");
    }
  }

  private static CommandLine parser(List<Option> known) {
    CommandSpec spec = CommandSpec.create();
    spec.addPositional(
        PositionalParamSpec.builder()
            .index("0..*")
            .type(List.class)
            .auxiliaryTypes(String.class)
            .hidden(true)
            .build());
    for (Option option : known) {
      OptionSpec.Builder builder =
          OptionSpec.builder("--" + option.name()).description(option.help().replace("%", "%%"));
      spec.addOption(
          (option.isSwitch()
                  ? builder.arity("0").type(boolean.class)
                  : builder
                      .arity("1")
                      .type(List.class)
                      .auxiliaryTypes(String.class)
                      .paramLabel(option.value()))
              .build());
    }
    spec.usageMessage().sortOptions(false).width(HELP_WIDTH).longOptionsMaxWidth(26);
    return new CommandLine(spec).setExpandAtFiles(false).setInterpolateVariables(false);
  }

  private static List<Option> known(Command command) {
    Map<String, Option> byName = new LinkedHashMap<>();
    Stream.of(command.options(), COMMON, Tables.OPTIONS)
        .flatMap(List::stream)
        .forEach(option -> byName.putIfAbsent(option.name(), option));
    return new ArrayList<>(byName.values());
  }

  private static String usage(Command command) {
    return "haloreg " + command.name() + " " + command.arguments() + " [options]";
  }

  static String help(Command command) {
    return "Usage: "
        + usage(command)
        + "\n\n"
        + command.help().stripTrailing()
        + "\n\nOptions:\n"
        + parser(known(command)).setSeparator(" ").getHelp().optionList();
  }

  public Options options() {
    return Options.of(given, known(command));
  }

  /** Every word that could name a file to be read. */
  List<String> inputs() {
    List<String> inputs = new ArrayList<>(arguments);
    for (Option option : known(command)) {
      String value = given.get(option.name());
      if (value != null && option.namesInput()) {
        inputs.add(value);
        inputs.addAll(List.of(value.split("[,=]", -1)));
      }
    }
    return inputs;
  }

  /** The files to be written. */
  List<String> outputs() {
    return known(command).stream()
        .filter(Option::namesOutput)
        .flatMap(option -> Stream.ofNullable(given.get(option.name())))
        .toList();
  }
}
