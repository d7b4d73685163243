package org.haloreg.cli;

import java.io.PrintStream;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.haloreg.Format;
import org.haloreg.InputException;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.report.Reports;
import org.haloreg.internal.result.Summary;
import org.jspecify.annotations.Nullable;

/** Where a result goes, and in which format. */
record Destination(@Nullable String file, Format format) {
  private static final Map<String, Format> BY_EXTENSION =
      Map.of(
          "txt",
          Format.TABLE,
          "json",
          Format.JSON,
          "csv",
          Format.CSV,
          "md",
          Format.MARKDOWN,
          "tex",
          Format.LATEX,
          "html",
          Format.HTML,
          "htm",
          Format.HTML);

  /** Checks all outputs at once, so that a long fit does not end in a refusal to write. */
  static Destination of(Invocation invocation) {
    requireSafe(invocation.outputs(), invocation.inputs());
    Options options = invocation.options();
    String file = invocation.command().reportsModels() ? options.text("out").orElse(null) : null;
    return new Destination(
        file,
        options
            .choice("format", Format.class)
            .orElseGet(() -> file == null ? Format.TABLE : formatOf(file)));
  }

  static void requireSafe(List<String> outputs, List<String> inputs) {
    if (new HashSet<>(outputs).size() < outputs.size()) {
      throw new InputException(
          "Two outputs have the same name, so one would be lost. Rename one of: "
              + String.join(", ", outputs)
              + ".");
    }
    for (String output : outputs) {
      Outputs.requireNotInput(output, inputs);
      Outputs.requireWritable(output);
    }
  }

  private static Format formatOf(String file) {
    Format format = BY_EXTENSION.get(FilenameUtils.getExtension(file).toLowerCase(Locale.ROOT));
    if (format == null) {
      throw new InputException(
          "Cannot tell a format from the name "
              + file
              + ". End it in .txt, .json, .csv, .md, .tex or .html, or add --format.");
    }
    return format;
  }

  void write(List<Summary> models, PrintStream out) {
    boolean inFull = models.size() == 1 || format == Format.TABLE;
    write(
        inFull
            ? models.stream()
                .map(model -> Reports.one(model, format))
                .collect(Collectors.joining("\n"))
            : Reports.sideBySide(models, format),
        out);
  }

  void write(String text, PrintStream out) {
    if (file == null) {
      out.print(text);
    } else {
      Outputs.writeText(file, text);
    }
  }
}
