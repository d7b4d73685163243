package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;

/** The kinds of files that hold tables. */
enum Format {
  CSV,
  PARQUET,
  ORC,
  JSON,
  GEOJSON,
  XLSX,
  DTA,
  DELTA;

  static final String CHOICES =
      "The formats are CSV, TSV, Parquet, ORC, JSON Lines, GeoJSON, xlsx and Stata's dta.";

  /** What the options say; else what the first bytes say; else the extension. */
  static Format of(Source source, Options options) throws IOException {
    Optional<Format> given = options.choice("input-format", Format.class);
    if (given.isPresent()) {
      return given.get();
    }
    Path path = Source.localPath(source.name());
    if (path != null && Files.isDirectory(path.resolve("_delta_log"))) {
      return DELTA;
    }
    String start = "";
    if (source.isLocal()) {
      try (InputStream in = source.open(source.first())) {
        start = new String(in.readNBytes(64), ISO_8859_1);
      }
    }
    String file = source.first().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2|zst)$", "");
    String extension = file.substring(file.lastIndexOf('.') + 1);
    if (start.startsWith("PAR1") && !extension.equals("csv")) {
      return PARQUET;
    }
    if (start.startsWith("<stata_dta>")) {
      return DTA;
    }
    return switch (extension) {
      case "parquet", "geoparquet", "pq", "parq" -> PARQUET;
      case "orc" -> ORC;
      case "json", "jsonl", "ndjson" -> JSON;
      case "geojson" -> GEOJSON;
      case "xlsx", "xlsm" -> XLSX;
      case "dta" -> DTA;
      case "xls",
          "xlsb",
          "ods",
          "sav",
          "sas7bdat",
          "rds",
          "rdata",
          "shp",
          "dbf",
          "gpkg",
          "zip",
          "feather" ->
          throw new InputException(
              source.name() + " is a ." + extension + " file, which cannot be read. " + CHOICES);
      default -> start.startsWith("PK\3\4") ? XLSX : CSV;
    };
  }
}
