<?xml version="1.0" encoding="UTF-8"?>
<!-- The class path of a JVM client of Spark Connect, which has none of Spark's engine. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.haloreg</groupId>
  <artifactId>connect-client</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-connect-client-jvm_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>
</project>
