# Databricks notebook source
# MAGIC %md
# MAGIC # haloreg in Python
# MAGIC Put the wheel on a volume, and change the path below. The wheel carries the jar.

# COMMAND ----------

# MAGIC %pip install /Volumes/main/default/haloreg/haloreg-0.1.0-py3-none-any.whl

# COMMAND ----------

# MAGIC %md
# MAGIC 400 towns over 8 years. The effect of `x` is 1, and both `x` and the errors come in regional waves.

# COMMAND ----------

import haloreg

spark = haloreg.session()
towns = spark.sql("""
  SELECT *, x + cos(2 * lat + 3 * year) * sin(2 * lon) + randn(2) AS y FROM (
    SELECT *, sin(2 * lat + 5 * year) * sin(2 * lon) + randn(1) AS x FROM (
      SELECT id % 400 AS town, 2001 + id DIV 400 AS year,
             40 + id % 20 / 4 AS lat, id % 400 DIV 20 / 3 AS lon
      FROM range(3200)))""")

# COMMAND ----------

# MAGIC %md
# MAGIC Conley errors: towns within 120 km are linked, and so are a town's own rows up to 2 years apart.

# COMMAND ----------

fit = haloreg.fit(towns, "y ~ x | town + year", unit="town", time="year",
                  lat="lat", lon="lon", cutoff=120, lag=2)
fit

# COMMAND ----------

fit.tidy()

# COMMAND ----------

# MAGIC %md
# MAGIC Is 120 km enough? The report draws the standard error against the cutoff, and the residuals' covariogram.

# COMMAND ----------

fit.report()

# COMMAND ----------

# MAGIC %md
# MAGIC Other errors need no refit. `format="latex"` gives the table for a paper.

# COMMAND ----------

haloreg.table(fit, fit.with_covariance(cluster="town"), fit.with_covariance(vcov="robust"))

# COMMAND ----------

display(fit.predict())

# COMMAND ----------

# MAGIC %md
# MAGIC A spatial lag on the 4 nearest neighbours, and a command as typed in Stata.

# COMMAND ----------

lagged = haloreg.spatial(towns, "y ~ x", unit="town", time="year", w="knn:4", lat="lat", lon="lon")
lagged.impacts()

# COMMAND ----------

haloreg.stata(towns, "xtreg y x i.year, fe robust", xtset=("town", "year"))
