package org.haloreg.internal.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.Clustering;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Dependence;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.covariance.Robust;
import org.haloreg.internal.covariance.SerialDependence;
import org.haloreg.internal.covariance.Spatial;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/** Settles an automatic cutoff, and gathers the evidence for or against any other. */
public final class Diagnosis {
  private static final String COMPARED = "std_errors_compared";

  /** Around a given cutoff, the covariogram has this many bins and goes this many times as far. */
  private static final int BINS = 30;

  private static final int BEYOND = 3;

  /** Unless the user lists cutoffs, the curve has this many steps up to the cutoff. */
  private static final int STEPS = 8;

  /** It goes on to twice the cutoff, unless the cutoff itself links more pairs than this. */
  private static final double MANY_PAIRS = 2e9;

  private final Subject subject;
  private final CovarianceSpec covariance;
  private final @Nullable Residuals examined;
  private final @Nullable AutoCutoff auto;

  private Diagnosis(
      Subject subject,
      CovarianceSpec covariance,
      @Nullable Residuals examined,
      @Nullable AutoCutoff auto) {
    this.subject = subject;
    this.covariance = covariance;
    this.examined = examined;
    this.auto = auto;
  }

  /** Runs no job unless the cutoff is automatic. */
  public static Diagnosis of(Subject subject, CovarianceSpec asked) {
    if (!(asked.dependence() instanceof Neighborhood open && open.isAutomatic())) {
      return new Diagnosis(subject, asked, null, null);
    }
    Ground ground = ground(open);
    if (ground == null) {
      throw new InputException(
          "--cutoff auto needs coordinates. With --distances give a cutoff, and add --diagnostics to see the covariogram.");
    }
    Residuals residuals = Residuals.of(subject.residuals(), ground);
    AutoCutoff auto = AutoCutoff.of(residuals, open);
    Stream<Double> cutoffs =
        Stream.concat(Stream.of(auto.cutoff()), open.cutoffs().stream().skip(1));
    return new Diagnosis(subject, asked.with(open.at(cutoffs.toList())), residuals, auto);
  }

  private static @Nullable Ground ground(Dependence dependence) {
    return dependence instanceof Neighborhood around
            && around.neighbors() instanceof Spatial spatial
        ? Ground.of(spatial.coordinates())
        : null;
  }

  /** With its cutoff settled. */
  public CovarianceSpec covariance() {
    return covariance;
  }

  /** Says what an automatic cutoff came to, and why. */
  public void addChoice(Summary summary) {
    if (auto != null) {
      summary.stats().put("cutoff", auto.cutoff());
      summary.notes().add(auto.explanation());
      auto.warning(shownReach(auto.covariogram(), auto.cutoff()))
          .ifPresent(summary.warnings()::add);
      addCovariogram(summary, auto.covariogram(), "", auto.cutoff());
    }
  }

  /** Adds all diagnostics that the covariance has the columns for. */
  public void addAll(Summary summary) {
    Ground ground = ground(covariance.dependence());
    Residuals residuals = examined != null ? examined : Residuals.of(subject.residuals(), ground);
    addComparison(summary);
    if (covariance.dependence() instanceof Neighborhood neighborhood) {
      double cutoff = neighborhood.cutoffs().get(0);
      summary.stats().put("cutoff", cutoff);
      if (cutoff > 0) {
        addCurve(summary, neighborhood, ground != null);
        Moran.addTo(summary.stats(), residuals, neighborhood);
      }
      addCovariogram(
          summary,
          auto != null ? auto.covariogram() : covariogram(residuals, neighborhood, ground != null),
          "Residual covariogram by distance",
          cutoff);
    }
    if (residuals.sample().timeline().count() > 1 && residuals.sample().timeline().isOrdered()) {
      summary.sections().add(Autocorrelation.of(residuals));
    }
    if (ground != null) {
      summary.sections().add(ResidualMap.of(residuals, ground));
    }
  }

  /** Paths and given distances are followed no farther than the user asked: they can be many. */
  private static Covariogram covariogram(
      Residuals residuals, Neighborhood neighborhood, boolean located) {
    double largest = neighborhood.cutoffs().stream().reduce(0.0, Math::max);
    if (!located) {
      return Covariogram.of(
          residuals,
          neighborhood,
          largest,
          countsHops(neighborhood) ? (int) largest : BINS / BEYOND);
    }
    double widest = AutoCutoff.REACH * residuals.diameter();
    double reach = Math.max(largest, BEYOND * neighborhood.cutoffs().get(0));
    return Covariogram.of(
        residuals, neighborhood, reach > 0 ? Math.min(reach, widest) : widest, BINS);
  }

  private static boolean countsHops(Neighborhood neighborhood) {
    return neighborhood.neighbors().kind().equals("network");
  }

  private static double shownReach(Covariogram covariogram, double cutoff) {
    List<Covariogram.Bin> bins = covariogram.bins();
    return bins.size() > BINS
        ? Math.max(BEYOND * cutoff, bins.get(BINS).from())
        : Double.POSITIVE_INFINITY;
  }

  private static void addCovariogram(
      Summary summary, Covariogram covariogram, String title, double cutoff) {
    put(summary, covariogram.section(title, shownReach(covariogram, cutoff)));
    String rounding =
        "For the covariogram alone, coordinates are rounded to a grid with a spacing of "
            + Labels.of(BigDecimal.valueOf(covariogram.grid()).round(new MathContext(3)))
            + ".";
    if (covariogram.grid() > 0 && !summary.notes().contains(rounding)) {
      summary.notes().add(rounding);
    }
  }

  private void addCurve(Summary summary, Neighborhood neighborhood, boolean located) {
    if (neighborhood.cutoffs().size() > 1) {
      return;
    }
    double cutoff = neighborhood.cutoffs().get(0);
    double room = Math.min(MANY_PAIRS, neighborhood.limit().pairs() / 8);
    boolean further = located && summary.stats().getOrDefault("pairs", 0.0) <= room;
    int steps = countsHops(neighborhood) ? (int) cutoff : STEPS;
    List<Double> cutoffs =
        IntStream.rangeClosed(0, further ? 2 * steps : steps)
            .mapToObj(
                step ->
                    BigDecimal.valueOf(cutoff).multiply(BigDecimal.valueOf(step)).doubleValue()
                        / steps)
            .toList();
    subject.addCurve(summary, covariance.with(neighborhood.at(cutoffs)));
  }

  /** The baselines, before the errors that the fit has. */
  private void addComparison(Summary summary) {
    Map<String, double[][]> kinds = new LinkedHashMap<>(subject.baselines());
    List<Map<String, Object>> known =
        summary.sections().stream()
            .filter(section -> section.key().equals(COMPARED))
            .flatMap(section -> section.rows().stream())
            .toList();
    if (known.isEmpty()) {
      kinds.put(kind(covariance.dependence(), kinds.keySet().iterator().next()), summary.vcov());
    }
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int j = 0; j < summary.terms().size(); j++) {
      Map<String, Object> row = Section.row("term", summary.terms().get(j));
      for (Map.Entry<String, double[][]> kind : kinds.entrySet()) {
        row.put(kind.getKey(), Math.sqrt(kind.getValue()[j][j]));
      }
      row.putAll(known.isEmpty() ? Map.of() : known.get(j));
      rows.add(row);
    }
    put(summary, new Section(COMPARED, "Standard errors compared", rows));
  }

  private static String kind(Dependence dependence, String modelBased) {
    if (dependence instanceof Neighborhood neighborhood) {
      return neighborhood.neighbors().kind();
    }
    return Map.of(
            Classical.class, modelBased,
            Robust.class, "robust",
            Clustering.class, "clustered",
            SerialDependence.class, "serial")
        .getOrDefault(dependence.getClass(), "pattern");
  }

  private static void put(Summary summary, Section section) {
    summary.sections().removeIf(old -> old.key().equals(section.key()));
    summary.sections().add(section);
  }
}
