package org.haloreg.testing;

import org.apache.spark.sql.SparkSession;

/** The one Spark application that all tests share. */
public final class TestSpark {
  private TestSpark() {}

  public static SparkSession get() {
    return SparkSession.builder()
        .master("local[2]")
        .appName("haloreg tests")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.sql.adaptive.enabled", "false")
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate();
  }
}
