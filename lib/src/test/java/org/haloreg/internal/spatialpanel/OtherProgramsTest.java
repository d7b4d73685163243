package org.haloreg.internal.spatialpanel;

import static org.haloreg.internal.spatialpanel.Reference.match;
import static org.haloreg.internal.spatialpanel.Reference.named;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.haloreg.DynamicLags;
import org.haloreg.Impact;
import org.haloreg.ImpactErrors;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Against R's splm, nlme and SDPDmod and the xsmle paper, as recorded in published.json. */
class OtherProgramsTest {
  private static final Impacts.Method NO_ERRORS = new Impacts.Method(ImpactErrors.NONE, 0, 0);

  /** splm has a rule of its own for period effects beside a spatial lag. */
  @TestFactory
  Stream<DynamicTest> matchesWhereConventionsAgree() {
    Stream<Reference> cases =
        Reference.in("published.json")
            .filter(r -> Set.of("splm", "nlme", "SDPDmod").contains(r.json().get("tool").asText()))
            .filter(r -> r.spec().has("model") && !r.model().hasOwnLagScore());
    return DynamicTest.stream(cases, Reference::toString, OtherProgramsTest::check);
  }

  private static void check(Reference reference) {
    JsonNode expected = reference.expected();
    double tolerance = reference.json().get("reproduced").get("tolerance").asDouble();
    Fit fit = reference.fit();
    Estimate estimate = fit.estimate();
    JsonNode coefficients = expected.get(expected.has("coef") ? "coef" : "coef_uncorrected");
    match("coefficient", named(fit.names(), estimate.values()), coefficients, tolerance);
    if (expected.has("ll")) {
      match("likelihood", estimate.logLikelihood(), expected.get("ll"), 1e-8);
    }
    if (expected.has("variance_ratio")) {
      double kappa = estimate.likelihood().parameters().kappa(estimate.values());
      match(
          "ratio",
          kappa / fit.problem().panel().length(),
          expected.get("variance_ratio"),
          tolerance);
    }
    List<Impact> impacts =
        Impacts.of(fit).at(estimate.values(), new double[0][], NO_ERRORS, new ArrayList<>());
    match("effect", named(impacts, false), expected.path("effects"), tolerance);
  }

  @Test
  void givesThePapersDynamicEffectsForItsCoefficients() {
    Reference paper =
        Reference.in("published.json")
            .filter(r -> r.spec().has("given_coefficients"))
            .findFirst()
            .orElseThrow();
    List<String> names = new ArrayList<>();
    JsonNode given = paper.spec().get("given_coefficients");
    given.fieldNames().forEachRemaining(names::add);
    double[] p = names.stream().mapToDouble(name -> given.get(name).asDouble()).toArray();
    Model model = Model.of(SpatialModel.SDM, PanelEffects.UNIT, false, 1, DynamicLags.BOTH, true);
    List<String> x = List.of("x1", "x2", "x3");
    List<Impact> impacts =
        new Impacts(names, Regressor.of(model, x, x, x, false), paper.matrices())
            .at(p, new double[0][], NO_ERRORS, new ArrayList<>());
    match("effect", named(impacts, false), paper.expected().get("effects"), 1e-5);
  }
}
