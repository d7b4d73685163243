package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.read;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbooksTest {
  private static final String SHEET_XML =
      "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String COUNTIES =
      row(1, text("B1", "Counties"))
          + row(3, text("B3", "fips") + text("C3", " x ") + text("D3", "day"))
          + row(
              4,
              "<c r='B4' s='2'><v>1001</v></c><c r='C4'><f>1/4</f><v>0.25</v></c><c r='D4' s='1'><v>36954</v></c>")
          + row(5, "<c r='B5' s='2'><v>13001</v></c><c r='C5' t='e'><v>#N/A</v></c>");
  private static final String LINKS =
      row(1, text("A1", "from") + text("B1", "to")) + row(2, text("A2", "a") + text("B2", "b"));

  @TempDir Path folder;

  @Test
  void readsATableWhereverItBegins() throws IOException {
    Path book = book(row(1, text("A1", "Notes")), COUNTIES);
    assertThat(read(book).columns()).containsExactly("fips", "x", "day");
    assertThat(rows(read(book))).containsExactly("01001|0.25|2001-03-04", "13001|null|null");
  }

  @Test
  void numbersStoredAsTextHaveTheirOwnDecimalMark() throws IOException {
    String rows =
        row(1, text("A1", "real") + text("B1", "rate") + text("C1", "people"))
            + row(2, "<c r='A2'><v>1.125</v></c>" + text("B2", "0,5") + text("C2", "12.345"))
            + row(3, "<c r='A3'><v>0.5</v></c>" + text("B3", "1,25") + text("C3", "900"));
    String book = book(rows).toString();
    assertThatThrownBy(() -> Reading.onDriver(book))
        .hasMessageContainingAll("'12.345'", "--decimal");
    assertThat(Reading.onDriver(book, "decimal", "comma"))
        .endsWith("1.125|0.5|12345.0", "0.5|1.25|900.0");
  }

  @Test
  void asksWhichOfSeveralTables() throws IOException {
    String book = book(COUNTIES, LINKS).toString();
    assertThatThrownBy(() -> Reading.onDriver(book)).hasMessageContainingAll("s1, s2", "--sheet");
    assertThat(Reading.onDriver(book, "sheet", "S2")).containsExactly("from|to", "a|b");
    assertThat(Reading.onDriver(book, "sheet", "2")).containsExactly("from|to", "a|b");
    assertThat(Reading.onDriver(book + "#s2", "sheet", "s1")).containsExactly("from|to", "a|b");
    assertThatThrownBy(() -> Reading.onDriver(book, "sheet", "s3"))
        .hasMessageContaining("no sheet 's3'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<c r='C6' t='e'><v>#DIV/0!</v></c>", "<c r='C6'><f>1/0</f></c>"})
  void refusesErrorsAndUncalculatedFormulas(String cell) throws IOException {
    String book = book(COUNTIES + row(6, cell)).toString();
    assertThatThrownBy(() -> Reading.onDriver(book)).hasMessageContaining("in column 'x'");
  }

  @Test
  void refusesDamagedAndOversizedWorkbooks() throws IOException {
    assertThatThrownBy(() -> read(book(row(1, text("ZZZZZZ1", "x")))))
        .hasMessageContaining("damaged");
    Path book = book(COUNTIES);
    byte[] whole = Files.readAllBytes(book);
    assertThatThrownBy(() -> read(write(book, Arrays.copyOf(whole, whole.length / 2))))
        .hasMessageContaining("truncated");
    // The size of the last part, as the archive's directory states it.
    int entry = new String(whole, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, 0xF0000000);
    assertThatThrownBy(() -> read(write(book, whole))).hasMessageContaining("more than 2 GB");
  }

  private static String row(int number, String cells) {
    return "<row r='" + number + "'>" + cells + "</row>";
  }

  private static String text(String place, String text) {
    return "<c r='" + place + "' t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  /** A workbook as ECMA-376 describes it; style 1 is a date and style 2 shows five digits. */
  private Path book(String... sheets) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder targets = new StringBuilder();
    for (int i = 1; i <= sheets.length; i++) {
      names.append(String.format("<sheet name='s%d' sheetId='%<d' r:id='r%<d'/>", i));
      targets.append(String.format("<Relationship Id='r%d' Target='worksheets/sheet%<d.xml'/>", i));
      parts.put(
          "xl/worksheets/sheet" + i + ".xml",
          "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>");
    }
    String type =
        "<Override PartName='/xl/%s.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml'/>";
    parts.put(
        "[Content_Types].xml",
        "<Types>"
            + type.formatted("workbook", "sheet.main")
            + type.formatted("styles", "styles")
            + "</Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns='"
            + SHEET_XML
            + "' xmlns:r='"
            + RELATIONS
            + "'><sheets>"
            + names
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + targets + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts>"
            + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>");
    Path file = folder.resolve("book.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }
}
