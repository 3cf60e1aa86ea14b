package io.rebalancer;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Imports point one way, and the library needs nothing that the service brings. */
class ArchitectureTest {
  private static final String MODEL = "io.rebalancer.model..";
  private static final String SOLVER = "io.rebalancer.solver..";
  private static final String BOOK = "io.rebalancer.book..";
  private static final String JSON = "io.rebalancer.json..";
  private static final String MATHS = "org.apache.commons.math3..";
  private static final String CUTTING_PLANE = "io.rebalancer.solver.cuttingplane..";

  private static final List<String> LAYERS =
      List.of(
          "model", "solver", "book", "json", "store", "avro", "stream", "record", "history", "web",
          "demo", "cli");
  private static final List<String> BOOK_LAYERS =
      List.of("event", "state", "market", "ledger", "investor", "decision", "order", "schedule");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> isFromMainSource(location.asURI().toString()))
          .importPackages("io.rebalancer");

  @Test
  void shouldKeepModelFreeOfEverythingElse() {
    assertUsesOnly(MODEL);
  }

  @Test
  void shouldKeepSolverAPlainLibrary() {
    assertUsesOnly(SOLVER, MODEL, MATHS);
  }

  @Test
  void shouldKeepBookFreeOfKafkaAndFrameworks() {
    assertUsesOnly(BOOK, SOLVER, MODEL);
  }

  @Test
  void shouldReadDocumentsWithJacksonCoreAlone() {
    assertUsesOnly(JSON, BOOK, MODEL, "com.fasterxml.jackson.core..");
  }

  @Test
  void shouldHaveNoCycleBetweenPackages() {
    slices().matching("io.rebalancer.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void shouldLetEachPackageImportOnlyThoseBeforeIt() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      String[] later =
          LAYERS.stream()
              .skip(i + 1L)
              .map(name -> "io.rebalancer." + name + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("io.rebalancer." + LAYERS.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(PRODUCT);
    }
    assertThat(PRODUCT.getPackage("io.rebalancer").getSubpackages())
        .extracting(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void shouldLetEachLayerOfBookImportOnlyThoseBeforeIt() {
    List<String> allowed = new ArrayList<>(List.of(MODEL));
    for (String layer : BOOK_LAYERS) {
      if (layer.equals("schedule")) {
        allowed.add("io.rebalancer.solver");
      }
      assertUsesOnly("io.rebalancer.book." + layer, allowed.toArray(String[]::new));
      allowed.add("io.rebalancer.book." + layer);
    }
    assertThat(PRODUCT.getPackage("io.rebalancer.book").getSubpackages())
        .extracting(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(BOOK_LAYERS);
  }

  @Test
  void shouldLetOnlyItsOwnClassAssignFieldInBook() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage(BOOK)
        .and()
        .areNotFinal()
        .should()
        .bePrivate()
        .check(PRODUCT);
  }

  /** Private fields would mean little if any class could call a setter. */
  @ParameterizedTest
  @ValueSource(strings = {"investor.Investor", "schedule.ScheduledInvestor", "market.LiveMarket"})
  void shouldMakeEachChangeToSharedStateFromOneClass(String name) {
    JavaClass owner = PRODUCT.get("io.rebalancer.book." + name);
    List<JavaMethod> mutators =
        owner.getMethods().stream()
            .filter(
                method ->
                    method.getFieldAccesses().stream()
                        .anyMatch(
                            access -> access.getAccessType() == JavaFieldAccess.AccessType.SET))
            // It only fills a cache.
            .filter(method -> !method.getFullName().endsWith("LiveMarket.prices()"))
            .toList();

    assertThat(mutators).isNotEmpty();
    for (JavaMethod mutator : mutators) {
      assertThat(
              mutator.getAccessesToSelf().stream()
                  .map(JavaAccess::getOriginOwner)
                  .filter(caller -> !caller.equals(owner))
                  .distinct())
          .as("the classes that call %s", mutator.getFullName())
          .hasSizeLessThan(2);
    }
  }

  @Test
  void shouldGiveEachClassItsOwnName() {
    assertThat(
            PRODUCT.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !Set.of("", "Builder", "package-info").contains(name)))
        .doesNotHaveDuplicates();
  }

  @Test
  void shouldKeepSolverInternalsToTheSolver() {
    noClasses()
        .that()
        .resideOutsideOfPackage(SOLVER)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.rebalancer.solver.*..")
        .check(PRODUCT);
  }

  /** The two methods check each other only while they share no search code. */
  @Test
  void shouldKeepCuttingPlaneIndependentOfTheFastMethod() {
    assertUsesOnly(CUTTING_PLANE, "io.rebalancer.solver.search", MODEL, MATHS);
  }

  private static void assertUsesOnly(String own, String... others) {
    String[] allowed =
        Stream.concat(Stream.of(own, "java..", "org.jspecify.."), Stream.of(others))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(own)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(PRODUCT);
  }

  /** Leaves out tests and generated classes, wherever a build tool puts them. */
  private static boolean isFromMainSource(String classFile) {
    String source = classFile.replaceFirst(".*/(io/rebalancer/[^$.]*).*", "$1.java");
    return source.endsWith(".java") && Files.exists(Path.of("src/main/java", source));
  }
}
