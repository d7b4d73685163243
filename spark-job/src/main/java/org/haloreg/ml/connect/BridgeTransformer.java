package org.haloreg.ml.connect;

import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.bridge.Bridge;

/**
 * Carries a request to the {@link Bridge}, and its reply back as a table of one cell. A Python
 * client of Spark Connect can run JVM code only as an ML stage, found through META-INF/services.
 */
public final class BridgeTransformer extends Transformer {
  private static final long serialVersionUID = 1L;

  private final String uid;

  /** Of one element: unlike Param's own, this constructor is the same in every Spark. */
  private final StringArrayParam request;

  public BridgeTransformer() {
    this("haloregBridge");
  }

  public BridgeTransformer(String uid) {
    this.uid = uid;
    request = new StringArrayParam(this, "request", "The request, as JSON");
  }

  public StringArrayParam request() {
    return request;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> any) {
    String reply = Bridge.call(any.sparkSession(), getOrDefault(request)[0]);
    return any.sparkSession().createDataset(List.of(reply), Encoders.STRING()).toDF();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new StructType().add("value", DataTypes.StringType);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Transformer copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
