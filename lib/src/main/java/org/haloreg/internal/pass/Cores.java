package org.haloreg.internal.pass;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;

/** How many tasks run at once, as far as the settings tell; Spark Connect offers no other way. */
public final class Cores {
  private static final String SETTING = "spark.haloreg.cores";
  private static final Pattern LOCAL = Pattern.compile("local(?:\\[(\\d+|\\*).*)?");
  private static final int UNKNOWN_CLUSTER = 32;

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
      return UNKNOWN_CLUSTER;
    }
    String threads = local.group(1);
    if (threads == null) {
      return 1;
    }
    return threads.equals("*")
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(threads);
  }

  private static String setting(SparkSession spark, String key) {
    try {
      return spark.conf().get(key, "");
    } catch (Exception hidden) { // Serverless compute refuses to show most settings.
      return "";
    }
  }
}
