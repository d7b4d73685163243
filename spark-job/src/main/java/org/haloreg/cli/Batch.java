package org.haloreg.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.haloreg.Format;
import org.haloreg.InputException;
import org.haloreg.internal.io.TextFiles;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.internal.report.Reports;
import org.haloreg.internal.result.Summary;

/** Runs the lines of a file, each whatever became of the others. */
final class Batch {
  /** {@code parsed} throws what is wrong with the line. */
  private record Line(int number, Supplier<Invocation> parsed) {}

  private final Invocation batch;
  private final Session session;
  private final PrintStream err;
  private final Destination destination;
  private final List<String> inputs;
  private final Set<String> sources = new HashSet<>();
  private final ArrayNode json = JsonNodeFactory.instance.arrayNode();
  private final List<Summary> models = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();
  private int status = Cli.DONE;

  Batch(Invocation batch, Session session, PrintStream err) {
    this.batch = batch;
    this.session = session;
    this.err = err;
    destination = Destination.of(batch);
    inputs = new ArrayList<>(batch.inputs());
  }

  int run() {
    List<Line> lines = read(batch.arguments().get(0));
    Destination.requireSafe(batch.outputs(), inputs);
    int column = 0;
    for (Line line : lines) {
      try {
        List<Summary> fitted = run(line);
        for (Summary model : fitted) {
          models.add(model);
          columns.add(++column);
        }
      } catch (Exception | OutOfMemoryError thrown) {
        Problem problem = Problem.of(thrown);
        err.println("haloreg: line " + line.number + ": " + problem.message());
        json.addObject().put("error", problem.message());
        status = status == Problem.FAILED ? status : problem.status();
        column++; // The other models keep their numbers.
      }
    }
    if (destination.format() == Format.JSON) {
      destination.write(json.toPrettyString() + "\n", session.out());
    } else if (!models.isEmpty()) {
      destination.write(Reports.sideBySide(models, columns, destination.format()), session.out());
    }
    return status;
  }

  private List<Line> read(String file) {
    Map<String, String> defaults = new HashMap<>(batch.given());
    defaults.keySet().removeAll(List.of("out", "format"));
    List<String> texts = TextFiles.lines(file);
    List<Line> lines = new ArrayList<>();
    for (int at = 0; at < texts.size(); at++) {
      int number = at + 1;
      String text = texts.get(at);
      while (text.endsWith("\\") && !text.strip().startsWith("#") && at + 1 < texts.size()) {
        text = text.substring(0, text.length() - 1) + texts.get(++at);
      }
      try {
        List<String> words = Words.of(text);
        if (!words.isEmpty()) {
          Invocation invocation =
              noted(
                  Invocation.parse(
                      words.subList(
                          words.size() > 1 && words.get(0).equals("haloreg") ? 1 : 0, words.size()),
                      defaults));
          lines.add(new Line(number, () -> invocation));
        }
      } catch (InputException wrong) {
        lines.add(
            new Line(
                number,
                () -> {
                  throw wrong;
                }));
      }
    }
    if (lines.isEmpty()) {
      throw new InputException(
          file + " has no commands. Write one a line, such as: fit data.csv 'y ~ x'");
    }
    return lines;
  }

  private Invocation noted(Invocation invocation) {
    inputs.addAll(invocation.inputs());
    String source = invocation.arguments().get(0);
    if (!sources.add(source)) {
      session.share(source);
    }
    if (!invocation.command().reportsModels() && destination.format() == Format.JSON) {
      invocation.given().put("format", "json");
    }
    return invocation;
  }

  private List<Summary> run(Line line) throws JsonProcessingException {
    Invocation invocation = line.parsed.get();
    Destination own = Destination.of(invocation);
    Destination.requireSafe(invocation.outputs(), batch.inputs());
    StringBuilder printed = new StringBuilder();
    session.printTo(printed::append);
    List<Summary> fitted = session.run(invocation);
    if (own.file() != null) {
      own.write(fitted, session.out());
    }
    fitted.forEach(
        model ->
            model
                .warnings()
                .forEach(
                    warning ->
                        err.println("haloreg: line " + line.number + ": warning: " + warning)));
    if (destination.format() == Format.JSON) {
      List<? extends JsonNode> parts = fitted.stream().map(JsonReport::of).toList();
      json.add(
          parts.isEmpty()
              ? new ObjectMapper().readTree(printed.toString())
              : parts.size() == 1 ? parts.get(0) : json.arrayNode().addAll(parts));
    } else {
      (destination.format() == Format.TABLE ? session.out() : err).print(printed);
    }
    return fitted;
  }
}
