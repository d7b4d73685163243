package org.haloreg.internal.weights;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.IdMatch;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/** Where weights come from. Its text names it in the output. */
public sealed interface Origin {

  /** The weights before normalising, with row i belonging to {@code unitIds.get(i)}. */
  Weights forUnits(Dataset<Row> data, String unit, List<String> unitIds, IdMatch match);

  /** Weights that the user brings. */
  sealed interface Given extends Origin {
    Weights read(SparkSession spark);

    @Override
    default Weights forUnits(Dataset<Row> data, String unit, List<String> unitIds, IdMatch match) {
      return read(data.sparkSession()).matchedTo(unitIds, match);
    }
  }

  /** A file in any format. */
  record File(String path, Map<String, String> reading) implements Given {
    @Override
    public Weights read(SparkSession spark) {
      return WeightsFiles.read(spark, path, reading);
    }

    @Override
    public String toString() {
      return path;
    }
  }

  /** A DataFrame. */
  record Table(Dataset<Row> table) implements Given {
    @Override
    public Weights read(SparkSession spark) {
      return WeightsFiles.read(table);
    }

    @Override
    public String toString() {
      return "a table of pairs";
    }
  }

  /** A rule applied to the places that the data give. */
  record Built(Rule rule, @Nullable Location location) implements Origin {
    @Override
    public Weights forUnits(Dataset<Row> data, String unit, List<String> unitIds, IdMatch match) {
      return build(new Units(data, unit, Labels.sorted(unitIds))).alignedTo(unitIds);
    }

    private Weights build(Units units) {
      if (rule instanceof Rule.Contact contact) {
        if (!(location instanceof Location.Shapes shapes)) {
          throw new InputException(
              rule + " weights need polygons: name their column with --geometry.");
        }
        return Contiguity.of(
            units.ids(), units.shapes(shapes.column()), contact.rook(), contact.snap());
      }
      if (location == null) {
        throw new InputException(
            rule
                + " weights need the places of the units: give --lat and --lon, --x and --y, or --geometry.");
      }
      Points points = units.points(location);
      return rule instanceof Rule.Band band
          ? points.band(band.cutoff(), band.power())
          : points.nearest(((Rule.Nearest) rule).k());
    }

    @Override
    public String toString() {
      return rule.toString();
    }
  }
}
