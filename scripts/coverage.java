import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.haloreg.Clusters;
import org.haloreg.Conley;
import org.haloreg.Covariance;
import org.haloreg.Kernel;
import org.haloreg.Regression;
import org.haloreg.RegressionResult;

/**
 * A Monte Carlo study of 95% intervals; run it with scripts/coverage. The outcome is independent of
 * the regressors, so every true coefficient is 0. Spark jobs are the cost, so each draw tests ten
 * regressors, and the simulation error comes from the spread between draws.
 */
final class Coverage {
  private static final int UNITS = 800;
  private static final int PERIODS = 5;
  private static final double SIDE = 1000;
  private static final double REGION = 200;
  private static final double CUTOFF = 150;
  private static final double ALL = Double.POSITIVE_INFINITY;
  private static final List<String> REGRESSORS =
      IntStream.rangeClosed(1, 10).mapToObj(j -> "x" + j).toList();

  /** Correlation in space ends at {@code range}; in time it is AR(1) with {@code rho}. */
  private record Design(String name, double range, double rho) {}

  private static final List<Design> DESIGNS =
      List.of(new Design("Range 100", 100, 0.5), new Design("Range 250", 250, 0.5));

  private final Design design;
  private final Random random = new Random(2026);
  private final double[] east = random.doubles(UNITS, 0, SIDE).toArray();
  private final double[] north = random.doubles(UNITS, 0, SIDE).toArray();
  private final RealMatrix root;

  /** For each method, the per cent of intervals that covered in each draw. */
  private final Map<String, DescriptiveStatistics> covered = new LinkedHashMap<>();

  private final DescriptiveStatistics chosen = new DescriptiveStatistics();
  private final DescriptiveStatistics doubted = new DescriptiveStatistics();

  /** The spherical covariance for 70% of the variance; the rest is each unit's own. */
  private Coverage(Design design) {
    this.design = design;
    double[][] covariance = new double[UNITS][UNITS];
    for (int i = 0; i < UNITS; i++) {
      for (int j = 0; j < UNITS; j++) {
        double u = Math.hypot(east[i] - east[j], north[i] - north[j]) / design.range;
        covariance[i][j] = i == j ? 1 : u < 1 ? 0.7 * (1 - 1.5 * u + 0.5 * u * u * u) : 0;
      }
    }
    root = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance)).getL();
  }

  public static void main(String[] arguments) throws IOException {
    int draws = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 50;
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.adaptive.enabled", "false")
            .config("spark.sql.codegen.wholeStage", "false")
            .getOrCreate()) {
      List<Coverage> studies = DESIGNS.stream().map(Coverage::new).toList();
      for (int draw = 1; draw <= draws; draw++) {
        studies.forEach(study -> study.draw(spark));
        System.err.println("draw " + draw + " of " + draws);
      }
      print(studies);
    }
  }

  /** By period and unit. */
  private double[][] variable() {
    double[][] values = new double[PERIODS][];
    for (int t = 0; t < PERIODS; t++) {
      double[] shocks = new double[UNITS];
      Arrays.setAll(shocks, i -> random.nextGaussian());
      values[t] = root.operate(shocks);
      for (int i = 0; t > 0 && i < UNITS; i++) {
        values[t][i] =
            design.rho * values[t - 1][i] + Math.sqrt(1 - design.rho * design.rho) * values[t][i];
      }
    }
    return values;
  }

  private List<Row> rows() {
    List<double[][]> variables =
        IntStream.rangeClosed(0, REGRESSORS.size()).mapToObj(j -> variable()).toList();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < UNITS; i++) {
      int region = 100 * (int) (east[i] / REGION) + (int) (north[i] / REGION);
      for (int t = 0; t < PERIODS; t++) {
        List<Object> cells = new ArrayList<>(List.of(i, t, region, east[i], north[i]));
        for (double[][] variable : variables) {
          cells.add(variable[t][i]);
        }
        rows.add(RowFactory.create(cells.toArray()));
      }
    }
    return rows;
  }

  private void draw(SparkSession spark) {
    StructType schema =
        StructType.fromDDL(
            "unit int, year int, region int, east double, north double, y double, "
                + String.join(" double, ", REGRESSORS)
                + " double");
    Conley withinUnits = Conley.xy("east", "north").withLag(ALL);
    Conley pooled = withinUnits.withNeighborLag(ALL);
    try (RegressionResult fit =
        Regression.of("y ~ " + String.join(" + ", REGRESSORS) + " | unit + year")
            .withPanel("unit", "year")
            .withCovariance(pooled.withAutoCutoff())
            .fit(spark.createDataFrame(rows(), schema))) {
      double auto = fit.stats().get("cutoff");
      chosen.addValue(auto);
      doubted.addValue(
          fit.warnings().stream().anyMatch(text -> text.contains("too short")) ? 100 : 0);
      count("Robust", fit, Covariance.robust());
      count("Clustered by unit", fit, Clusters.by("unit"));
      count("Clustered, 25 squares", fit, Clusters.by("region"));
      count("Conley 150, Bartlett, no `--neighbor-lag`", fit, withinUnits.withCutoff(CUTOFF));
      count("Conley 150, Bartlett", fit, pooled.withCutoff(CUTOFF));
      count("Conley auto, Bartlett", fit);
      count(
          "Conley auto, Epanechnikov",
          fit,
          pooled.withCutoff(auto).withKernel(Kernel.EPANECHNIKOV));
      count("Conley auto, uniform", fit, pooled.withCutoff(auto).withKernel(Kernel.UNIFORM));
    }
  }

  private void count(String method, RegressionResult fit, Covariance covariance) {
    try (RegressionResult other = fit.withCovariance(covariance)) {
      count(method, other);
    }
  }

  /** A coefficient without a standard error counts as not covered. */
  private void count(String method, RegressionResult fit) {
    long hits =
        fit.coefficients().stream().filter(c -> c.confLow() <= 0 && c.confHigh() >= 0).count();
    covered
        .computeIfAbsent(method, name -> new DescriptiveStatistics())
        .addValue(100.0 * hits / REGRESSORS.size());
  }

  private static void print(List<Coverage> studies) {
    printRow("Errors", studies.stream().map(study -> study.design.name).toList());
    System.out.println("|:--|" + "--:|".repeat(studies.size()));
    for (String method : studies.get(0).covered.keySet()) {
      printRow(
          method, studies.stream().map(study -> withError(study.covered.get(method))).toList());
    }
    printRow(
        "Median automatic cutoff",
        studies.stream().map(study -> "" + Math.round(study.chosen.getPercentile(50))).toList());
    printRow(
        "Warned that it may be too short, %",
        studies.stream().map(study -> "" + Math.round(study.doubted.getMean())).toList());
  }

  private static String withError(DescriptiveStatistics draws) {
    double error = draws.getStandardDeviation() / Math.sqrt(draws.getN());
    return String.format(Locale.ROOT, "%.1f (%.1f)", draws.getMean(), error);
  }

  private static void printRow(String label, List<String> cells) {
    System.out.println("| " + label + " | " + String.join(" | ", cells) + " |");
  }
}
