package org.haloreg.internal.estimate;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Family;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.absorb.Singletons;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.RowNumbers;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Sampler;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.pass.Pieces;
import org.jspecify.annotations.Nullable;

/**
 * A model's sample, cached in the blocks that every later pass reads: grouped by the largest fixed
 * effect if there is one, else by unit.
 *
 * @param sample its values are the design's columns
 * @param layout of the fixed effects, if there are any
 */
record Frame(Sample sample, Design design, @Nullable Layout layout) {
  private static final String OFFSET = Block.DERIVED + "offset";

  /**
   * @param reading holds the rows as read, and can be closed after the next job if they were moved
   * @param primary the effect to group by, if it is settled already
   */
  static Frame of(
      Dataset<Row> table, ModelSpec spec, @Nullable String primary, Lease reading, Lease lease) {
    Sample read = Sampler.select(table, spec.sample(), reading);
    boolean hasEffects = !spec.sample().formula().effects().isEmpty();
    String key = !hasEffects ? read.unit() : primary != null ? primary : Layout.primaryOf(read);
    int width = Design.of(read).width() + spec.sample().numbers().size() + 2;
    Sample sample = key == null ? read.narrowedTo(width) : read.groupedBy(key, width);
    if (sample.blocks() == read.blocks()) {
      reading.handTo(lease);
    } else {
      sample = sample.withBlocks(lease.persist(sample.blocks()));
    }
    if (spec.family() != Family.GAUSSIAN) {
      sample = withOutcomeChecked(sample, spec.family());
    }
    Layout layout = hasEffects && key != null ? Layout.of(sample, key) : null;
    Sample kept = layout == null ? sample : trimmed(sample, layout, spec);
    if (layout != null && kept.rows() < sample.rows()) {
      sample = Sampler.weighted(kept);
      layout = Layout.of(sample, layout.primary());
    }
    Design design = Design.of(sample);
    return new Frame(expanded(sample, design, spec), design, layout);
  }

  private static Sample expanded(Sample sample, Design design, ModelSpec spec) {
    Sample expanded = sample.map(design::expand);
    Atom atom = spec.offset();
    if (atom == null) {
      return expanded;
    }
    DesignColumn offset = new DesignColumn(List.of(atom));
    Family family = spec.family();
    return expanded.map(block -> withOffset(block, design.finite(offset, block), family));
  }

  /** The same rows, read again with the columns of a wider specification. */
  Frame again(Dataset<Row> table, ModelSpec wider, Lease reading, Lease lease) {
    return of(table, wider, layout == null ? null : layout.primary(), reading, lease);
  }

  /** Leaves out rows, and those that follow from it. The design stays, so no term goes unnamed. */
  Frame without(String reason, Pieces.Step<Block, Block> filter, ModelSpec spec) {
    Sample kept = sample.without(reason, filter);
    if (layout != null) {
      kept = trimmed(kept, layout, spec);
    }
    return new Frame(
        Sampler.weighted(kept), design, layout == null ? null : Layout.of(kept, layout.primary()));
  }

  /** Without singletons and groups of no variation, as the model asks. Each can cause the other. */
  private static Sample trimmed(Sample sample, Layout layout, ModelSpec spec) {
    if (spec.family() == Family.GAUSSIAN) {
      return spec.dropSingletons() ? Singletons.drop(sample, layout) : sample;
    }
    Likelihood likelihood = Likelihood.of(spec.family());
    Sample varying = Variation.drop(sample, layout, likelihood);
    if (!spec.dropSingletons()) {
      return varying;
    }
    Sample kept = Singletons.drop(varying, layout);
    return kept.rows() == varying.rows() ? varying : trimmed(kept, layout, spec);
  }

  private static Sample withOutcomeChecked(Sample sample, Family family) {
    Likelihood likelihood = Likelihood.of(family);
    Atom outcome = sample.spec().formula().outcome();
    RowNumbers rows = sample.rowNumbers();
    return sample.map(block -> likelihood.checked(block, outcome, rows));
  }

  /** In a linear model the offset comes off the outcome. */
  private static Block withOffset(Block block, double[] offset, Family family) {
    double[][] columns = block.values().clone();
    if (family == Family.GAUSSIAN) {
      columns[columns.length - 1] = columns[columns.length - 1].clone();
      Vectors.addTo(columns[columns.length - 1], -1, offset);
    }
    return block.withValues(columns).withNumbers(OFFSET, offset);
  }

  /** Each row's offset; 0 without one. */
  static double[] offset(Block block) {
    return block.numberColumns().containsKey(OFFSET)
        ? block.numbers(OFFSET)
        : new double[block.size()];
  }
}
