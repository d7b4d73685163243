package org.haloreg.cli.stata;

import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;

/** Turns the options by which acreg links observations into those of fit. */
record AcregPattern(StataOptions options, Translation model, Context context) {
  /** acreg follows no longer path. */
  private static final int MOST_HOPS = 101;

  void translate() {
    Memory memory = context.memory();
    if (options.has("cluster")) {
      model.set(
          "cluster",
          String.join(
              ",",
              memory.variables(options.required("cluster", "acreg")).stream().distinct().toList()));
    } else if (options.has("weights")) {
      if (!setFromMatrix("weights", "pattern")) {
        model.setPairs("pattern", "WEIGHTS", columns("weights").weights());
      }
    } else if (options.has("spatial") || options.has("network")) {
      neighbors();
    }
    if (options.has("id")) {
      model.set("lag", options.integer("lagcutoff").orElse(0));
      model.set("time-kernel", options.has("hac") ? "bartlett" : "uniform");
    }
  }

  private void neighbors() {
    Optional<Double> given = options.number("distcutoff").or(() -> options.number("dist_cutoff"));
    if (options.has("network") && !options.has("dist_mat")) {
      options.required("links_mat", "network, without dist_mat(),");
      links(given.orElse(1.0));
    } else {
      double cutoff =
          given.orElseThrow(
              () ->
                  new InputException(
                      "Add distcutoff(), the distance beyond which errors are independent."));
      if (!options.has("dist_mat")) {
        model.set(
            "lat",
            context.memory().numeric(options.required("latitude", "spatial, without dist_mat(),")));
        model.set(
            "lon",
            context
                .memory()
                .numeric(options.required("longitude", "spatial, without dist_mat(),")));
        model.set("distance", "acreg");
      } else if (!setFromMatrix("dist_mat", "distances")) {
        model.setPairs(
            "distances",
            "DISTANCES",
            columns("dist_mat").distances(options.has("network"), cutoff));
      }
      model.set("cutoff", cutoff);
    }
    model.inherit("max-pairs");
    if (options.has("storedistances") && !model.options().containsKey("unit")) {
      numberRows();
    }
    model.set("kernel", options.has("bartlett") ? "bartlett" : "uniform");
    options
        .integer("lagdistcutoff")
        .filter(lag -> lag > 0)
        .ifPresent(lag -> model.set("neighbor-lag", lag));
  }

  private void links(double cutoff) {
    int hops = (int) Math.min(cutoff, MOST_HOPS);
    boolean needsDistances = options.has("bartlett") && cutoff != hops && hops > 0;
    if (setFromMatrix("links_mat", "network")) {
      if (needsDistances) {
        throw new InputException(
            "With bartlett and links from --matrix, distcutoff() must be a whole number up to "
                + MOST_HOPS
                + ".");
      }
      model.set("hops", hops);
      return;
    }
    MatrixColumns columns = columns("links_mat");
    if (needsDistances) {
      model.setPairs("distances", "DISTANCES", columns.hops(hops, cutoff));
      model.set("cutoff", cutoff);
    } else {
      Dataset<Row> links = columns.links(cutoff == 1);
      model.setPairs("network", "LINKS", links);
      model.set("directed", true).set("hops", hops);
    }
  }

  /**
   * A --matrix, or what was stored, may stand for the N variables, which large data cannot have.
   */
  private boolean setFromMatrix(String option, String fitOption) {
    String name = options.required(option, "acreg");
    String source = context.matrices().get(name);
    if (source != null) {
      numberRows();
      model.set(fitOption, source);
      if (!options.has("id") && crossSectionIds().isEmpty()) {
        model.note(
            "Any ids in "
                + name
                + " are taken as numbers of rows. If they are values of a variable, name it with --xtset.");
      }
    } else if (context.stored().containsKey(name)) {
      if (!option.equals("weights")) { // Stored weights name rows by their place in the sample.
        numberRows();
      }
      model.setPairs(fitOption, name, context.stored().get(name));
    }
    return model.options().containsKey(fitOption);
  }

  /** Without id(), pairs name rows by the variable of xtset, or else by their _n. */
  private void numberRows() {
    if (!options.has("id")) {
      model.set("unit", crossSectionIds().orElseGet(context.memory()::rowNumber));
    }
  }

  private Optional<String> crossSectionIds() {
    return context.memory().xtset().filter(declared -> declared.time() == null).map(Xtset::unit);
  }

  private MatrixColumns columns(String option) {
    return new MatrixColumns(
        option,
        context.memory().variables(options.required(option, "acreg")),
        model,
        context.memory());
  }
}
