package org.haloreg.internal.spatialpanel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.InputException;
import org.haloreg.SpatialModel;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.SpatialSpec.Source;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.util.Progress;
import org.haloreg.internal.weights.Weights;

/**
 * A model's weights for its units, with what there is to say of them.
 *
 * @param about statements by JSON key
 */
record Neighbours(
    WeightSet matrices, Map<String, String> about, List<String> notes, List<String> warnings) {

  static Neighbours of(SpatialSpec spec, Request request, List<String> units) {
    Progress.begin("matching the weights");
    Source m = spec.m == null ? requireNonNull(spec.w) : spec.m;
    boolean errorsOnly = spec.kind == SpatialModel.SEM && !spec.comparison;
    Source w = spec.w == null || errorsOnly ? m : spec.w;
    Map<String, Source> roles = new LinkedHashMap<>();
    roles.put("spatial_weights", w);
    roles.put("error_weights", m);
    roles.put("durbin_weights", spec.d == null ? w : spec.d);

    String unit = requireNonNull(request.sample().panel().unit());
    Map<Object, SparseMatrix> resolved = new HashMap<>();
    Map<String, String> about = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    List<SparseMatrix> matrices = new ArrayList<>();
    roles.forEach(
        (role, source) -> {
          if (!resolved.containsKey(source.key())) {
            Weights weights = source.resolver().resolve(request.table(), unit, units);
            if (weights.matrix().entries() == 0) {
              throw new InputException(
                  "The weights (" + source.key() + ") link no two units. Use a wider rule.");
            }
            resolved.put(source.key(), weights.matrix());
            notes.addAll(weights.notes());
            warnings.addAll(weights.warnings());
          }
          if (about.isEmpty() || !source.key().equals(w.key())) {
            about.put(role, source.key().toString());
          }
          matrices.add(requireNonNull(resolved.get(source.key())));
        });
    return new Neighbours(
        WeightSet.of(matrices.get(0), matrices.get(1), matrices.get(2)), about, notes, warnings);
  }
}
