package org.haloreg.cli;

import java.net.URI;
import org.apache.spark.sql.SparkSession;

/** What the command line runs in, other than a Spark application of its own. */
final class Host {
  private Host() {}

  /**
   * Whether the application is another's, as in a Databricks JAR task, and must be left running.
   */
  static boolean ownsSpark() {
    return SparkSession.getDefaultSession().isDefined()
        || System.getenv("DATABRICKS_RUNTIME_VERSION") != null;
  }

  static boolean isRemote() {
    return System.getenv("SPARK_REMOTE") != null || System.getProperty("spark.remote") != null;
  }

  static void stop(SparkSession spark) {
    try {
      spark.stop();
    } catch (IllegalStateException e) {
      // The Connect client of Spark 4.0 can end by complaining of its own Arrow buffers.
      if (!String.valueOf(e.getMessage()).contains("Memory was leaked")) {
        throw e;
      }
    }
  }

  /** A Spark Connect server runs our tasks, and so needs our classes. */
  static void sendJar(SparkSession spark) {
    String jar = Host.class.getProtectionDomain().getCodeSource().getLocation().toString();
    spark.addArtifact(URI.create(jar));
  }
}
