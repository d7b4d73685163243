package org.haloreg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** The entry point, for scripts/haloreg, for spark-submit and for a Databricks JAR task. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    boolean hosted = Host.ownsSpark();
    int status =
        new Cli(new PrintStream(System.out, true, UTF_8), new PrintStream(System.err, true, UTF_8))
            .run(List.of(args));
    if (!hosted && SparkSession.getDefaultSession().isDefined()) {
      Host.stop(SparkSession.active());
    }
    if (status != Cli.DONE && hosted) {
      throw new IllegalStateException(
          "haloreg ended with status " + status + "; its message is on standard error.");
    }
    if (status != Cli.DONE) {
      System.exit(status);
    }
  }
}
