package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** A sheet of an xlsx workbook as a grid. */
final class Workbooks {
  /** What a number format shows as it stands: quoted text, escapes, colours and locales. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]|(?i:general)");

  private static final Pattern BEYOND_LAST_COLUMN = Pattern.compile("<c r=.[A-Z]{4}");

  private static final double SECONDS_A_DAY = 86_400;
  private static final double LAST_DAY = 2_958_465;

  private Workbooks() {}

  static Grid read(Source source, Optional<String> sheet) throws IOException {
    Path copy = source.isLocal() ? null : Files.createTempFile("haloreg", ".xlsx");
    try {
      if (copy != null) {
        try (InputStream in = source.open(source.only())) {
          Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
        }
      }
      File file = copy == null ? new File(source.only()) : copy.toFile();
      requireSound(file, source.name());
      try (ReadableWorkbook book = new ReadableWorkbook(file, new ReadingOptions(true, false))) {
        return grid(source, choose(book, source.name(), sheet), book.isDate1904());
      }
    } catch (IOException | RuntimeException e) {
      if (e instanceof InputException || String.valueOf(e.getMessage()).startsWith(Failures.OPEN)) {
        throw e;
      }
      throw new InputException(
          source.name()
              + " is truncated, damaged or protected by a password, or is not an xlsx workbook. Save it again as xlsx or CSV.");
    } finally {
      if (copy != null) {
        Files.delete(copy);
      }
    }
  }

  /** Checks sizes and checksums before the XML parser, which trusts them, sees the parts. */
  private static void requireSound(File file, String name) throws IOException {
    try (ZipFile zip = new ZipFile(file)) {
      List<? extends ZipEntry> parts = zip.stream().toList();
      if (parts.stream().mapToDouble(ZipEntry::getSize).sum() > Limits.WORKBOOK_BYTES) {
        throw new InputException(
            name
                + " unpacks to more than "
                + (Limits.WORKBOOK_BYTES >> 30)
                + " GB, which is the limit. Save the sheet as CSV.");
      }
      for (ZipEntry part : parts) {
        if (part.getName().endsWith("sharedStrings.xml")) {
          Limits.requireHeld(name, part.getSize());
        }
        try (InputStream in = zip.getInputStream(part)) {
          requireSound(part, in);
        }
      }
    }
  }

  private static void requireSound(ZipEntry part, InputStream in) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    long sinceTag = 0;
    for (int read = in.read(buffer); read >= 0 && size <= part.getSize(); read = in.read(buffer)) {
      checksum.update(buffer, 0, read);
      size += read;
      String text = new String(buffer, 0, read, ISO_8859_1);
      if (BEYOND_LAST_COLUMN.matcher(text).find()) {
        throw new IOException("no such column");
      }
      sinceTag = text.contains("<") ? 0 : sinceTag + read;
      Limits.requireLine(sinceTag);
    }
    if (size != part.getSize() || checksum.getValue() != part.getCrc()) {
      throw new IOException("wrong checksum");
    }
  }

  private static Sheet choose(ReadableWorkbook book, String name, Optional<String> asked)
      throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    if (asked.isPresent()) {
      int number = names.contains(asked.get()) ? 0 : NumberUtils.toInt(asked.get());
      return number >= 1 && number <= sheets.size()
          ? sheets.get(number - 1)
          : sheets.get(names.indexOf(Names.resolve("sheet", asked.get(), names)));
    }
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : sheets.size() > 1 ? sheets : List.<Sheet>of()) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE
          && filledColumns(sheet).stream().filter(row -> row.length > 1).count() > 1) {
        tables.add(sheet);
      }
    }
    if (tables.size() > 1) {
      throw new InputException(
          name
              + " has several sheets with tables: "
              + Names.list(tables.stream().map(Sheet::getName).toList())
              + ". Choose one with --sheet, or write "
              + name
              + "#"
              + tables.get(0).getName()
              + ".");
    }
    return tables.isEmpty() ? sheets.get(0) : tables.get(0);
  }

  /** For each of the first rows, the columns that are not empty. */
  private static List<int[]> filledColumns(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.map(
              row ->
                  row.stream()
                      .filter(cell -> !text(cell, false).isEmpty())
                      .mapToInt(Cell::getColumnIndex)
                      .toArray())
          .filter(columns -> columns.length > 0)
          .limit(Grid.HEAD_ROWS)
          .toList();
    }
  }

  /** Columns that are empty throughout the first rows have no name, so those outside are left. */
  private static Grid grid(Source source, Sheet sheet, boolean from1904) throws IOException {
    IntSummaryStatistics used =
        filledColumns(sheet).stream().flatMapToInt(Arrays::stream).summaryStatistics();
    HeldGrid grid =
        new HeldGrid(
            source.spark(), new Grid.Style(source.name(), Encoding.USUAL, Grid.Origin.TYPED));
    Cells.Builder cells = new Cells.Builder();
    try (Stream<Row> rows = sheet.openStream()) {
      rows.forEach(
          row -> {
            for (int column = used.getMin(); column <= used.getMax(); column++) {
              Cell cell = row.hasCell(column) ? row.getCell(column) : null;
              String text = text(cell, from1904);
              cells.add(
                  text,
                  cell != null
                      && !(cell.getValue() instanceof BigDecimal)
                      && Numerals.isNumber(text));
            }
            grid.add(cells.finish());
          });
    }
    return grid;
  }

  private static String text(@Nullable Cell cell, boolean from1904) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return number(number, cell, from1904);
    }
    // A formula that was never calculated must be a stray cell, not a missing value.
    if (value == null && cell.getFormula() != null && StringUtils.isEmpty(cell.getRawValue())) {
      return "=" + cell.getFormula();
    }
    return Numerals.strip(
        value != null ? value.toString() : Objects.toString(cell.getRawValue(), ""));
  }

  private static String number(BigDecimal number, Cell cell, boolean from1904) {
    double value = number.doubleValue();
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        id == 0
            ? ""
            : LITERAL.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
    // The built-in formats of dates, in western and in east Asian locales.
    boolean isDate =
        (id >= 14 && id <= 17)
            || id == 22
            || (id >= 27 && id <= 31)
            || (id >= 50 && id <= 58)
            || StringUtils.containsAny(format, "yYdD");
    if (isDate && value >= 0 && value <= LAST_DAY) {
      // Spreadsheets count a 29 February 1900, which never was.
      LocalDate origin =
          from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, value < 60 ? 31 : 30);
      String moment =
          origin.atStartOfDay().plusSeconds(Math.round(value * SECONDS_A_DAY)).toString();
      return StringUtils.removeEnd(moment, "T00:00").replace('T', ' ');
    }
    if (value != Math.rint(value) || Math.abs(value) >= 1e20) {
      return Double.toString(value);
    }
    String digits = value == 0 ? "0" : number.toBigInteger().toString();
    return value >= 0 && StringUtils.containsOnly(format, '0')
        ? StringUtils.leftPad(digits, format.length(), '0')
        : digits;
  }
}
