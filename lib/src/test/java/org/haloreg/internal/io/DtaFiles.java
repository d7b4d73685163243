package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes a small Stata file in any release and byte order, following Stata's "help dta". */
final class DtaFiles {
  private static final List<String> NAMES = List.of("b", "i", "l", "f", "d", "s", "day", "long");
  private final ByteBuffer out;
  private final int release;
  private final int count;

  private DtaFiles(int release, ByteOrder order, int repeats) {
    this.release = release;
    count = release >= 117 ? 8 : 7;
    out = ByteBuffer.allocate(10_000 + 120 * repeats).order(order);
  }

  /** Three observations, repeated: ordinary values; the missing value; the last missing value. */
  static byte[] sample(int release, ByteOrder order, int repeats) {
    DtaFiles file = new DtaFiles(release, order, repeats);
    file.header(3 * repeats);
    file.variables();
    for (int i = 0; i < repeats; i++) {
      file.observations(i);
    }
    file.tail();
    return Arrays.copyOf(file.out.array(), file.out.position());
  }

  private void header(int rows) {
    boolean big = out.order() == ByteOrder.BIG_ENDIAN;
    if (release < 117) {
      out.put(new byte[] {(byte) release, (byte) (big ? 1 : 2), 1, 0});
      out.putShort((short) count).putInt(rows).put(new byte[99]);
      return;
    }
    tag(
        "<stata_dta><header><release>"
            + release
            + "</release><byteorder>"
            + (big ? "MSF" : "LSF")
            + "</byteorder><K>");
    number(count, release == 119 ? 4 : 2);
    tag("</K><N>");
    number(rows, release == 117 ? 4 : 8);
    tag("</N><label>");
    number(0, release == 117 ? 1 : 2);
    tag(
        "</label><timestamp>\0</timestamp></header><map>"
            + "\0".repeat(112)
            + "</map><variable_types>");
  }

  private void variables() {
    int[] types =
        release >= 117
            ? new int[] {65530, 65529, 65528, 65527, 65526, 6, 65528, 32768}
            : release >= 111
                ? new int[] {251, 252, 253, 254, 255, 6, 253}
                : new int[] {'b', 'i', 'l', 'f', 'd', 133, 'l'};
    Arrays.stream(types).forEach(type -> number(type, release >= 117 ? 2 : 1));
    tag("</variable_types><varnames>");
    NAMES.subList(0, count).forEach(this::name);
    tag("</varnames><sortlist>");
    text("", (count + 1) * (release == 119 ? 4 : 2));
    tag("</sortlist><formats>");
    IntStream.range(0, count)
        .forEach(i -> text(i == 6 ? "%td" : "%9.0g", release < 114 ? 12 : release < 118 ? 49 : 57));
    tag("</formats><value_label_names>");
    IntStream.range(0, count).forEach(i -> name(i == 0 ? "answers" : ""));
    tag("</value_label_names><variable_labels>");
    text("", count * (release < 118 ? 81 : 321));
    tag("</variable_labels><characteristics></characteristics><data>");
    text("", release == 108 ? 3 : release < 117 ? 5 : 0);
  }

  private void observations(int repeat) {
    out.put((byte) -3).putShort((short) 32740).putInt(repeat).putFloat(0.1f).putDouble(-2.5);
    text("Doña", 6);
    out.putInt(15_038);
    longString(8, 1);
    for (int letter : new int[] {0, 26}) {
      int step = release < 113 ? 26 : letter;
      out.put((byte) (101 + step)).putShort((short) (32741 + step)).putInt(2147483621 + step);
      out.putInt(0x7F000000 + 0x800 * letter).putLong(0x7FE0000000000000L + ((long) letter << 40));
      text("", 6);
      out.putInt(2147483621 + step);
      longString(0, 0);
    }
  }

  private void longString(int variable, int observation) {
    if (release >= 117) {
      int split = release == 117 ? 4 : release == 118 ? 2 : 3;
      number(variable, split);
      number(observation, 8 - split);
    }
  }

  private void tail() {
    if (release >= 117) {
      tag("</data><strls>GSO");
      number(8, 4);
      number(1, release == 117 ? 4 : 8);
      out.put((byte) 130).putInt(5);
      tag("long\0</strls><value_labels><lbl>");
    }
    out.putInt(19);
    name("answers");
    out.put(new byte[3]).putInt(1).putInt(3).putInt(0).putInt(-3);
    text("no", 3);
    tag("</lbl></value_labels></stata_dta>");
  }

  private void number(long value, int size) {
    for (int i = 0; i < size; i++) {
      out.put((byte) (value >> (8 * (out.order() == ByteOrder.BIG_ENDIAN ? size - 1 - i : i))));
    }
  }

  private void name(String name) {
    text(name, release == 108 ? 9 : release < 118 ? 33 : 129);
  }

  private void text(String text, int size) {
    out.put(Arrays.copyOf(text.getBytes(release < 118 ? ISO_8859_1 : UTF_8), size));
  }

  private void tag(String tag) {
    if (release >= 117) {
      out.put(tag.getBytes(ISO_8859_1));
    }
  }
}
