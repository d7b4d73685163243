package org.haloreg.ml;

import org.apache.spark.ml.param.Param;
import scala.reflect.ClassTag;

/** Makes a Param that holds text, on any Spark. */
final class TextParams {
  private TextParams() {}

  @SuppressWarnings("unchecked")
  static Param<String> of(String uid, String name, String help) {
    try {
      return new Param<>(uid, name, help);
    } catch (NoSuchMethodError onlyInSpark400) {
      try {
        return Param.class
            .getConstructor(String.class, String.class, String.class, ClassTag.class)
            .newInstance(uid, name, help, ClassTag.apply(String.class));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("This Spark's Param has an unknown constructor.", e);
      }
    }
  }
}
