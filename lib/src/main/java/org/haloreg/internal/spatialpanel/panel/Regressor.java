package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.haloreg.DynamicLags;
import org.haloreg.InputException;
import org.haloreg.SpatialModel;
import org.haloreg.internal.formula.Formula;

/** A regressor: one of the panel's variables in some role. */
public record Regressor(String name, Role role, int variable) implements Serializable {
  public static final String INTERCEPT = Formula.INTERCEPT;
  public static final String DURBIN = "Wx:";
  public static final String OWN_PAST = "L.y";
  public static final String NEIGHBOURS_PAST = "L.Wy";

  /** What is done to the variable. */
  public enum Role {
    OWN_PAST,
    NEIGHBOURS_PAST,
    PLAIN,
    INTERCEPT,
    DURBIN
  }

  /**
   * The regressors in the order of the report.
   *
   * @param variables the names of the panel's variables, the outcome first; a dynamic panel has
   *     last period's outcome after them
   */
  public static List<Regressor> of(
      Model model,
      List<String> variables,
      List<String> plain,
      List<String> durbin,
      boolean intercept) {
    Stream.concat(plain.stream(), durbin.stream()).forEach(Regressor::requireFree);
    List<Regressor> terms = new ArrayList<>();
    if (model.dynamic() != null && model.dynamic() != DynamicLags.SPACE) {
      terms.add(new Regressor(OWN_PAST, Role.OWN_PAST, variables.size()));
    }
    if (model.dynamic() != null && model.dynamic() != DynamicLags.TIME) {
      terms.add(new Regressor(NEIGHBOURS_PAST, Role.NEIGHBOURS_PAST, variables.size()));
    }
    plain.forEach(name -> terms.add(new Regressor(name, Role.PLAIN, variables.lastIndexOf(name))));
    if (intercept && !model.isFixed()) {
      terms.add(new Regressor(INTERCEPT, Role.INTERCEPT, 0));
    }
    if (model.kind() == SpatialModel.SDM) {
      durbin.forEach(
          name ->
              terms.add(new Regressor(DURBIN + name, Role.DURBIN, variables.lastIndexOf(name))));
    }
    return List.copyOf(terms);
  }

  /** Impacts and tests know the parameters by their names, also in models that lack them. */
  private static void requireFree(String name) {
    if (List.of("rho", OWN_PAST, NEIGHBOURS_PAST).contains(name) || name.startsWith(DURBIN)) {
      throw new InputException(
          "The regressor "
              + name
              + " has the name of a spatial model's own parameter. Rename that column; for the outcome's lags, use --dynamic.");
    }
  }

  /** The name without the mark of a spatial lag. */
  public String regressor() {
    return role == Role.DURBIN ? name.substring(DURBIN.length()) : name;
  }
}
