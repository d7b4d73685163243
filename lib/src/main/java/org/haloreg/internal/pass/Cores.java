package org.haloreg.internal.pass;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** How many tasks run at once, found out in ways that Spark Connect allows too. */
public final class Cores {
  private static final String SETTING = "spark.haloreg.cores";
  private static final Pattern LOCAL = Pattern.compile("local(?:\\[(\\d+|\\*).*)?");

  /** Executors may still be starting. */
  private static final int FEWEST_IN_CLUSTER = 8;

  private Cores() {}

  public static int of(SparkSession spark) {
    for (String key : new String[] {SETTING, "spark.default.parallelism", "spark.cores.max"}) {
      String value = setting(spark, key);
      if (value.matches("[1-9]\\d{0,5}")) {
        return Integer.parseInt(value);
      }
    }
    Matcher local = LOCAL.matcher(setting(spark, "spark.master"));
    if (!local.matches()) {
      return Math.max(FEWEST_IN_CLUSTER, measured(spark));
    }
    String threads = local.group(1);
    if (threads == null) {
      return 1;
    }
    return threads.equals("*")
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(threads);
  }

  /** One small job: Spark gives a range a partition for each core that it has now. */
  private static int measured(SparkSession spark) {
    return 1
        + spark
            .range(1 << 16)
            .select(functions.spark_partition_id().as("task"))
            .agg(functions.max("task"))
            .first()
            .getInt(0);
  }

  private static String setting(SparkSession spark, String key) {
    try {
      return spark.conf().get(key, "");
    } catch (Exception hidden) { // Serverless compute refuses to show most settings.
      return "";
    }
  }
}
