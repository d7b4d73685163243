package org.haloreg.internal.report;

import static org.haloreg.internal.report.Markup.htmlText;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;

/** One model with its plots, as HTML that loads nothing from elsewhere and runs no script. */
public final class HtmlReport {
  private static final int DIGITS = 4;

  /** Sections that a plot stands for. */
  private static final Set<String> DRAWN =
      Set.of("cutoff_curve", "covariogram", "autocorrelation", "std_errors_compared");

  /** Every rule begins with the report's class, so that a notebook around it keeps its own look. */
  private static final String STYLE =
      """
      &{max-width:940px;margin:0 auto;padding:16px;background:#fff;color:#1d2430;\
      font:14px/1.45 system-ui,sans-serif;overflow-wrap:anywhere}
      & h1{font-size:22px;margin:0 0 6px;color:inherit}
      & h2{font-size:16px;margin:20px 0 2px;color:inherit}
      & p{margin:6px 0}
      & .scroll{overflow-x:auto}
      & table{border-collapse:collapse;margin:8px 0;font-variant-numeric:tabular-nums;\
      font-size:inherit;color:inherit;table-layout:auto}
      & th,& td{padding:2px 0 2px 22px;text-align:right;white-space:nowrap;background:#fff}
      & th{border-bottom:1px solid #1d2430;font-weight:600}
      & .label{text-align:left;padding:2px 14px 2px 0}
      & .about td{white-space:normal;vertical-align:top;padding-block:0}
      & .about td:first-child{white-space:nowrap;color:#59616e}
      & figcaption,& .stats,& .note{color:#59616e;font-size:13px}
      & figcaption{margin:0 16px 8px 0}
      & figcaption h2{color:#1d2430}
      & .stats span{display:inline-block;margin-right:16px}
      & .warning{border-left:3px solid #d55e00;background:#fdf1e7;padding:6px 10px}
      & figure{margin:0}
      & .half{display:inline-block;vertical-align:top;width:462px;max-width:100%}
      & svg{max-width:100%;height:auto;margin:0 4px 4px 0;vertical-align:top}
      & text{font-size:11px;fill:#59616e}
      & .title{font-size:12px;font-weight:600;fill:#1d2430}
      & path{fill:none}
      & .axis{stroke:#8a8f98}
      & .grid{stroke:#eceef1}
      & .mark{stroke:#1d2430;stroke-dasharray:3 3}
      & .line{stroke-width:1.8}
      & .legend{text-align:center;font-size:11px;color:#59616e}
      & .legend i{display:inline-block;width:22px;height:9px}
      """
          .replace("&", ".haloreg-report");

  private HtmlReport() {}

  public static String page(Summary model) {
    return "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
        + "<meta name='viewport' content='width=device-width,initial-scale=1'>\n<title>"
        + htmlText(title(model))
        + "</title>\n</head>\n<body>\n"
        + fragment(model)
        + "</body>\n</html>\n";
  }

  /** For a page that exists already, such as a notebook. */
  public static String fragment(Summary model) {
    Figures figures = new Figures(model);
    return "<div class='haloreg-report'>\n<style>\n"
        + STYLE
        + "</style>\n<h1>"
        + htmlText(title(model))
        + "</h1>\n<table class='about'>\n"
        + rows(TextReport.about(model), "td", 2)
        + "</table>\n"
        + remarks("warning", model.warnings())
        + table(TextReport.coefficientCells(model, DIGITS), 1)
        + stats(model)
        + remarks("note", model.notes())
        + figures.coefficients()
        + figures.impacts()
        + figures.cutoffCurve()
        + figures.covariogram()
        + MapFigure.of(figures.rows("residual_map"))
        + figures.autocorrelation()
        + model.sections().stream()
            .filter(section -> !section.title().isEmpty() && !section.rows().isEmpty())
            .filter(section -> !DRAWN.contains(section.key()))
            .map(HtmlReport::section)
            .collect(Collectors.joining())
        + "</div>\n";
  }

  private static String title(Summary model) {
    return model.title() + ": " + model.outcome();
  }

  private static String remarks(String kind, List<String> remarks) {
    return remarks.stream()
        .map(remark -> "<p class='" + kind + "'>" + htmlText(remark) + "</p>\n")
        .collect(Collectors.joining());
  }

  private static String stats(Summary model) {
    return TextReport.statistics(model, DIGITS).stream()
        .map(stat -> "<span>" + htmlText(stat) + "</span>")
        .collect(Collectors.joining("", "<p class='stats'>", "</p>\n"));
  }

  private static String section(Section section) {
    return "<h2>"
        + htmlText(section.title())
        + "</h2>\n"
        + table(TextReport.cells(section, DIGITS), TextReport.labels(section));
  }

  /** The first row is the head, and the first {@code labels} columns are flush left. */
  private static String table(List<List<String>> cells, int labels) {
    return "<div class='scroll'><table>\n"
        + rows(cells.subList(0, 1), "th", labels)
        + rows(cells.subList(1, cells.size()), "td", labels)
        + "</table></div>\n";
  }

  private static String rows(List<List<String>> rows, String tag, int labels) {
    StringBuilder html = new StringBuilder();
    for (List<String> row : rows) {
      html.append("<tr>");
      for (int c = 0; c < row.size(); c++) {
        html.append("<" + tag + (c < labels ? " class='label'>" : ">"))
            .append(htmlText(row.get(c)))
            .append("</" + tag + ">");
      }
      html.append("</tr>\n");
    }
    return html.toString();
  }
}
