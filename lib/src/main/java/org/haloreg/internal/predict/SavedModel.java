package org.haloreg.internal.predict;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.haloreg.Coefficient;
import org.haloreg.Format;
import org.haloreg.InputException;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.internal.report.Reports;
import org.haloreg.internal.result.Summary;

/**
 * A fitted model without its data, and the format in which it is stored: one line of JSON, whose
 * keys are the components of the records of this package.
 *
 * @param summary the result as text
 * @param report the result as JSON
 */
public record SavedModel(Equation equation, String summary, JsonNode report)
    implements Serializable {
  /** Rises when an earlier release would misread the file. Every earlier version stays readable. */
  private static final int FORMAT_VERSION = 1;

  private static final String VERSION_KEY = "format_version";
  private static final ObjectMapper JSON = mapper();

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  private interface Tagged {}

  private static ObjectMapper mapper() {
    ObjectMapper mapper = new ObjectMapper().addMixIn(Expr.class, Tagged.class);
    mapper.registerSubtypes(
        new NamedType(Expr.Variable.class, "column"),
        new NamedType(Expr.Constant.class, "number"),
        new NamedType(Expr.IsText.class, "equals"),
        new NamedType(Expr.Call.class, "call"));
    return mapper;
  }

  public static SavedModel of(Equation equation, Summary summary) {
    return new SavedModel(equation, Reports.one(summary, Format.TABLE), JsonReport.of(summary));
  }

  public static SavedModel parse(String text) {
    try {
      if (!(JSON.readTree(text) instanceof ObjectNode json && json.has(VERSION_KEY))) {
        throw new InputException("This is no saved haloreg model: it has no format version.");
      }
      int version = json.remove(VERSION_KEY).asInt();
      if (version > FORMAT_VERSION) {
        throw new InputException(
            "The model was saved in format "
                + version
                + ", and this haloreg reads up to format "
                + FORMAT_VERSION
                + ". Install a newer release.");
      }
      return JSON.treeToValue(json, SavedModel.class);
    } catch (JsonProcessingException e) {
      throw new InputException("The saved model is damaged: " + e.getOriginalMessage());
    }
  }

  public String text() {
    ObjectNode json = JSON.createObjectNode().put(VERSION_KEY, FORMAT_VERSION);
    return json.setAll(JSON.<ObjectNode>valueToTree(this)).toString();
  }

  public List<Coefficient> coefficients() {
    List<Coefficient> rows = new ArrayList<>();
    for (JsonNode row : report.path("coefficients")) {
      rows.add(
          new Coefficient(
              row.path("term").asText(),
              number(row, "estimate"),
              number(row, "std_error"),
              number(row, "statistic"),
              number(row, "p_value"),
              number(row, "conf_low"),
              number(row, "conf_high")));
    }
    return List.copyOf(rows);
  }

  private static double number(JsonNode row, String key) {
    return row.path(key).asDouble(Double.NaN);
  }
}
