package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines, an array of objects and GeoJSON as tables. They pass through a grid like CSV, so that
 * a stray value is an error here too.
 */
final class JsonTables {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private JsonTables() {}

  static Dataset<Row> read(Source source, Options options) throws IOException {
    Grid.Style style = new Grid.Style(source.name(), Encoding.USUAL, Grid.Origin.TYPED);
    Keys keys = new Keys(source.name(), new LinkedHashMap<>());
    Grid grid = isOneDocument(source) ? document(source, style, keys) : lines(source, style, keys);
    if (keys.places.isEmpty()) {
      throw new InputException(source.name() + " is empty.");
    }
    return Typing.table(grid, 0, List.copyOf(keys.places.keySet()), options);
  }

  private static boolean isOneDocument(Source source) throws IOException {
    try (InputStream in = source.openText(source.first());
        JsonParser parser = JSON.createParser(in)) {
      return seekRows(parser);
    } catch (JsonProcessingException malformed) {
      return false; // Reading it by lines shows where.
    }
  }

  /** Moves to the array of rows, if the file is one or is a feature collection. */
  private static boolean seekRows(JsonParser parser) throws IOException {
    if (parser.nextToken() == JsonToken.START_ARRAY) {
      return true;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() == JsonToken.START_ARRAY && key.equals("features")) {
        return true;
      }
      parser.skipChildren();
    }
    return false;
  }

  private static Grid document(Source source, Grid.Style style, Keys keys) throws IOException {
    HeldGrid grid = new HeldGrid(source.spark(), style);
    try (InputStream in = source.open(source.only());
        JsonParser parser = JSON.createParser(in)) {
      seekRows(parser);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        grid.add(keys.row(JSON.readTree(parser)));
      }
      while (!parser.getParsingContext().inRoot()) {
        parser.nextToken();
      }
      if (parser.nextToken() != null) {
        throw new InputException(
            source.name() + " goes on after its array of rows. Write one object for each row.");
      }
    }
    return grid;
  }

  /** Writers leave out the keys of missing values, so a first look collects the keys. */
  private static Grid lines(Source source, Grid.Style style, Keys keys) throws IOException {
    Grid grid = TextGrid.of(source, style, () -> keys);
    grid.scan(0, row -> {});
    return grid;
  }

  /** Gives each key a column, in the order in which they first occur. */
  private record Keys(String source, Map<String, Integer> places)
      implements Splitter, Serializable {
    @Override
    public @Nullable Cells feed(byte[] line) {
      try {
        JsonNode node =
            JSON.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(Encoding.USUAL.decode(line, 0, line.length));
        return node.isMissingNode() ? null : row(node);
      } catch (IOException e) {
        throw notRow(new String(line, UTF_8));
      }
    }

    @Nullable Cells row(JsonNode node) {
      if (!node.isObject()) {
        throw notRow(node.toString());
      }
      Map<Integer, JsonNode> values = new HashMap<>();
      boolean isFeature = node.path("type").asText().equals("Feature") && node.has("geometry");
      JsonNode fields = isFeature ? node.path("properties") : node;
      if (isFeature && node.has("id")) {
        values.put(place("id"), node.path("id"));
      }
      fields.fieldNames().forEachRemaining(key -> values.put(place(key), fields.path(key)));
      if (isFeature) {
        values.put(place("geometry"), node.path("geometry"));
      }
      Cells.Builder row = new Cells.Builder();
      for (int i = 0; i < places.size(); i++) {
        JsonNode value = values.get(i);
        if (value == null || value.isNull()) {
          row.endCell(false);
        } else {
          row.add(value.isValueNode() ? value.asText() : value.toString(), value.isTextual());
        }
      }
      return row.finish();
    }

    private int place(String key) {
      return places.computeIfAbsent(key, unseen -> places.size());
    }

    private RuntimeException notRow(String text) {
      return Failures.inTask(
          source
              + " is truncated or damaged, or does not have one JSON object for each row: it has '"
              + StringUtils.abbreviate(text, 70)
              + "'.");
    }
  }
}
