package org.haloreg.internal.weights;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.weights.Fixtures.links;

import java.io.ByteArrayInputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.io.input.InfiniteCircularInputStream;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.internal.weights.Weights.Listing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NeighbourFileTest {
  private static final String GAL = "0 4 map id\nÅre 1\nb\nb 2\nÅre c\nalone 0\n\nc 1\nb\n";
  private static final Map<String, Double> CHAIN =
      Map.of("Åre>b", 1.0, "b>Åre", 1.0, "b>c", 1.0, "c>b", 1.0);

  private static Optional<Weights> read(String name, byte[] bytes) {
    return new NeighbourFile(name, () -> new ByteArrayInputStream(bytes), Optional.empty()).read();
  }

  private static Weights read(String name, String text) {
    return read(name, text.replace('|', '\n').getBytes(UTF_8)).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void readsAnyEncodingAndLineEnd(String charset) {
    for (String end : List.of("\n", "\r\n", "\r", " \t\n\n")) {
      byte[] bytes = GAL.replace("\n", end).getBytes(Charset.forName(charset));
      assertThat(links(read("w.GAL", bytes).orElseThrow())).isEqualTo(CHAIN);
      assertThat(links(read("w.txt", bytes).orElseThrow())).isEqualTo(CHAIN);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          w.gal;\uFEFF4|Åre 1|b|alone 0|b 2|Åre|c|c 2|b b
          w.gwt;0 4 map id|Åre b 1|b Åre 1.0|b c 1e0|c b 1|c alone 0
          w.gwt;Åre b 1|b Åre 1|b c 1|c b 1|alone alone 0
          w.txt;0 4 my map.shp id|Åre b 1|b Åre 1|b c 1|c b 1|c alone 0
          w.txt;4|Åre 0 1 0 0|b 1 0 1 0|c 0 1 0 0|alone 0 0 0 0
          w.spmat;4|Åre b|b Åre c|alone|c b
          """)
  void readsEveryLayout(String name, String text) {
    assertThat(links(read(name, text))).isEqualTo(CHAIN);
    assertThat(read(name, text).islands()).containsExactly("alone");
  }

  @Test
  void tellsWeightsWithoutIdsFromAUnitThatNeighboursAll() {
    Weights dense = read("w.txt", "3|0 .25 .75|1 0 0|1 0 0");
    assertThat(dense.listing()).isEqualTo(Listing.POSITIONS);
    assertThat(links(dense)).containsEntry("1>3", 0.75);
    assertThat(links(read("w.txt", "3|0 1 2|1 0|2 0")))
        .containsOnlyKeys("0>1", "0>2", "1>0", "2>0");
  }

  @Test
  void spellsAnIdInOneWay() {
    String apart = "e" + Character.toString(0x301);
    assertThat(read("w.gal", "2|é 1|b|b 1|" + apart).ids()).containsExactly("é", "b");
    // In UTF-8, and then as the last byte in Windows-1252.
    byte[] mixed = "2\nÃ© 1\nb\nb 1\né".getBytes(ISO_8859_1);
    assertThat(read("w.gal", mixed).orElseThrow().ids()).containsExactly("é", "b");
  }

  @Test
  void leavesTablesToTheirReader() {
    assertThat(read("w.txt", "0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n".getBytes(UTF_8))).isEmpty();
    assertThat(read("w.txt", "0 1 1e-3 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n".getBytes(UTF_8))).isEmpty();
    assertThat(read("w.txt", "from to\n1 2\n".getBytes(UTF_8))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          w.gal;2|1 1|2;ends where unit 2 of 2
          w.gal;2|1 1|2 3|2 1|1;line 3, unit 1 has more than its 1 neighbour
          w.gal;2|1 2|2|2 1|1;line 4
          w.gal;2|1 1|2|1 1|2;listed again
          w.gal;2|1 1|2|2 1|7;without a row of their own: 1 unit (7)
          w.gal;1|1 0|2 0;goes on after
          w.gal;999999999|1 0;limit for this heap
          w.gwt;2|1 2 0,5;line 2, the weight '0,5'
          w.gwt;2|1 2 1|1 2 3;has two weights
          w.gwt;2|1 2 1|2 3 1;more ids than the 2
          w.txt;2|1 0 1|2 1;line 3, 2 weights should stand, not 1
          w.txt;2|1 0 .|2 1 0;the weight '.'
          w.spmat;3 1 1|1 0 1;banded
          """)
  void namesWhatIsWrong(String name, String text, String message) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, message);
  }

  @ParameterizedTest
  @CsvSource({"w.gal,7", "w.gwt,7", "w.spmat,7", "w.gwt,'7 '", "w.spmat,'7 '"})
  void refusesAnEndlessWordOrLine(String name, String repeated) {
    NeighbourFile.Bytes endless =
        () ->
            new SequenceInputStream(
                new ByteArrayInputStream("3\n".getBytes(UTF_8)),
                new InfiniteCircularInputStream(repeated.getBytes(UTF_8)));
    assertThatThrownBy(new NeighbourFile(name, endless, Optional.empty())::read)
        .hasMessageContaining("line 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          w.gal;0 3 map id|1 1|2|2 2|1 3|3 1|2
          w.gwt;0 3 map id|1 2 0.5|2 1 .25|2 3 1e-2|3 2 4
          w.txt;3|1 0 1 0|2 .5 0 .5|3 0 1 0
          w.spmat;3|0 1 0|.5 0 .5|0 1 0
          w.spmat;3|1 2|2 1 3|3 2
          """)
  void aMutatedFileGivesWeightsOrOurOwnError(String name, String text) {
    String[] inserts = {
      "\n", " ", "0", "-1", "9999999999", "1e999", "1e308", "NaN", ".", "\0", "é", "4"
    };
    Random random = new Random(1);
    int accepted = 0;
    for (int round = 0; round < 1500; round++) {
      List<String> parts = new ArrayList<>(List.of(text.replace('|', '\n').split("")));
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(parts.size());
        parts.set(
            at,
            (random.nextBoolean() ? parts.get(at) : "")
                + (random.nextInt(4) == 0 ? "" : inserts[random.nextInt(inserts.length)]));
      }
      byte[] bytes = String.join("", parts).getBytes(UTF_8);
      if (round % 5 == 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      try {
        Optional<Weights> weights =
            read(name, bytes).map(w -> Normalizer.apply(w, Normalization.ROW));
        accepted += weights.map(Overview::text).stream().toList().size();
      } catch (InputException refused) {
        assertThat(refused.getMessage()).endsWith(".");
      }
    }
    assertThat(accepted).isBetween(20, 1400);
  }
}
