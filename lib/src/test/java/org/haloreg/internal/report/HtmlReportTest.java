package org.haloreg.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.result.Section.row;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.xml.xpath.XPathFactory;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class HtmlReportTest {
  private static final String ODD = "<script>'é'&\"%s";

  /** The second term has a negative variance. */
  private static Summary model() {
    Summary model =
        Summary.of(
            "OLS",
            ODD,
            10,
            List.of(ODD, "b"),
            new double[] {1, 2e-9},
            new double[][] {{4, 0}, {0, -1}},
            Inference.normal(95));
    model.about().put("covariance", ODD);
    model.warnings().add(ODD);
    model.notes().add(ODD);
    List<List<Map<String, Object>>> rows =
        List.of(
            List.of(row("term", ODD, "robust", 1.0, "spatial", 2.0)),
            List.of(
                row("cutoff", 50.0, "term", ODD, "std_error", 2.0),
                row("cutoff", 10.0, "term", ODD, "std_error", Double.NaN)),
            List.of(row("from", 0.0, "to", 5.0, "correlation", 0.4)),
            List.of(row("lag", 1.0, "correlation", 0.0)),
            List.of(row("period", ODD, "x", 1.0, "y", 2.0, "width", 1, "height", 1, "residual", 0)),
            List.of(row("term", ODD, "horizon", "long", "kind", "total", "estimate", 3.0)));
    List<String> keys =
        List.of(
            "std_errors_compared",
            "cutoff_curve",
            "covariogram",
            "autocorrelation",
            "residual_map",
            "impacts");
    for (int i = 0; i < keys.size(); i++) {
      model.sections().add(new Section(keys.get(i), ODD, rows.get(i)));
    }
    return model;
  }

  private static String find(String html, String path) throws Exception {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(html)));
  }

  @Test
  void drawsEveryFigureAndKeepsTextAsText() throws Exception {
    String html = HtmlReport.fragment(model());
    assertThat(find(html, "count(//figure)")).isEqualTo("6");
    assertThat(find(html, "//h1")).isEqualTo("OLS: " + ODD);
    assertThat(find(html, "//svg/@aria-label")).isEqualTo(ODD);
    assertThat(html).isASCII().doesNotContain("<script", "NaN", "Infinity", "http", "url(", "src=");
  }

  @Test
  void drawsIntervalsToScale() throws Exception {
    String html = HtmlReport.fragment(model());
    String first = "(//svg)[1]";
    double zero =
        Double.parseDouble(find(html, first + "/path[@class='mark']/@d").split("[M ]", -1)[1]);
    double one = Double.parseDouble(find(html, first + "/circle/@cx"));
    String[] spatial = find(html, first + "/path[@class='line'][2]/@d").split("[ML ]", -1);
    assertThat((Double.parseDouble(spatial[3]) - zero) / (one - zero))
        .isCloseTo(1 + 1.96 * 2, within(0.05));
  }

  @Test
  void aBrowserReadsThePageAsWritten(@TempDir Path folder) throws Exception {
    Optional<Path> browser =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .flatMap(on -> Stream.of(Path.of(on, "chromium"), Path.of(on, "google-chrome")))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(browser.isPresent(), "Chromium is not on the PATH");
    Path page = Files.writeString(folder.resolve("report.html"), HtmlReport.page(model()));
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add(1, "--no-sandbox"); // Chromium does not start as root otherwise.
    }
    Path dom = folder.resolve("dom.html");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroy();
    }
    String body = Files.readString(dom, UTF_8).replaceAll("(?s).*<body>|</body>.*", "");
    // Older browsers leave < in attributes as it is, which XML does not allow.
    String xml = body.replaceAll(" aria-label=\"[^\"]*\"", "");
    assertThat(find(xml, "count(//figure/svg)")).isEqualTo("7");
    assertThat(find(xml, "count(//script)")).isEqualTo("0");
    assertThat(find(xml, "//p[@class='warning']")).isEqualTo(ODD);
  }
}
