package org.haloreg.internal.estimate;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.absorb.Singletons;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Sampler;
import org.haloreg.internal.pass.Lease;
import org.jspecify.annotations.Nullable;

/**
 * A model's sample, cached in the blocks that every later pass reads: grouped by the largest fixed
 * effect if there is one, else by unit.
 *
 * @param sample its values are the design's columns
 * @param layout of the fixed effects, if there are any
 */
record Frame(Sample sample, Design design, @Nullable Layout layout) {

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
    Layout layout = hasEffects && key != null ? Layout.of(sample, key) : null;
    if (layout != null && spec.dropSingletons()) {
      sample = Sampler.weighted(Singletons.drop(sample, layout));
      layout = Layout.of(sample, layout.primary());
    }
    Design design = Design.of(sample);
    return new Frame(sample.map(design::expand), design, layout);
  }
}
