package foreguard.distribution;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static foreguard.distribution.ArchitectureTest.PRODUCT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No source file and no package or folder depends on itself through others, in any language. */
class CirclesTest {
  private static final ArchRule FILES =
      noCircle("files", type -> type.getName().replaceFirst("\\$.*", ""));
  private static final ArchRule PACKAGES = noCircle("packages", JavaClass::getPackageName);
  private static final Pattern USE =
      Pattern.compile("(?m)^\\s*(?:#include \"(.+)\"|from \\.(\\w+) import)");

  private static ArchRule noCircle(String units, Function<JavaClass, String> unit) {
    return slices().assignedFrom(new Units(units, unit)).should().beFreeOfCycles();
  }

  private record Units(String description, Function<JavaClass, String> unit)
      implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      String name = unit.apply(type.getBaseComponentType());
      return name.startsWith("foreguard") ? SliceIdentifier.of(name) : SliceIdentifier.ignore();
    }

    @Override
    public String getDescription() {
      return description;
    }
  }

  @Test
  void javaHasNoCircle() {
    FILES.check(PRODUCT);
    PACKAGES.check(PRODUCT);
  }

  @Test
  void aPlantedCircleOfJavaIsFound(@TempDir Path folder) throws IOException {
    JavaClasses files = compile(folder.resolve("files"), "foreguard A B", "foreguard B A");
    PACKAGES.check(files);
    assertThatThrownBy(() -> FILES.check(files)).hasMessageContaining("Cycle detected");

    JavaClasses packages =
        compile(
            folder.resolve("packages"),
            "foreguard A foreguard.internal.b.B",
            "foreguard.internal.b B foreguard.C",
            "foreguard C Object");
    FILES.check(packages);
    assertThatThrownBy(() -> PACKAGES.check(packages)).hasMessageContaining("Cycle detected");
  }

  /** Each class is given as its package, its name and the type that it uses. */
  private static JavaClasses compile(Path folder, String... classes) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    for (String type : classes) {
      Object[] words = type.split(" ", -1);
      Path source = Files.createDirectories(folder).resolve(words[1] + ".java");
      Files.writeString(source, "package %s; public class %s { %s field; }".formatted(words));
      arguments.add(source.toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    return new ClassFileImporter().importPath(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"native/src", "native/filter", "python/src/foreguard"})
  void norHaveTheOtherLanguages(String place) throws IOException {
    Path root = Workspace.CHECKOUT.resolve(place);
    assertThat(uses(root, CirclesTest::withoutEnding).values()).anyMatch(used -> !used.isEmpty());
    assertThat(inCircles(uses(root, CirclesTest::withoutEnding))).isEmpty();
    assertThat(inCircles(uses(root, Path::getParent))).isEmpty();
  }

  @Test
  void aPlantedCircleOfIncludesIsFound(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("a.cpp"), "#include \"b.hpp\"");
    Files.writeString(folder.resolve("a.hpp"), "");
    Files.writeString(folder.resolve("b.hpp"), "#include \"a.hpp\"");
    assertThat(inCircles(uses(folder, CirclesTest::withoutEnding))).hasSize(2);
  }

  /** A header and its source count as one. */
  private static Path withoutEnding(Path file) {
    return Path.of(file.toString().replaceFirst("\\.\\w+$", ""));
  }

  private static Map<Path, Set<Path>> uses(Path root, UnaryOperator<Path> unit) throws IOException {
    Map<Path, Set<Path>> uses = new HashMap<>();
    try (var files = Files.walk(root)) {
      for (Path file : files.filter(f -> f.toString().matches(".*\\.([ch](pp)?|py)")).toList()) {
        Set<Path> used = uses.computeIfAbsent(unit.apply(file), key -> new HashSet<>());
        USE.matcher(Files.readString(file))
            .results()
            .map(use -> use.group(1) != null ? use.group(1) : use.group(2) + ".py")
            .flatMap(
                name ->
                    List.of(file.resolveSibling(name), root.resolve(name)).stream()
                        .filter(Files::exists)
                        .limit(1))
            .forEach(other -> used.add(unit.apply(other.normalize())));
        used.remove(unit.apply(file));
      }
    }
    return uses;
  }

  /** Removes what uses nothing that is left, until only circles and their users remain. */
  private static Set<Path> inCircles(Map<Path, Set<Path>> uses) {
    Set<Path> left = new HashSet<>(uses.keySet());
    for (int round = 0; round < uses.size(); round++) {
      Set<Path> before = Set.copyOf(left);
      left.removeIf(unit -> uses.get(unit).stream().noneMatch(before::contains));
    }
    return left;
  }
}
