package org.haloreg.internal.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.Family;
import org.haloreg.internal.formula.Atom;

/**
 * What a fit has to say whatever the covariance. Whoever makes it fills in the collections.
 *
 * @param about statements by JSON key
 */
public record Remarks(
    Family family, Map<String, String> about, List<String> notes, List<String> warnings) {
  static Remarks of(ModelSpec spec) {
    Remarks remarks =
        new Remarks(spec.family(), new LinkedHashMap<>(), new ArrayList<>(), new ArrayList<>());
    Atom offset = spec.offset();
    if (offset != null) {
      remarks.about.put("offset", offset.label());
    }
    return remarks;
  }
}
