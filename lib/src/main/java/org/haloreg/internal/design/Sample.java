package org.haloreg.internal.design;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.internal.pass.Cores;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Dictionary;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a model uses, as distributed blocks, with what the driver knows of them.
 *
 * @param groupedBy a key whose every level lies within one block, if there is one
 * @param textColumns the regressors that are textColumns because they hold text
 * @param dropped rows left out, by reason; a row can count for several
 */
public record Sample(
    Pieces<Block> blocks,
    @Nullable String groupedBy,
    SampleSpec spec,
    Census census,
    Timeline timeline,
    List<String> textColumns,
    RowNumbers rowNumbers,
    Map<String, Long> dropped) {

  /** The numbers in a block that are comfortable for one task: 32 MB. */
  private static final long CELLS = 1 << 22;

  /** Below this many rows, a further task costs more than it saves. */
  private static final long FEW_ROWS = 20_000;

  public long rows() {
    return census.rows();
  }

  /** The number of observations: rows, or the sum of frequency weights. */
  public long n() {
    SampleSpec.Weights weights = spec.weights();
    return weights != null && spec.hasFrequencyWeights()
        ? Math.round(census.range(weights.column()).sum())
        : rows();
  }

  public @Nullable String unit() {
    return spec.panel().unit();
  }

  /** The same rows with other contents, such as their scores. */
  public Sample withBlocks(Pieces<Block> others) {
    return withBlocks(others, groupedBy);
  }

  public Sample withBlocks(Pieces<Block> others, @Nullable String key) {
    return new Sample(others, key, spec, census, timeline, textColumns, rowNumbers, dropped);
  }

  public Sample map(Pieces.Step<Block, Block> step) {
    return withBlocks(blocks.map(step));
  }

  /** The same rows with their periods numbered from 0. */
  public Sample inPeriods() {
    return inPeriods(IntStream.range(0, timeline.count()).asDoubleStream().toArray());
  }

  /** The same rows with these rising numbers for their periods. */
  public Sample inPeriods(double[] counts) {
    Timeline own = timeline;
    Pieces<Block> ranked =
        blocks.map(
            block ->
                block.withNumbers(
                    Block.TIME,
                    Arrays.stream(own.indexes(block)).mapToDouble(t -> counts[t]).toArray()));
    return new Sample(
        ranked,
        groupedBy,
        spec,
        census,
        new Timeline(counts, "periods", own.column(), null),
        textColumns,
        rowNumbers,
        dropped);
  }

  /** How many blocks suit these rows with {@code width} numbers each. */
  public int blocksFor(int width) {
    int cores = Cores.of(blocks.spark());
    long needed = 1 + rows() * width / CELLS;
    long wanted = Math.max(needed, Math.min(cores, 1 + rows() / FEW_ROWS));
    return (int) (wanted <= cores ? wanted : (wanted + cores - 1) / cores * cores);
  }

  /** Shuffles, unless they are so already, so that each level of the key lies in one block. */
  public Sample groupedBy(String key, int width) {
    if (key.equals(groupedBy)) {
      return this;
    }
    int count = blocksFor(width);
    return withBlocks(
        blocks.exchange(count, (index, block) -> block.splitBy(key, count), Sample::concat), key);
  }

  /** Splits blocks that would be too large with {@code width} numbers a row. */
  public Sample narrowedTo(int width) {
    if ((long) census.largestBlock() * width <= 2 * CELLS) {
      return this;
    }
    int count = blocksFor(width);
    return withBlocks(
        blocks.exchange(count, (index, block) -> block.splitEvenly(count), Sample::concat), null);
  }

  private static Block concat(long index, List<Block> parts) {
    return Block.concat(parts);
  }

  /** Leaves out the rows that {@code filter} removes from each block; one job. */
  public Sample without(String reason, Pieces.Step<Block, Block> filter) {
    Pieces<Block> kept = blocks.map(filter);
    String time = spec.panel().time();
    Census recount = kept.map(block -> Census.of(block, time)).reduce(Census::merge);
    Map<String, Long> reasons = new LinkedHashMap<>(dropped);
    if (recount.rows() < rows()) {
      reasons.merge(reason, rows() - recount.rows(), Long::sum);
    }
    Sampler.requireRows(recount, rowNumbers, reasons);
    return new Sample(
        kept,
        groupedBy,
        spec,
        recount,
        timeline.restrictedTo(recount),
        textColumns,
        rowNumbers,
        reasons);
  }

  /** All levels of a key; one job unless they are few. */
  public Dictionary levels(String key) {
    return census
        .levels(key)
        .orElseGet(
            () -> {
              Dictionary.Builder all = new Dictionary.Builder();
              blocks.map(block -> block.keys(key).dictionary()).collect().forEach(all::addAll);
              return all.build();
            });
  }
}
