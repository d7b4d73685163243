package org.haloreg.internal.spatialpanel.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.pass.Pieces.Merge;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.CrossSections;
import org.haloreg.internal.spatialpanel.panel.Panel;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;

/** A sample laid out as whole periods, so that each task takes its own spatial lags. */
public final class StackedPanel implements CrossSections {
  /** The relative step of a numerical derivative; the central one is exact for squares. */
  private static final double STEP = 1e-5;

  private static final double WEIGHT_ROUNDING = 1e-9;

  private final Sample sample;
  private final Variables variables;
  private final List<String> units;
  private final int length;
  private final Pieces<Stack> stacks;

  private StackedPanel(
      Sample sample, Variables variables, List<String> units, int length, Pieces<Stack> stacks) {
    this.sample = sample;
    this.variables = variables;
    this.units = units;
    this.length = length;
    this.stacks = stacks;
  }

  /** One job, to list the units. The stacks stay cached as long as the lease lasts. */
  public static StackedPanel of(Sample sample, Variables variables, boolean dynamic, Lease lease) {
    if (dynamic) {
      Balance.requireConsecutive(sample);
    }
    String unit = requireNonNull(sample.unit());
    List<String> units = Labels.sorted(sample.levels(unit).labels());
    int lags = dynamic ? 1 : 0;
    int length = sample.timeline().count() - lags;
    int count = Math.min(length, sample.blocksFor(variables.design().width()));
    Stacker stacker = new Stacker(unit, new Dictionary(units), sample.timeline(), lags, count);
    Pieces<Stack> stacks =
        sample
            .blocks()
            .<Block, Stack>exchange(count, (i, block) -> stacker.send(block), stacker::receive);
    return new StackedPanel(sample, variables, units, length, lease.persist(stacks));
  }

  public Sample sample() {
    return sample;
  }

  public Variables variables() {
    return variables;
  }

  /** Their ids, rising. */
  public List<String> units() {
    return units;
  }

  Pieces<Stack> stacks() {
    return stacks;
  }

  StackedPanel map(Step<Stack, Stack> change) {
    return new StackedPanel(sample, variables, units, length, stacks.map(change));
  }

  /** Sums by unit, and one period's weights as each stack sees them. */
  private record Survey(List<Stack.Flaw> flaws, double[][] sums, double[] weights, int varying)
      implements Serializable {

    static Survey of(Stack stack, Variables variables) {
      if (!stack.flaws().isEmpty()) {
        return new Survey(stack.flaws(), new double[0][], new double[0], -1);
      }
      double[] weights = stack.block().weights();
      double[] first = stack.slice(weights, 0);
      return new Survey(List.of(), unitSums(stack, variables), first, firstChange(first, weights));
    }

    Survey merge(Survey other) {
      if (!flaws.isEmpty() || !other.flaws.isEmpty()) {
        List<Stack.Flaw> both = new ArrayList<>(flaws);
        both.addAll(other.flaws);
        return new Survey(both, sums, weights, -1);
      }
      int changed = Math.max(Math.max(varying, other.varying), firstChange(weights, other.weights));
      return new Survey(flaws, Matrices.addTo(sums, other.sums), weights, changed);
    }

    /** A unit whose weight is not the same in all periods, or -1. */
    private static int firstChange(double[] byUnit, double[] byRow) {
      int n = byUnit.length;
      return IntStream.range(0, byRow.length)
          .filter(row -> Math.abs(byRow[row] - byUnit[row % n]) > WEIGHT_ROUNDING * byRow[row])
          .map(row -> row % n)
          .findFirst()
          .orElse(-1);
    }
  }

  /** One job: checks the balance, and finds the units' means. */
  public Panel survey() {
    Variables columns = variables;
    Survey survey = stacks.map(stack -> Survey.of(stack, columns)).reduce(Survey::merge);
    Balance.require(survey.flaws(), sample, units);
    if (survey.varying() >= 0) {
      throw new InputException(
          "A unit's analytic weight must be the same in all periods, but that of "
              + units.get(survey.varying())
              + " changes. Use its mean, or its value in one period.");
    }
    return new Panel(this, length, Matrices.scaled(survey.sums(), 1.0 / length), survey.weights());
  }

  @Override
  public <R> R reduce(Step<Period, R> step, Merge<R> merge) {
    Variables columns = variables;
    return stacks
        .map(stack -> fold(stack, columns.evaluate(stack.block()), step, merge))
        .reduce(merge);
  }

  private static <R> R fold(Stack stack, double[][] columns, Step<Period, R> step, Merge<R> merge) {
    return IntStream.range(0, stack.length())
        .mapToObj(t -> step.apply(stack.period(columns, t)))
        .reduce(merge)
        .orElseThrow();
  }

  private static double[][] unitSums(Stack stack, Variables variables) {
    return unitSums(stack, variables.evaluate(stack.block()));
  }

  private static double[][] unitSums(Stack stack, double[][] columns) {
    return fold(stack, columns, Period::variables, Matrices::addTo);
  }

  /** The fitted rows, whose values are what {@code step} makes of each period, [column][unit]. */
  public Sample withValues(Step<Period, double[][]> step) {
    Variables columns = variables;
    return sample.withBlocks(stacks.map(stack -> valued(stack, columns, step)), null);
  }

  private static Block valued(Stack stack, Variables variables, Step<Period, double[][]> step) {
    double[][] columns = variables.evaluate(stack.block());
    double[][] values = {};
    for (int t = 0; t < stack.length(); t++) {
      double[][] made = step.apply(stack.period(columns, t));
      if (t == 0) {
        values = new double[made.length][stack.length() * stack.units()];
      }
      for (int c = 0; c < made.length; c++) {
        System.arraycopy(made[c], 0, values[c], t * stack.units(), stack.units());
      }
    }
    return stack.fitted().withValues(values);
  }

  /** One job: the units' mean derivatives of the regressors in a column, as [variable][unit]. */
  public double[][] rises(String column) {
    Variables columns = variables;
    double[][] sums =
        stacks
            .map(stack -> unitSums(stack, derivatives(stack.block(), columns, column)))
            .reduce(Matrices::addTo);
    return Matrices.scaled(sums, 1.0 / length);
  }

  private static double[][] derivatives(Block block, Variables variables, String column) {
    double[] x = block.numbers(column);
    double[] steps =
        Arrays.stream(x).map(value -> STEP * (value == 0 ? 1 : Math.abs(value))).toArray();
    double[][] above = variables.evaluate(block.withNumbers(column, Algebra.plus(x, 1, steps)));
    double[][] below = variables.evaluate(block.withNumbers(column, Algebra.plus(x, -1, steps)));
    double[][] slopes = new double[above.length][x.length];
    for (int v = 1; v < slopes.length; v++) {
      for (int row = 0; row < x.length; row++) {
        slopes[v][row] = (above[v][row] - below[v][row]) / (2 * steps[row]);
      }
    }
    return slopes;
  }
}
