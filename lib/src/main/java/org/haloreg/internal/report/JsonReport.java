package org.haloreg.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.haloreg.Coefficient;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;

/** A model as JSON, at full precision. A number that does not exist is null. */
public final class JsonReport {
  /** Keys are only ever added; this would rise if one changed its meaning. */
  private static final int FORMAT_VERSION = 1;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JsonReport() {}

  public static ObjectNode of(Summary model) {
    ObjectNode json = NODES.objectNode();
    json.put("format_version", FORMAT_VERSION)
        .put("model", model.title())
        .put("outcome", model.outcome())
        .put("n", model.n());
    json.set("coefficients", rows(model.coefficients().stream().map(JsonReport::row).toList()));
    ArrayNode vcov = json.putArray("vcov");
    for (double[] row : model.vcov()) {
      ArrayNode cells = vcov.addArray();
      for (double cell : row) {
        cells.add(value(cell));
      }
    }
    ObjectNode inference =
        json.putObject("inference")
            .put("distribution", model.inference().isNormal() ? "normal" : "t");
    if (!model.inference().isNormal()) {
      inference.set("df", value(model.inference().degrees()));
    }
    inference.set("level", value(model.inference().level()));
    json.set("about", object(model.about()));
    json.set("stats", object(model.stats()));
    ObjectNode dropped =
        json.putObject("dropped")
            .put("rows", model.droppedRows().getOrDefault(Summary.ALL_ROWS, 0L));
    dropped.set("terms", texts(model.droppedTerms()));
    dropped.set("rows_by_reason", object(model.droppedRows()).without(Summary.ALL_ROWS));
    model.sections().forEach(section -> json.set(section.key(), rows(section.rows())));
    json.set("notes", texts(model.notes()));
    json.set("warnings", texts(model.warnings()));
    json.set("seconds", object(model.seconds()));
    return json;
  }

  public static Map<String, Object> row(Coefficient c) {
    return Section.row(
        "term",
        c.term(),
        "estimate",
        c.estimate(),
        "std_error",
        c.stdError(),
        "statistic",
        c.statistic(),
        "p_value",
        c.pValue(),
        "conf_low",
        c.confLow(),
        "conf_high",
        c.confHigh());
  }

  private static ArrayNode rows(List<Map<String, Object>> rows) {
    return NODES.arrayNode().addAll(rows.stream().map(JsonReport::object).toList());
  }

  private static ArrayNode texts(List<String> texts) {
    return NODES.arrayNode().addAll(texts.stream().map(NODES::textNode).toList());
  }

  private static ObjectNode object(Map<String, ?> entries) {
    ObjectNode object = NODES.objectNode();
    entries.forEach((key, entry) -> object.set(key, value(entry)));
    return object;
  }

  private static JsonNode value(Object value) {
    if (value instanceof Number number) {
      double real = number.doubleValue();
      boolean whole = real == Math.rint(real) && Math.abs(real) < 1e15;
      return !Double.isFinite(real)
          ? NODES.nullNode()
          : whole ? NODES.numberNode((long) real) : NODES.numberNode(real);
    }
    return value instanceof Boolean truth
        ? NODES.booleanNode(truth)
        : NODES.textNode(value.toString());
  }
}
