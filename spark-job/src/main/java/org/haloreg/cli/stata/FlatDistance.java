package org.haloreg.cli.stata;

import java.util.Map;
import org.haloreg.internal.result.Summary;

/** Says what the flat distance of acreg and Hsiang costs, and what to run instead. */
final class FlatDistance {
  private FlatDistance() {}

  static void advise(Summary summary, Translation model) {
    Map<String, String> options = model.options();
    if (options.remove("distance") == null) {
      return;
    }
    options.remove("nbclust");
    boolean swapped = summary.warnings().stream().anyMatch(warning -> warning.contains("swapped"));
    if (swapped) {
      String latitude = options.getOrDefault("lat", "");
      options.put("lat", options.getOrDefault("lon", ""));
      options.put("lon", latitude);
    }
    summary
        .notes()
        .add(
            (swapped
                    ? "Latitude and longitude seem swapped, and the flat formula takes them as given, as Stata does. With them the right way round, and great-circle distances: "
                    : "Distances are Stata's flat approximation, which errs at high latitudes and long cutoffs. With great-circle distances: ")
                + model.line(options));
  }
}
