package example;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.Clusters;
import org.haloreg.Conley;
import org.haloreg.DataReader;
import org.haloreg.Regression;
import org.haloreg.RegressionResult;

/** Turnout in the 1980 US election, with errors that are correlated between nearby counties. */
public final class Turnout {
  private Turnout() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> counties = DataReader.of(spark).read(args[0]);

    RegressionResult fit =
        Regression.of("pc_turnout ~ pc_college + pc_homeownership + pc_income | state")
            .withCovariance(Conley.latLon("lat", "lon").withCutoffKm(100))
            .fit(counties);
    System.out.println(fit.summary());
    System.out.println(fit.coefficient("pc_college").stdError());
    System.out.println(fit.withCovariance(Clusters.by("state")).summary()); // No refit.

    spark.stop();
  }
}
