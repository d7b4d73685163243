package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.options;
import static org.haloreg.internal.io.Reading.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.haloreg.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delimited text, parsed on the driver by the same code that tasks run. */
class CsvTest {
  private static final String CLEAN = "id,name,x\n1,Doña Ana,1234.5\n2,Lee,-0.25\n";
  private static final List<String> TABLE =
      List.of("id|name|x", "1|Doña Ana|1234.5", "2|Lee|-0.25");

  @TempDir Path folder;

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n  \n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",", " ,\u00A0"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(',', ';'),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN + "\u001A",
        "Table 1\n" + CLEAN,
        "Homicides, 1990\nSource: census\n\n" + CLEAN,
        "Table 1,,\n,,\nExported,today,\n" + CLEAN,
        "# made by hand, in 2001, with care\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(',', ';'),
        "\"id\",\"name\",\"x\"\n\"1\",\"Doña Ana\",\"1,234.5\"\n\"2\", \"Lee\" ,\"\u22120.25\"\n",
        "id;name;x\n1;Doña Ana;1.234,5\n2;Lee;-,25\n",
        "id;name;x\n1;Doña Ana;1\u202F234,50\n2;Lee;-2,5E-01\n",
        "id,name,x\n1,Doña Ana,\"1234,5\"\n2,Lee,\"-0,25\"\n",
        "id  name   x\n 1  \"Doña Ana\" 1.2345e3\n+2  Lee -.25 \n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsTheSameTableHoweverItWasSaved(String text) {
    assertThat(parse(text)).isEqualTo(TABLE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void detectsEncodings(String charset) {
    assertThat(parse(CLEAN.getBytes(Charset.forName(charset)))).isEqualTo(TABLE);
  }

  @Test
  void spellsAnIdInOneWay() {
    // Two letters in UTF-8 and two in Windows-1252; then accents as characters of their own.
    byte[] mixed = "x,id\n1,Ã©tÃ© à Noé\n".getBytes(ISO_8859_1);
    assertThat(parse(mixed)).endsWith("1|été à Noé");
    assertThat(parse(Normalizer.normalize("x,id\n1,été\n", Normalizer.Form.NFD))).endsWith("1|été");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(#.5)", "#.5-", "<#", "-$#"})
  void takesNoDecoratedNumbersForAFactor(String form) {
    String rows =
        Stream.of("1", "2", "3", "4")
            .map(n -> n + "," + form.replace("#", n) + "\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> parse("i,x\n0,0.5\n" + rows))
        .hasMessageContaining("'" + form.replace("#", "1") + "' in column 'x'");
  }

  @Test
  void takesOtherEncodingsByName() {
    byte[] polish = "x,city\n1,Łódź\n".getBytes(Charset.forName("windows-1250"));
    assertThat(parse(polish, "encoding", "windows-1250")).endsWith("1|Łódź");
    assertThatThrownBy(() -> parse(polish, "encoding", "UTF-8")).hasMessageContaining("--encoding");
  }

  @Test
  void unzipsAndNoticesATruncatedArchive() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertThat(parse(zipped.toByteArray())).isEqualTo(TABLE);
    assertThatThrownBy(() -> parse(Arrays.copyOf(zipped.toByteArray(), zipped.size() - 10)))
        .hasMessageContaining("truncated");
  }

  @Test
  void keepsSeparatorsQuotesAndLineBreaksInsideQuotes() {
    assertThat(parse("x,note\n1,\"a,\"\"b\"\"\r\n\r\nc\"\n2,5\" disk\n"))
        .containsExactly("x|note", "1|a,\"b\"\n\nc", "2|5\" disk");
  }

  @Test
  void namesTheColumnOfRowNames() {
    List<String> expected = List.of("column1|x|y", "1|5|6", "2|7|8");
    assertThat(parse("\"\",\"x\",\"y\"\n\"1\",5,6\n\"2\",7,8\n")).isEqualTo(expected);
    assertThat(parse("\"x\" \"y\"\n\"1\" 5 6\n\"2\" 7 8\n")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "NA", ".", "NaN", "nan", "#N/A", "N/A", ".a", "NULL", "\"NA\""})
  void knowsMissingValues(String marker) {
    assertThat(parse("i,x\n1,0.5\n2," + marker + "\n")).endsWith("2|null");
  }

  @Test
  void letsNamibiaAndOwnMarkersThrough() {
    assertThat(parse("i,iso\n1,\"NA\"\n2,NA\n3,\"ZA\"\n"))
        .containsExactly("i|iso", "1|NA", "2|null", "3|ZA");
    assertThat(parse("x,iso\n-999,NA\n2,ZA\n", "missing", "-999"))
        .containsExactly("x|iso", "null|NA", "2|ZA");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1.2O", "1.2.3", "\"1,5\"", "12%", "#DIV/0!", "1d", "0x10", "1 2", "-", "1e"})
  void refusesAStrayCellInAnyRow(String stray) {
    for (String rest : List.of("2,0.5\n3,1.25\n4,2.5\n", "2,5\n3,1\n4,2\n".replace("\n", ".0\n"))) {
      for (String text :
          List.of("i,x\n1," + stray + "\n" + rest, "i,x\n" + rest + "1," + stray + "\n")) {
        assertThatThrownBy(() -> parse(text))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("'" + stray.replace("\"", "") + "' in column 'x'");
      }
    }
  }

  @Test
  void takesNoUnknownMarkerForAFactorHoweverCommon() {
    assertThatThrownBy(() -> parse("i,x\n1,..\n2,..\n3,..\n4,0.5\n"))
        .hasMessageContaining("--missing '..'");
    assertThat(parse("i,x\n1,1\n2,2\n3,3+\n", "text", "X")).endsWith("3|3+");
    assertThat(parse("i,x\n1,007\n2,12\n", "numeric", "x")).contains("1|7.0");
  }

  @Test
  void asksWhetherAMarkIsDecimal() {
    String text = "i;x\n1;1.234\n2;12.500\n";
    assertThatThrownBy(() -> parse(text))
        .hasMessageContaining("'1.234'")
        .hasMessageContaining("--decimal");
    assertThat(parse(text, "decimal", "comma")).contains("1|1234.0");
    assertThat(parse(text, "decimal", "point")).contains("1|1.234");
    assertThat(parse("x;y\n1;2,5\n1.234;0,5\n")).endsWith("1234.0|0.5");
    assertThat(parse("x;y\n1;2,5\n")).endsWith("1|2.5");
    assertThatThrownBy(() -> parse("i,x\n1,1.234\n2,2.345\n3,\"1,5\"\n"))
        .hasMessageContaining("--decimal");
    assertThat(parse("i,x\n1,1.234\n")).endsWith("1|1.234");
    assertThatThrownBy(() -> parse("i,x\n1,\"1,234\"\n")).hasMessageContaining("--decimal");
  }

  @Test
  void refusesRowsThatDoNotFit() {
    assertThatThrownBy(() -> parse(CLEAN + "3,Lo")).hasMessageContaining("truncated");
    assertThatThrownBy(() -> parse(CLEAN + "3,Lo,1,5\n"))
        .hasMessageContaining("'3, Lo, 1, 5' has 4 cells");
    assertThatThrownBy(() -> parse("i,x\n1,0,5\n2,1,5\n3,2,5\n")).hasMessageContaining("3 cells");
    assertThatThrownBy(() -> parse(CLEAN + "3,\"Lo,1\n4,Hi,2\n"))
        .hasMessageContaining("never closed");
    assertThatThrownBy(() -> parse(CLEAN + "3,\"Lo,1\n4,\"Hi\",2\n"))
        .hasMessageContaining("not closed");
    assertThatThrownBy(() -> parse("\n\n")).hasMessageContaining("is empty");
  }

  @Test
  void refusesTotalsAndSecondHeaders() {
    String text = "state,x\nAL,1\nGA,2\nTotal,3\n";
    assertThatThrownBy(() -> parse(text)).hasMessageContaining("looks like a total");
    assertThat(parse(text, "text", "state")).endsWith("Total|3");
    assertThatThrownBy(() -> parse(CLEAN + CLEAN)).hasMessageContaining("second header");
  }

  @Test
  void refusesSizesBeyondTheLimits() {
    assertThatThrownBy(() -> parse("x,".repeat(Limits.COLUMNS) + "x\n"))
        .hasMessageContaining("32,768 columns");
    assertThatThrownBy(() -> parse("x".repeat(Limits.LINE_BYTES + 1)))
        .hasMessageContaining("32 MB");
  }

  @Test
  void parsesNumbersExactlyAsJavaDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(20))
              .toPlainString();
      assertThat(Numerals.parsePlain(text.getBytes(UTF_8), 0, text.length(), '.'))
          .isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void mutatedFilesGiveAResultOrOurError() {
    Random random = new Random(2);
    List<String> seeds = spellings().toList();
    int refused = 0;
    for (int trial = 0; trial < 2_000; trial++) {
      try {
        parse(Reading.mutate(seeds.get(trial % seeds.size()).getBytes(UTF_8), random));
      } catch (InputException ours) {
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 1_900);
  }

  private List<String> parse(String text, String... options) {
    return parse(text.getBytes(UTF_8), options);
  }

  private List<String> parse(byte[] bytes, String... options) {
    return Reading.onDriver(write(folder.resolve("a.csv"), bytes).toString(), options);
  }
}
