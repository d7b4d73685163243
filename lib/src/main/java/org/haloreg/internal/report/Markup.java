package org.haloreg.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.report.PaperTable.Cell;
import org.haloreg.internal.result.Summary;

/** Writes a {@link PaperTable}. Users' text stays text in each language. */
final class Markup {
  private static final Map<Character, String> LATEX =
      Map.of(
          '\\',
          "\\textbackslash{}",
          '~',
          "\\textasciitilde{}",
          '^',
          "\\textasciicircum{}",
          '<',
          "\\textless{}",
          '>',
          "\\textgreater{}",
          '|',
          "\\textbar{}",
          '²',
          "$^2$",
          '±',
          "$\\pm$",
          '[',
          "{[}",
          '*',
          "{*}");

  private static final String GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

  private Markup() {}

  static String text(PaperTable table) {
    List<List<String>> rows =
        table
            .rows()
            .map(
                row ->
                    row.stream()
                        .map(cell -> cell.text() + StringUtils.rightPad(cell.stars(), 3))
                        .toList())
            .toList();
    return TextColumns.align(rows, 1) + "\n" + TextReport.remarks("", table.notes());
  }

  static String csv(PaperTable table) {
    return lines(
            table.rows().toList(),
            cell -> cell.isNumber() ? cell.text() + cell.stars() : Outputs.csvCell(cell.text()),
            "",
            ",",
            "")
        + table.notes().stream()
            .map(note -> Outputs.csvCell(note) + ",".repeat(table.columns() - 1) + "\n")
            .collect(Collectors.joining());
  }

  /** One model's coefficients at full precision, under the names of the JSON. */
  static String tidyCsv(Summary model) {
    StringBuilder csv =
        new StringBuilder("term,estimate,std_error,statistic,p_value,conf_low,conf_high\n");
    model
        .coefficients()
        .forEach(
            coefficient ->
                csv.append(
                    JsonReport.row(coefficient).values().stream()
                        .map(
                            value ->
                                value instanceof Double number
                                    ? (number.isNaN() ? "" : number.toString())
                                    : Outputs.csvCell(value.toString()))
                        .collect(Collectors.joining(",", "", "\n"))));
    return csv.toString();
  }

  static String markdown(PaperTable table) {
    Function<Cell, String> cell = one -> markdownText(one.text() + one.stars());
    return lines(table.head().subList(0, 1), cell, "| ", " | ", " |")
        + "|:--|"
        + "--:|".repeat(table.columns() - 1)
        + "\n"
        + lines(table.rows().skip(1).toList(), cell, "| ", " | ", " |")
        + table.notes().stream()
            .map(note -> "\n" + markdownText(note) + "\n")
            .collect(Collectors.joining());
  }

  private static String markdownText(String text) {
    return TextColumns.printable(text)
        .replaceAll("[\\\\`*_\\[\\]|$~]", "\\\\$0")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  /** Needs no package. */
  static String latex(PaperTable table) {
    Function<Cell, String> cell = one -> one.isNumber() ? latexNumber(one) : latexText(one.text());
    return "\\begin{table}[htbp]\n\\centering\n\\begin{tabular}{l"
        + "c".repeat(table.columns() - 1)
        + "}\n\\hline\n"
        + List.of(table.head(), table.body(), table.foot()).stream()
            .map(rows -> lines(rows, cell, "", " & ", " \\\\") + "\\hline\n")
            .collect(Collectors.joining())
        + "\\end{tabular}\n\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\footnotesize\n"
        + table.notes().stream().map(Markup::latexText).collect(Collectors.joining("\\par\n"))
        + "\n\\end{minipage}\n\\end{table}\n";
  }

  private static String latexNumber(Cell cell) {
    String number = cell.text().replaceAll("e\\+?(-?)0*(\\d+)", " \\\\times 10^{$1$2}");
    return "$"
        + (cell.stars().isEmpty() ? number : "{" + number + "}^{" + cell.stars() + "}")
        + "$";
  }

  private static String latexText(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : TextColumns.printable(text).toCharArray()) {
      escaped.append("#$%&_{}".indexOf(c) >= 0 ? "\\" + c : latexSymbol(c));
    }
    return escaped.toString().replace("--", "-{}-");
  }

  /** pdfLaTeX has Greek only as mathematics, and no command where a letter looks Latin. */
  private static String latexSymbol(char c) {
    if (GREEK.indexOf(c) < 0) {
      return LATEX.getOrDefault(c, String.valueOf(c));
    }
    String name =
        StringUtils.substringAfterLast(Character.getName(c), " ")
            .toLowerCase(Locale.ROOT)
            .replace("lamda", "lambda");
    return "$\\" + (Character.isUpperCase(c) ? StringUtils.capitalize(name) : name) + "$";
  }

  static String html(PaperTable table) {
    return "<table class=\"haloreg\" style=\"border-collapse:collapse;border-top:1px solid;text-align:center\">\n"
        + htmlRows("thead", "th", table.head())
        + htmlRows("tbody", "td", table.body())
        + htmlRows("tbody", "td", table.foot())
        + "<tfoot><tr><td colspan=\""
        + table.columns()
        + "\" style=\"text-align:left;font-size:smaller\">"
        + table.notes().stream().map(Markup::htmlText).collect(Collectors.joining("<br>\n"))
        + "</td></tr></tfoot>\n</table>\n";
  }

  private static String htmlRows(String group, String tag, List<List<Cell>> rows) {
    StringBuilder html = new StringBuilder("<" + group + " style=\"border-bottom:1px solid\">\n");
    for (List<Cell> row : rows) {
      html.append("<tr>");
      for (int c = 0; c < row.size(); c++) {
        Cell cell = row.get(c);
        html.append(
                "<"
                    + tag
                    + " style=\"padding:0 .6em;text-align:"
                    + (c == 0 ? "left" : "center")
                    + "\">")
            .append(htmlText(cell.text()))
            .append(cell.stars().isEmpty() ? "" : "<sup>" + cell.stars() + "</sup>")
            .append("</" + tag + ">");
      }
      html.append("</tr>\n");
    }
    return html.append("</" + group + ">\n").toString();
  }

  /** As ASCII, since a fragment of a page cannot declare its encoding. */
  static String htmlText(String text) {
    return TextColumns.printable(text)
        .codePoints()
        .mapToObj(c -> c > 126 || "<>&\"'".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c))
        .collect(Collectors.joining())
        .replace("&#60;", "&lt;")
        .replace("&#62;", "&gt;")
        .replace("&#38;", "&amp;");
  }

  private static String lines(
      List<List<Cell>> rows,
      Function<Cell, String> cell,
      String start,
      String between,
      String end) {
    return rows.stream()
        .map(row -> row.stream().map(cell).collect(Collectors.joining(between, start, end + "\n")))
        .collect(Collectors.joining());
  }
}
