package org.haloreg.internal.estimate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Moments;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Labels;

/**
 * The columns of a design that can be estimated. Of collinear ones the later is dropped. Every test
 * is relative to the column's own size, so units do not matter.
 *
 * @param dropped the reason, by name
 */
record ColumnChoice(
    int[] exogenous, int[] endogenous, int[] instruments, Map<String, String> dropped) {
  /** Of the column's spread, as in R's lm: it also catches sums of single-precision data. */
  private static final double COLLINEAR = 1e-7;

  /** Of its spread before the fixed effects were taken out. */
  private static final double ABSORBED = 1e-9;

  /** Of its distance from zero: what rounding leaves of a constant. */
  private static final double ROUNDING = 1e-12;

  /**
   * @param names of the exogenous, endogenous and instrument columns, in that order
   * @param raw the moments of the columns before any fixed effect was taken out
   */
  static ColumnChoice of(
      List<String> names,
      int exogenous,
      int endogenous,
      TallQr qr,
      Moments raw,
      boolean hasEffects) {
    double[][] columns = Matrices.transpose(qr.upper());
    double[] floors = new double[names.size()];
    boolean[] absorbed = new boolean[names.size()];
    for (int c = 0; c < floors.length; c++) {
      double norm = Math.sqrt(Vectors.dot(columns[c], columns[c]));
      double spread = Math.sqrt(raw.squares()[c]);
      double noise = Math.max(ABSORBED * spread, ROUNDING * Math.sqrt(raw.uncentredSquares(c)));
      floors[c] = Math.max(noise, COLLINEAR * Math.min(norm, spread));
      absorbed[c] = hasEffects && norm <= noise;
    }
    int regressors = exogenous + endogenous;
    int[] keptX = independent(qr, floors, IntStream.range(0, regressors).toArray());
    int[] keptExogenous = Arrays.stream(keptX).filter(c -> c < exogenous).toArray();
    int[] keptEndogenous = Arrays.stream(keptX).filter(c -> c >= exogenous).toArray();
    int[] keptInstruments =
        keptEndogenous.length == 0
            ? new int[0]
            : Arrays.stream(
                    independent(
                        qr,
                        floors,
                        join(keptExogenous, IntStream.range(regressors, floors.length).toArray())))
                .filter(c -> c >= regressors)
                .toArray();
    int[] kept = join(keptX, keptInstruments);
    Map<String, String> dropped = new LinkedHashMap<>();
    for (int c = 0; c < floors.length; c++) {
      if (Arrays.binarySearch(kept, c) < 0) {
        boolean idle = c >= regressors && keptEndogenous.length == 0;
        dropped.put(
            names.get(c),
            idle
                ? "nothing left to instrument"
                : absorbed[c] ? "absorbed by the fixed effects" : "collinear with earlier terms");
      }
    }
    return new ColumnChoice(keptExogenous, keptEndogenous, keptInstruments, dropped).checked();
  }

  private static int[] independent(TallQr qr, double[] floors, int[] candidates) {
    return Arrays.stream(qr.select(candidates).independent(Vectors.take(floors, candidates)))
        .map(at -> candidates[at])
        .toArray();
  }

  static int[] join(int[]... parts) {
    return Stream.of(parts).flatMapToInt(Arrays::stream).toArray();
  }

  private ColumnChoice checked() {
    String reasons =
        dropped.entrySet().stream()
            .map(term -> " Dropped " + term.getKey() + ": " + term.getValue() + ".")
            .limit(10)
            .collect(Collectors.joining());
    if (exogenous.length + endogenous.length == 0) {
      throw new InputException(
          "No regressor is left to estimate."
              + reasons
              + " Add one that varies within the fixed effects, or absorb fewer.");
    }
    if (instruments.length < endogenous.length) {
      throw new InputException(
          "Too few instruments: "
              + Labels.count(instruments.length, "excluded instrument")
              + " for "
              + Labels.count(endogenous.length, "endogenous regressor")
              + "."
              + reasons
              + " Add instruments, or treat a regressor as exogenous.");
    }
    return this;
  }
}
