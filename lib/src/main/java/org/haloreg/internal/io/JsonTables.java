package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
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
    Keys keys = new Keys(source.name(), Encoding.of(options), new LinkedHashMap<>());
    Grid grid =
        isOneDocument(source, keys) ? document(source, style, keys) : lines(source, style, keys);
    if (keys.places.isEmpty()) {
      throw new InputException(source.name() + " is empty.");
    }
    return Typing.table(grid, 0, List.copyOf(keys.places.keySet()), options);
  }

  private static boolean isOneDocument(Source source, Keys keys) throws IOException {
    try (InputStream in = source.openText(source.first());
        JsonParser parser = JSON.createParser(keys.encoding.reader(in))) {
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
        JsonParser parser = JSON.createParser(keys.encoding.reader(in))) {
      seekRows(parser);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        grid.add(keys.row(parser));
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

  /** A value as it was written; an object or an array as JSON. */
  private record Value(String text, boolean isString) {
    static final Value ABSENT = new Value("", false);

    /** Copies nested values token by token: as a tree, a large polygon would fill the heap. */
    static Value at(JsonParser parser) throws IOException {
      JsonToken token = parser.currentToken();
      if (!token.isStructStart()) {
        return token == JsonToken.VALUE_NULL
            ? ABSENT
            : new Value(parser.getText(), token == JsonToken.VALUE_STRING);
      }
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      try (JsonGenerator copy = JSON.createGenerator(text)) {
        copy.copyCurrentEvent(parser);
        while (!copy.getOutputContext().inRoot()) {
          parser.nextToken();
          copy.copyCurrentEvent(parser);
          Limits.requireLine(text.size());
        }
      }
      return new Value(text.toString(UTF_8), false);
    }
  }

  /** Gives each key a column, in the order in which they first occur. */
  private record Keys(String source, Encoding encoding, Map<String, Integer> places)
      implements Splitter, Serializable {
    @Override
    public @Nullable Cells feed(byte[] line) {
      String text = encoding.decode(line, 0, line.length);
      try (JsonParser parser = JSON.createParser(text)) {
        Cells row = parser.nextToken() == null ? null : row(parser);
        if (parser.nextToken() != null) {
          throw notRow(text);
        }
        return row;
      } catch (IOException e) {
        throw notRow(text);
      }
    }

    @Nullable Cells row(JsonParser parser) throws IOException {
      Map<String, Value> fields = fields(parser);
      boolean feature =
          fields.getOrDefault("type", Value.ABSENT).text().equals("Feature")
              || fields.getOrDefault("properties", Value.ABSENT).text().startsWith("{");
      if (feature && fields.containsKey("geometry")) {
        String properties = fields.getOrDefault("properties", Value.ABSENT).text();
        fields.keySet().retainAll(List.of("id", "geometry"));
        Value geometry = fields.remove("geometry");
        try (JsonParser inner = JSON.createParser(properties)) {
          fields.putAll(inner.nextToken() == null ? Map.of() : fields(inner));
        }
        fields.put("geometry", geometry);
      }
      fields.keySet().forEach(key -> places.putIfAbsent(key, places.size()));
      Cells.Builder row = new Cells.Builder();
      for (String key : places.keySet()) {
        Value value = fields.getOrDefault(key, Value.ABSENT);
        row.add(value.text(), value.isString());
      }
      return row.finish();
    }

    private Map<String, Value> fields(JsonParser parser) throws IOException {
      if (!parser.isExpectedStartObjectToken()) {
        throw notRow(parser.getText());
      }
      Map<String, Value> fields = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        fields.put(key, Value.at(parser));
        Limits.requireColumns(fields.size());
      }
      return fields;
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
