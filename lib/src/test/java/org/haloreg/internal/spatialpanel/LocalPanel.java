package org.haloreg.internal.spatialpanel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.pass.Pieces.Merge;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Matrices;
import org.haloreg.internal.spatialpanel.likelihood.Sample;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Panel;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.panel.Periods;
import org.haloreg.internal.spatialpanel.panel.Term;
import org.haloreg.internal.spatialpanel.panel.Vectors;
import org.haloreg.internal.spatialpanel.post.Fit;

/**
 * A panel in memory, so that the numerical code is tested without Spark.
 *
 * @param values [period][variable][unit], the outcome first
 */
record LocalPanel(List<String> names, double[][][] values, double[] weights, Matrices matrices) {

  private record InMemory(List<Period> periods) implements Periods {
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

  Sample sample(Model model, List<String> durbin) {
    List<Period> periods = periods(model);
    double[][] means = new double[periods.get(0).variables().length][weights.length];
    periods.forEach(period -> Vectors.add(means, 1.0 / periods.size(), period.variables()));
    Panel panel = new Panel(new InMemory(periods), periods.size(), means, weights);
    return Sample.of(panel, matrices, model, Term.of(model, names, regressors(), durbin, true));
  }

  Sample sample(Model model) {
    return sample(model, regressors());
  }

  Fit fit(Model model) {
    return Fit.of(Estimate.of(sample(model), Estimate.Constraints.NONE, Controls.DEFAULT));
  }
}
