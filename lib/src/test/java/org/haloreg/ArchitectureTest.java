package org.haloreg;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the dependencies between packages that docs/architecture.md describes. */
class ArchitectureTest {
  /** Data flows down this list, and no package knows a later one. */
  private static final List<String> FLOW =
      List.of(
          "util",
          "linalg",
          "sparse",
          "geo",
          "graph",
          "formula",
          "pass",
          "io",
          "weights",
          "design",
          "absorb",
          "estimate",
          "covariance",
          "result",
          "report");

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.haloreg");

  private static String[] internal(List<String> names) {
    return names.stream().map(name -> "org.haloreg.internal." + name + "..").toArray(String[]::new);
  }

  @Test
  void dataFlowsOneWay() {
    for (int step = 1; step < FLOW.size(); step++) {
      noClasses()
          .that()
          .resideInAnyPackage(internal(FLOW.subList(step - 1, step)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(internal(FLOW.subList(step, FLOW.size())))
          .check(LIBRARY);
    }
    noClasses()
        .that()
        .resideInAnyPackage(internal(FLOW))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..spatialpanel..", "org.haloreg.ml..")
        .check(LIBRARY);
  }

  @Test
  void theNumericalCoreKnowsNoSpark() {
    List<String> core =
        List.of(
            "util",
            "linalg",
            "sparse",
            "geo",
            "graph",
            "formula",
            "spatialpanel.likelihood",
            "spatialpanel.panel",
            "spatialpanel.post");
    noClasses()
        .that()
        .resideInAnyPackage(internal(core))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(LIBRARY);
  }

  @Test
  void nothingButTheAdapterNeedsMoreThanSparkConnectOffers() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.haloreg.ml..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.apache\\.spark\\.(SparkContext|(rdd|broadcast|ml|mllib)\\..*|api\\.java\\.Java.*)")
        .check(LIBRARY);
  }
}
