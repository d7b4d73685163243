package org.haloreg.internal.absorb;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.sparse.Cholesky;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Progress;

/**
 * Solves for the fixed effects of every column of values, under the blocks' weights. One pass
 * brings the equations to the driver; only where they are too large is each iteration a pass.
 */
public record Absorption(Absorber absorber, EffectCount count) {
  public static final int DEFAULT_ITERATIONS = 10_000;

  /** Iterations before a factorisation is tried, and the operations that it may take. */
  private static final int PATIENCE = 100;

  private static final double MOST_WORK = 1e11;

  /** Lifts the redundant levels above rounding error; refinement takes it out again. */
  private static final double RIDGE = 1e-11;

  /** What the solution needs of each block; a pass that has other work too can gather it. */
  public static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Equations equations;
    private final Connections connections;
    private final int mostEntries;

    private Sums(Equations equations, Connections connections, int mostEntries) {
      this.equations = equations;
      this.connections = connections;
      this.mostEntries = mostEntries;
    }

    public static Sums of(Layout layout, Block block) {
      return of(layout, block, Equations.MOST_ENTRIES);
    }

    private static Sums of(Layout layout, Block block, int mostEntries) {
      Within within = new Within(layout, block);
      return new Sums(
          Equations.of(within, block, mostEntries), Connections.of(within), mostEntries);
    }

    public Sums merge(Sums other) {
      return new Sums(
          equations.merge(other.equations, mostEntries),
          connections.merge(other.connections),
          mostEntries);
    }

    /** Whether {@link #solve} will pass over the blocks, of which it reads keys and weights. */
    public boolean needsPasses() {
      return equations.matrix() == null;
    }

    public Absorption solve(Layout layout, Pieces<Block> blocks, int iterations) {
      return Absorption.solve(layout, this, blocks, iterations);
    }

    /** The part of the demeaned columns' cross-products that the solved effects account for. */
    public double[][] explainedBy(double[][] effects) {
      return Vectors.cross(equations.rightSides(), effects);
    }
  }

  /** The blocks must be grouped by the layout's primary effect. */
  public static Absorption solve(Layout layout, Pieces<Block> blocks, int iterations) {
    return solve(layout, blocks, iterations, Equations.MOST_ENTRIES);
  }

  static Absorption solve(Layout layout, Pieces<Block> blocks, int iterations, int mostEntries) {
    Progress.begin("absorbing the fixed effects");
    Sums sums = blocks.map(block -> Sums.of(layout, block, mostEntries)).reduce(Sums::merge);
    return solve(layout, sums, blocks, iterations);
  }

  private static Absorption solve(Layout layout, Sums sums, Pieces<Block> blocks, int iterations) {
    Equations equations = sums.equations;
    SparseMatrix matrix = equations.matrix();
    double[][] effects;
    long rank = -1;
    if (matrix != null && layout.size() <= Equations.FEW_LEVELS) {
      DenseSolver solver = new DenseSolver(matrix, equations.weights());
      effects = Arrays.stream(equations.rightSides()).map(solver::solve).toArray(double[][]::new);
      rank = sums.connections.groups() + solver.rank();
    } else {
      effects = iterate(layout, blocks, equations, iterations);
    }
    List<String> names =
        Stream.concat(Stream.of(layout.primary()), layout.others().stream()).toList();
    long[] levels =
        LongStream.concat(
                LongStream.of(sums.connections.groups()),
                layout.levels().stream().mapToLong(Dictionary::size))
            .toArray();
    return new Absorption(
        new Absorber(layout, effects),
        new EffectCount(names, levels, sums.connections.sets(layout), rank));
  }

  private static double[][] iterate(
      Layout layout, Pieces<Block> blocks, Equations equations, int iterations) {
    SparseMatrix matrix = equations.matrix();
    ConjugateGradients solver =
        new ConjugateGradients(
            equations,
            directions ->
                matrix == null
                    ? distributedProduct(layout, blocks, directions)
                    : Arrays.stream(directions)
                        .parallel()
                        .map(matrix::times)
                        .toArray(double[][]::new));
    if (matrix != null && iterations > PATIENCE && !solver.run(PATIENCE)) {
      // Levels that are too weakly connected to iterate on are cheap to factorise.
      SparseMatrix definite =
          SparseMatrix.combination(1, matrix, RIDGE, SparseMatrix.diagonal(equations.weights()));
      Cholesky.attempt(definite, MOST_WORK).ifPresent(factor -> solver.refine(factor::solve));
    }
    if (!solver.run(iterations)) {
      throw new InputException(
          "The fixed effects did not converge in "
              + Labels.count(iterations, "iteration")
              + ": their levels are only weakly connected. Raise --max-iterations, or absorb fewer or coarser effects.");
    }
    return solver.solutions();
  }

  private static double[][] distributedProduct(
      Layout layout, Pieces<Block> blocks, double[][] directions) {
    return blocks
        .map(
            block -> {
              Within within = new Within(layout, block);
              return Arrays.stream(directions)
                  .map(direction -> within.gather(within.demean(within.spread(direction))))
                  .toArray(double[][]::new);
            })
        .reduce(Matrices::addTo);
  }
}
