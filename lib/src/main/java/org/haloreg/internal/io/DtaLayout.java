package org.haloreg.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.haloreg.InputException;
import org.haloreg.internal.io.DtaVariable.Storage;

/**
 * All that a Stata file holds besides its observations, as Stata's "help dta" describes it for
 * releases 108 to 119. From release 117 on the same sections stand between tags.
 */
final class DtaLayout {
  private final DtaInput in;
  private final String source;
  private final Encoding encoding;
  private final List<DtaVariable> variables = new ArrayList<>();
  private final Map<Long, String> longStrings = new HashMap<>();
  private final Map<String, Map<Long, String>> valueLabels = new HashMap<>();
  private List<String> labelNames = List.of();
  private int release;
  private long observations;
  private int width;
  private long dataStart;
  private long heldBytes;

  private DtaLayout(InputStream stream, String source, Encoding encoding) {
    this.in = new DtaInput(stream, source, encoding);
    this.source = source;
    this.encoding = encoding;
  }

  /** Walks the whole file, skipping the observations, so that a truncated one is refused now. */
  static DtaLayout read(InputStream stream, String source, Encoding encoding) throws IOException {
    DtaLayout layout = new DtaLayout(stream, source, encoding);
    layout.readAll();
    return layout;
  }

  /** The variables; if {@code labelled}, with their value labels. */
  List<DtaVariable> variables(boolean labelled) {
    List<DtaVariable> complete = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      DtaVariable variable = variables.get(i);
      Map<Long, String> labels =
          labelled ? valueLabels.getOrDefault(labelNames.get(i), Map.of()) : Map.of();
      complete.add(
          variable.withTexts(variable.storage() == Storage.LONG_STRING ? longStrings : labels));
    }
    return complete;
  }

  long observations() {
    return observations;
  }

  /** The bytes of one observation. */
  int width() {
    return width;
  }

  long dataStart() {
    return dataStart;
  }

  private void readAll() throws IOException {
    long count = in.accept("<stata_dta><header><release>") ? readTaggedHeader() : readHeader();
    Limits.requireColumns(count);
    in.require(count > 0, "it has no variables");
    readVariables((int) count);
    skipCharacteristics();
    tag("<data>");
    dataStart = in.position();
    in.require(
        observations >= 0 && observations < (1L << 50) / width, "its number of rows is impossible");
    in.skip(observations * width);
    tag("</data><strls>");
    while (isTagged() && in.accept("GSO")) {
      readLongString();
    }
    tag("</strls><value_labels>");
    while (isTagged() ? in.accept("<lbl>") : !in.atEnd()) {
      readValueLabels();
      tag("</lbl>");
    }
    tag("</value_labels></stata_dta>");
  }

  private long readHeader() throws IOException {
    release = (int) in.unsigned(1);
    requireRelease(108, 115);
    long order = in.unsigned(1);
    in.require(order == 1 || order == 2, "its byte order is unknown");
    in.setBigEndian(order == 1);
    in.skip(2);
    long count = in.unsigned(2);
    observations = in.unsigned(4);
    in.skip(81 + 18); // The label and the time stamp.
    return count;
  }

  private long readTaggedHeader() throws IOException {
    release = NumberUtils.toInt(in.text(3));
    requireRelease(117, 119);
    in.expect("</release><byteorder>");
    in.setBigEndian(in.accept("MSF"));
    in.expect(in.isBigEndian() ? "</byteorder><K>" : "LSF</byteorder><K>");
    long count = in.unsigned(release == 119 ? 4 : 2);
    in.expect("</K><N>");
    observations = in.unsigned(release == 117 ? 4 : 8);
    in.expect("</N><label>");
    in.skip(in.unsigned(release == 117 ? 1 : 2));
    in.expect("</label><timestamp>");
    in.skip(in.unsigned(1));
    in.expect("</timestamp></header><map>");
    in.skip(14 * Long.BYTES);
    in.expect("</map>");
    return count;
  }

  private void requireRelease(int oldest, int newest) {
    in.require(release >= 102 && release <= 130, "it does not begin as one");
    if (release < oldest || release > newest) {
      throw new InputException(
          source
              + " is a Stata file of release "
              + release
              + "; releases 108 to 119 can be read. Save it again in Stata, with saveold.");
    }
  }

  private void readVariables(int count) throws IOException {
    tag("<variable_types>");
    int[] types = new int[count];
    for (int i = 0; i < count; i++) {
      types[i] = (int) in.unsigned(isTagged() ? 2 : 1);
    }
    tag("</variable_types><varnames>");
    List<String> names = in.texts(count, nameSize());
    tag("</varnames><sortlist>");
    in.skip((count + 1L) * (release == 119 ? 4 : 2));
    tag("</sortlist><formats>");
    List<String> formats = in.texts(count, release < 114 ? 12 : release < 118 ? 49 : 57);
    tag("</formats><value_label_names>");
    labelNames = in.texts(count, nameSize());
    tag("</value_label_names><variable_labels>");
    in.skip(count * (release < 118 ? 81L : 321L));
    tag("</variable_labels>");
    for (int i = 0; i < count; i++) {
      variables.add(variable(names.get(i), types[i], formats.get(i)));
      width += variables.get(i).size();
    }
    Limits.requireLine(width);
  }

  private DtaVariable variable(String name, int type, String format) {
    // The place of the type among byte, int, long, float and double.
    int numeric = isTagged() ? 65530 - type : release < 111 ? "bilfd".indexOf(type) : type - 251;
    int size = release < 111 ? type - 127 : type;
    Storage storage = Storage.STRING;
    if (numeric >= 0 && numeric < 5) {
      storage = numeric < 3 ? Storage.INTEGER : numeric == 3 ? Storage.FLOAT : Storage.DOUBLE;
      size = new int[] {1, 2, 4, 4, 8}[numeric];
    } else if (type == 32768) {
      storage = Storage.LONG_STRING;
      size = Long.BYTES;
    }
    in.require(
        size > 0 && size <= 2045 && !name.isEmpty(), "a variable has no name or an unknown type");
    DtaVariable.Dialect dialect = new DtaVariable.Dialect(release, in.isBigEndian(), encoding);
    return new DtaVariable(name, storage, width, size, format, Map.of(), dialect);
  }

  private void skipCharacteristics() throws IOException {
    if (isTagged()) {
      in.expect("<characteristics>");
      while (in.accept("<ch>")) {
        in.skip(in.unsigned(4));
        in.expect("</ch>");
      }
      in.expect("</characteristics>");
      return;
    }
    long kind;
    do {
      kind = in.unsigned(1);
      in.skip(in.unsigned(release == 108 ? 2 : 4));
    } while (kind != 0);
  }

  private void readLongString() throws IOException {
    long key = DtaVariable.Dialect.key(in.unsigned(4), in.unsigned(release == 117 ? 4 : 8));
    in.skip(1); // Whether it is text or binary.
    longStrings.put(key, held(in.text(in.unsigned(4))));
  }

  private void readValueLabels() throws IOException {
    in.skip(4); // The length of the table, which its parts state again.
    String name = in.text(nameSize());
    in.skip(3);
    long count = in.unsigned(4);
    long textSize = in.unsigned(4);
    byte[] offsets = in.bytes(4 * count);
    byte[] values = in.bytes(4 * count);
    byte[] text = in.bytes(textSize);
    Map<Long, String> labels = new HashMap<>();
    for (int at = 0; at < offsets.length; at += 4) {
      long offset = DtaInput.unsigned(offsets, at, 4, in.isBigEndian());
      in.require(offset <= text.length, "a value label lies outside its table");
      long value = (int) DtaInput.unsigned(values, at, 4, in.isBigEndian());
      labels.put(value, held(DtaInput.text(text, (int) offset, text.length, encoding)));
    }
    valueLabels.put(name, labels);
  }

  private String held(String text) {
    heldBytes += text.length() + 64;
    Limits.requireHeld("The text in " + source, heldBytes);
    return text;
  }

  private int nameSize() {
    return release == 108 ? 9 : release < 118 ? 33 : 129;
  }

  private boolean isTagged() {
    return release >= 117;
  }

  private void tag(String tag) throws IOException {
    if (isTagged()) {
      in.expect(tag);
    }
  }
}
