package org.haloreg.cli.stata;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.haloreg.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The panel that xtset declared.
 *
 * @param delta the length of a period
 */
record Xtset(String unit, @Nullable String time, int delta) {
  List<String> columns() {
    return time == null ? List.of(unit) : List.of(unit, time);
  }

  Xtset renamed(String old, String name) {
    return new Xtset(unit.equals(old) ? name : unit, old.equals(time) ? name : time, delta);
  }

  private Column period(Memory memory) {
    String name = requireNonNull(time);
    if (memory.type(name) instanceof DateType) {
      return functions.unix_date(memory.column(name));
    }
    if (!(memory.type(name) instanceof NumericType)) {
      throw new InputException(
          "Time-series operators need " + name + " to hold whole numbers or dates.");
    }
    return memory.column(name);
  }

  void requireRegular(Memory memory) {
    boolean regular =
        memory
            .table()
            .where(memory.complete(columns()))
            .groupBy(memory.column(unit).as("unit"), period(memory).as("time"))
            .count()
            .where("count > 1 OR time <> floor(time)")
            .isEmpty();
    if (!regular) {
      throw new InputException(
          "Time-series operators need "
              + time
              + " to hold whole numbers that do not repeat within "
              + unit
              + ".");
    }
  }

  Column lagged(String name, int periods, Memory memory) {
    long offset = -(long) periods * delta;
    WindowSpec earlier =
        Window.partitionBy(memory.column(unit))
            .orderBy(functions.nanvl(period(memory).cast("double"), functions.lit(0)))
            .rangeBetween(offset, offset);
    return functions.when(
        memory.complete(columns()),
        functions.first(memory.column(name).cast("double")).over(earlier));
  }
}
