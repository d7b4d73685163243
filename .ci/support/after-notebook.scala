// Runs after the cells of examples/notebook.scala, in the same shell.
import com.fasterxml.jackson.databind.ObjectMapper
import org.apache.spark.ml.PipelineModel

val root = sys.env("HALOREG_ROOT")
assert(math.abs(fit.coefficient("x").estimate - 1) < 0.1)

// This Spark saves and loads a model, and opens the stored one.
model.save("model")
assert(PipelineModel.load("model").transform(towns).where("prediction IS NULL").isEmpty)
assert(PipelineModel.load(root + "/lib/src/test/resources/saved/format-1").stages.length == 2)

// The job definition's task runs in this application, and leaves it running.
towns.createTempView("towns")
val json = new ObjectMapper()
val task = json.readTree(new java.io.File(root + "/conf/databricks-job.json")).at("/tasks/0/spark_jar_task")
val words = json.treeToValue(task.get("parameters"), classOf[Array[String]])
Class.forName(task.get("main_class_name").asText)
  .getMethod("main", classOf[Array[String]])
  .invoke(null, words.map(_.replace("/Volumes/main/default/haloreg/", "")))
val written = json.readTree(new java.io.File("fit.json")).at("/coefficients/0/std_error").asDouble
assert(math.abs(written / fit.coefficient("x").stdError - 1) < 1e-10)

println("The Scala notebook ran on " + towns.count() + " rows.")
