package foreguard.distribution;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import foreguard.Model;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The boundaries between modules and packages. */
class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("foreguard");

  @Test
  void theRuntimeNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("foreguard.runtime..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("foreguard.runtime..", "java..")
        .check(PRODUCT);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          org.apache.spark..            | foreguard.spark..
          foreguard.spark..             | foreguard.spark.. foreguard.cli
          foreguard.cli                 | foreguard.cli
          picocli..                     | foreguard.cli
          de.javagl..                   | foreguard.internal.robot.urdf
          org.jfree..                   | foreguard.plot foreguard.internal.chart
          org.hipparchus..              | foreguard.internal.equilibrium foreguard.internal.fit
          org.snakeyaml..               | foreguard.internal.file foreguard.spark.internal
          org.bytedeco..                | foreguard.internal.bindings foreguard.internal.nativelib foreguard.internal.solver foreguard.spark.internal
          foreguard.internal.bindings   | foreguard.internal.bindings foreguard.internal.solver
          """)
  void onlyItsOwnersUse(String used, String owners) {
    noClasses()
        .that()
        .resideOutsideOfPackages(owners.split(" ", -1))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(PRODUCT);
  }

  @Test
  void solvingAndSamplingNeedNoGrid() {
    noClasses()
        .that()
        .resideInAnyPackage("foreguard.internal.solver", "foreguard.internal.assumption")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Grid.class, Axis.class)
        .orShould()
        .callMethod(Model.class, "grid")
        .check(PRODUCT);
  }

  @Test
  void onlyEntryPointsPrintOrExit() {
    var library =
        noClasses()
            .that()
            .resideOutsideOfPackage("foreguard.cli")
            .and()
            .doNotHaveFullyQualifiedName("foreguard.spark.submit.Submit");
    library.should(ACCESS_STANDARD_STREAMS).check(PRODUCT);
    library.should().callMethod(System.class, "exit", int.class).check(PRODUCT);
  }

  @Test
  void noPackageIsSplitBetweenModules() {
    var modules = new HashMap<String, Set<String>>();
    for (JavaClass type : PRODUCT) {
      String place = type.getSource().orElseThrow().getUri().toString();
      modules
          .computeIfAbsent(type.getPackageName(), name -> new HashSet<>())
          .add(place.substring(0, place.lastIndexOf("/foreguard/")));
    }

    assertThat(modules).isNotEmpty().allSatisfy((name, homes) -> assertThat(homes).hasSize(1));
  }

  @Test
  void thePublicApiShowsAnInternalTypeOnlyWhereItSaysSo() {
    var leaks =
        PRODUCT.stream()
            .filter(ArchitectureTest::isApi)
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> isVisible(member) && !member.isAnnotatedWith("foreguard.Internal"))
            .filter(
                member ->
                    member.getAllInvolvedRawTypes().stream()
                        .anyMatch(resideInAPackage("foreguard..internal..")));

    assertThat(leaks).isEmpty();
  }

  private static boolean isApi(JavaClass type) {
    return isVisible(type)
        && !resideInAPackage("..internal..").test(type)
        && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    Set<JavaModifier> modifiers = element.getModifiers();
    return modifiers.contains(PUBLIC) || modifiers.contains(PROTECTED);
  }
}
