<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of your own that uses haloreg. Install the library first, with `mvn -Dquick install`
     at the top of the checkout, and then run `mvn -q compile exec:exec` here. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>turnout</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <data>../elect80.csv</data>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.haloreg</groupId>
      <artifactId>haloreg</artifactId>
      <version>0.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>4.0.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.0</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <executable>${java.home}/bin/java</executable>
          <arguments>
            <!-- spark-submit would pass these two itself. -->
            <argument>--add-modules=jdk.incubator.vector</argument>
            <argument>--add-opens=java.base/sun.nio.ch=ALL-UNNAMED</argument>
            <argument>-Dspark.master=local[*]</argument>
            <argument>-Dspark.driver.host=127.0.0.1</argument>
            <argument>-Dspark.ui.enabled=false</argument>
            <argument>-Dspark.log.level=ERROR</argument>
            <argument>-classpath</argument>
            <classpath/>
            <argument>example.Turnout</argument>
            <argument>${data}</argument>
          </arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
