// Databricks notebook source
// MAGIC %md
// MAGIC # haloreg in Scala
// MAGIC Install haloreg.jar on the cluster first, under Compute > Libraries.
// MAGIC
// MAGIC 400 towns over 8 years. The effect of `x` is 1, and both `x` and the errors come in regional waves.

// COMMAND ----------

import org.haloreg._

val towns = spark.sql("""
  SELECT *, x + cos(2 * lat + 3 * year) * sin(2 * lon) + randn(2) AS y FROM (
    SELECT *, sin(2 * lat + 5 * year) * sin(2 * lon) + randn(1) AS x FROM (
      SELECT id % 400 AS town, 2001 + id DIV 400 AS year,
             40 + id % 20 / 4 AS lat, id % 400 DIV 20 / 3 AS lon
      FROM range(3200)))""")

// COMMAND ----------

// MAGIC %md
// MAGIC Conley errors: towns within 120 km are linked, and so are a town's own rows up to 2 years apart.

// COMMAND ----------

val fit = Regression.of("y ~ x | town + year")
  .withPanel("town", "year")
  .withCovariance(Conley.latLon("lat", "lon").withCutoffKm(120).withLag(2))
  .fit(towns)

display(fit.coefficientsFrame(spark))

// COMMAND ----------

// MAGIC %md
// MAGIC Other errors need no refit. `Format.LATEX` gives the table for a paper.

// COMMAND ----------

displayHTML(Result.table(Format.HTML, fit, fit.withCovariance(Clusters.by("town"))))

// COMMAND ----------

// MAGIC %md
// MAGIC A spatial lag on the 4 nearest neighbours.

// COMMAND ----------

val lagged = SpatialRegression.of("y ~ x")
  .withPanel("town", "year")
  .withW(SpatialWeights.nearest(4).withLatLon("lat", "lon"))
  .fit(towns)

display(lagged.impactsFrame(spark))

// COMMAND ----------

// MAGIC %md
// MAGIC As a stage of Spark ML, which Scala has only in dedicated access mode.

// COMMAND ----------

import org.apache.spark.ml.Pipeline
import org.haloreg.ml.RegressionEstimator

val stage = new RegressionEstimator().setFormula("y ~ x | town + year").setCluster("town")
val model = new Pipeline().setStages(Array(stage)).fit(towns)

display(model.transform(towns))
