package org.haloreg.ml;

import java.util.List;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Encoders;
import org.haloreg.InputException;
import org.haloreg.internal.predict.SavedModel;

/** A model's folder: Spark's own metadata, and the text of a {@link SavedModel} under data. */
final class Storage {
  private static final String DATA = "/data";

  private Storage() {}

  static final class Writer extends DefaultParamsWriter {
    private final SavedModel saved;

    Writer(FormulaModel<?> model) {
      super(model);
      saved = model.saved();
    }

    @Override
    public void saveImpl(String path) {
      super.saveImpl(path);
      sparkSession()
          .createDataset(List.of(saved.text()), Encoders.STRING())
          .write()
          .text(path + DATA);
    }
  }

  static final class Reader<M extends FormulaModel<M>> extends MLReader<M> {
    private final Class<M> type;

    Reader(Class<M> type) {
      this.type = type;
    }

    @Override
    public M load(String path) {
      Object stage = new DefaultParamsReader<>().session(sparkSession()).load(path);
      if (!type.isInstance(stage)) {
        throw new InputException(
            path + " holds a " + stage.getClass().getName() + ". Load it with that class.");
      }
      List<String> lines = sparkSession().read().textFile(path + DATA).collectAsList();
      return type.cast(stage).holding(SavedModel.parse(String.join("\n", lines)));
    }
  }
}
