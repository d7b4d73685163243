package org.haloreg.internal.spatialpanel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.pass.Pieces.Merge;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Problem;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.CrossSections;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Panel;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.spatialpanel.post.Fit;

/**
 * A panel in memory, so that the numerical code is tested without Spark.
 *
 * @param values [period][variable][unit], the outcome first
 */
record LocalPanel(List<String> names, double[][][] values, double[] weights, WeightSet matrices) {

  private record InMemory(List<Period> periods) implements CrossSections {
    @Override
    public <R> R reduce(Step<Period, R> step, Merge<R> merge) {
      return periods.stream().map(step).reduce(merge).orElseThrow();
    }
  }

  List<String> regressors() {
    return names.subList(1, names.size());
  }

  List<Period> periods(Model model) {
    List<Period> periods = new ArrayList<>();
    for (int t = model.dynamic() == null ? 0 : 1; t < values.length; t++) {
      double[][] variables = values[t];
      if (model.dynamic() != null) {
        variables = Arrays.copyOf(variables, names.size() + 1);
        variables[names.size()] = values[t - 1][0];
      }
      periods.add(new Period(periods.size(), variables));
    }
    return periods;
  }

  Problem problem(Model model, List<String> durbin) {
    List<Period> periods = periods(model);
    double[][] means = new double[periods.get(0).variables().length][weights.length];
    periods.forEach(period -> Matrices.addTo(means, 1.0 / periods.size(), period.variables()));
    Panel panel = new Panel(new InMemory(periods), periods.size(), means, weights);
    return Problem.of(
        panel, matrices, model, Regressor.of(model, names, regressors(), durbin, true));
  }

  Problem problem(Model model) {
    return problem(model, regressors());
  }

  Fit fit(Model model) {
    return Fit.of(Estimate.of(problem(model), Estimate.Constraints.NONE, Controls.DEFAULT));
  }
}
