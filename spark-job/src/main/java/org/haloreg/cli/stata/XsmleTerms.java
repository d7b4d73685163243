package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Regressors.Part;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/**
 * The coefficients of a spatial model, in xsmle's equations.
 *
 * @param names Stata's by those of spatial, in order
 */
record XsmleTerms(Map<String, String> names, Map<String, List<String>> equations, String outcome) {
  private static final String LAG = Regressor.DURBIN;

  /** Those that the model's options lead to, before any is omitted. It sets --durbin as well. */
  static XsmleTerms of(Translation model) {
    Map<String, String> options = model.options();
    String kind = options.getOrDefault("model", "");
    String dynamic = options.getOrDefault("dynamic", "");
    boolean random = "random".equals(options.get("effects"));
    XsmleTerms terms =
        new XsmleTerms(new LinkedHashMap<>(), new LinkedHashMap<>(), model.outcome());
    terms.addIf(dynamic.matches("time|both"), "Main", Regressor.OWN_PAST);
    terms.addIf(dynamic.matches("space|both"), "Main", Regressor.NEIGHBOURS_PAST);
    model.cells().forEach(cell -> terms.add("Main", cell.fitName(), cell.stataName()));
    if (random && model.hasConstant()) {
      terms.add("Main", Formula.INTERCEPT, Renaming.CONSTANT);
    }
    if (kind.equals("sdm")) {
      Part lags = model.spatialLags();
      if (!lags.cells().isEmpty()) {
        model.set("durbin", String.join(",", Syntax.split(lags.formula(), "+")));
      }
      (lags.cells().isEmpty() ? model.cells() : lags.cells())
          .forEach(cell -> terms.add("Wx", LAG + cell.fitName(), LAG + cell.stataName()));
    }
    boolean gspre = kind.equals("gspre");
    String error = options.getOrDefault("error", "1");
    terms.addIf(kind.matches("sar|sdm|sac"), "Spatial", "rho");
    terms.addIf(gspre && !error.equals("3"), "Spatial", "phi");
    terms.addIf(gspre ? error.matches("1|3") : kind.matches("sem|sac"), "Spatial", "lambda");
    terms.addIf(
        random, "Variance", gspre ? "sigma_mu" : kind.equals("sem") ? "ln_phi" : "lgt_theta");
    terms.addIf(true, "Variance", gspre ? "sigma_e" : "sigma2_e");
    return terms;
  }

  private void addIf(boolean present, String equation, String name) {
    if (present) {
      add(equation, name, name);
    }
  }

  private void add(String equation, String own, String stata) {
    if (names.put(own, stata) != null) {
      throw new InputException(
          "A regressor is called " + stata + ", as is one of the model's parameters. Rename it.");
    }
    equations.computeIfAbsent(equation, first -> new ArrayList<>()).add(stata);
  }

  Renaming renaming() {
    return new Renaming(names);
  }

  /** What spatial calls one of Stata's terms. */
  String own(String stata) {
    return names.entrySet().stream()
        .filter(name -> name.getValue().equals(stata))
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  Terms without(List<String> omitted) {
    Map<String, List<String>> kept = new LinkedHashMap<>(equations);
    kept.replaceAll(
        (name, terms) -> terms.stream().filter(term -> !omitted.contains(term)).toList());
    return new Terms(
        kept,
        omitted,
        names.containsKey("L." + outcome)
            ? Map.of()
            : Map.of(
                "L." + outcome, Regressor.OWN_PAST, "L.W" + outcome, Regressor.NEIGHBOURS_PAST));
  }
}
