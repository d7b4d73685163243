package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.design.Packer.Packed;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Progress;

/** Selects the sample. This is the only time that the user's table is evaluated. */
public final class Sampler {
  private record Report(Census census, int partition, int rowsRead, Map<String, Long> dropped)
      implements Serializable {}

  private Sampler() {}

  /** One job. The blocks stay cached as long as the lease lasts. */
  public static Sample select(Dataset<Row> table, SampleSpec spec, Lease lease) {
    Progress.begin("reading the data");
    Selection selection = Selection.of(table, spec);
    Pieces<Packed> packed =
        lease.persist(Pieces.pack(selection.from(table), rows -> new Packer(rows, selection)));
    String time = spec.panel().time();
    List<Report> reports =
        packed
            .map(
                p ->
                    new Report(
                        Census.of(p.block(), time), p.partition(), p.rowsRead(), p.dropped()))
            .collect();
    if (reports.isEmpty()) {
      throw new InputException("No rows are left: the data are empty, or --where matches none.");
    }
    long[] sizes = new long[1 + reports.stream().mapToInt(Report::partition).max().orElseThrow()];
    Map<String, Long> dropped = new LinkedHashMap<>();
    for (Report report : reports) {
      sizes[report.partition()] += report.rowsRead();
      report.dropped().forEach((reason, rows) -> dropped.merge(reason, rows, Long::sum));
    }
    RowNumbers rowNumbers = RowNumbers.of(sizes);
    Census census = reports.stream().map(Report::census).reduce(Census::merge).orElseThrow();
    requireRows(census, rowNumbers, dropped);
    Timeline timeline = Timeline.of(spec.panel(), census);
    Pieces<Block> blocks = packed.counted(reports.size()).map(p -> timeline.stamp(p.block()));
    return weighted(
        new Sample(
            blocks, null, spec, census, timeline, selection.textColumns(), rowNumbers, dropped));
  }

  /** Adds {@link Block#WEIGHT}, scaled to a mean of 1 unless the weights are frequencies. */
  public static Sample weighted(Sample sample) {
    SampleSpec.Weights weights = sample.spec().weights();
    if (weights == null) {
      return sample;
    }
    String column = weights.column();
    Census.Range range = sample.census().range(column);
    if (sample.spec().hasFrequencyWeights() && !range.whole()) {
      throw new InputException(
          "Frequency weights count rows, but "
              + column
              + " has fractions. Use --weight-type analytic or probability.");
    }
    if (range.sum() > (sample.spec().hasFrequencyWeights() ? 0x1p53 : Double.MAX_VALUE)) {
      throw new InputException(
          "The weights in "
              + column
              + " are too large to add up. Rescale them, or look for a code that stands for missing.");
    }
    double scale = sample.n() / range.sum();
    return sample.map(
        block ->
            block.withNumbers(
                Block.WEIGHT, Arrays.stream(block.numbers(column)).map(w -> w * scale).toArray()));
  }

  static void requireRows(Census census, RowNumbers rowNumbers, Map<String, Long> dropped) {
    if (census.rows() == 0) {
      String reasons =
          dropped.entrySet().stream()
              .map(reason -> reason.getKey() + " (" + reason.getValue() + ")")
              .collect(Collectors.joining(", "));
      throw new InputException(
          "No rows are left of "
              + Labels.count(rowNumbers.total(), "row")
              + ". Missing or dropped for: "
              + reasons
              + ". Leave out the column or option that costs most.");
    }
  }
}
