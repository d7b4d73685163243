package org.haloreg.internal.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.Format;
import org.haloreg.internal.result.Summary;

/** Writes models in any format. */
public final class Reports {
  private Reports() {}

  public static String one(Summary model, Format format) {
    return switch (format) {
      case TABLE -> TextReport.of(model);
      case JSON -> JsonReport.of(model).toPrettyString() + "\n";
      case CSV -> Markup.tidyCsv(model);
      case MARKDOWN, LATEX, HTML -> sideBySide(List.of(model), format);
    };
  }

  public static String sideBySide(List<Summary> models, Format format) {
    return sideBySide(models, IntStream.rangeClosed(1, models.size()).boxed().toList(), format);
  }

  /**
   * @param numbers one to head each column
   */
  public static String sideBySide(List<Summary> models, List<Integer> numbers, Format format) {
    PaperTable table = PaperTable.of(models, numbers);
    return switch (format) {
      case TABLE -> Markup.text(table);
      case JSON ->
          JsonNodeFactory.instance
                  .arrayNode()
                  .addAll(models.stream().map(JsonReport::of).toList())
                  .toPrettyString()
              + "\n";
      case CSV -> Markup.csv(table);
      case MARKDOWN -> Markup.markdown(table);
      case LATEX -> Markup.latex(table);
      case HTML -> Markup.html(table);
    };
  }
}
