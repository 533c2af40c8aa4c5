package foreguard.internal.fit;

import foreguard.Problem;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.Yaml;
import foreguard.internal.file.YamlEdit;
import foreguard.internal.file.YamlNode;
import foreguard.internal.fit.Findings.Bounded;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A problem's own file, with fitted constants and their uncertainty. All else stays as written. */
public final class FittedFile {
  private static final String MARK = "# Fitted by foreguard fit";

  /** The keys whose values are paths, or maps or lists of them. */
  private static final List<List<String>> PATHS =
      List.of(
          List.of("maps"),
          List.of("robot", "urdf"),
          List.of("robot", "srdf"),
          List.of("robot", "packages"));

  private final String text;
  private final Path folder;

  /**
   * Keeps the bounds that the problem declares for a held constant, unless others stand in for it.
   */
  public FittedFile(Problem problem, Identification fit) {
    Optional<ProblemFile> file = problem.definition().file();
    folder =
        Path.of(file.map(ProblemFile::source).orElse("problem"))
            .toAbsolutePath()
            .resolveSibling("");
    String edited = file.map(ProblemFile::written).orElseGet(problem::text);
    Map<String, Object> constants = new LinkedHashMap<>();
    problem
        .definition()
        .model()
        .uncertainty()
        .constants()
        .ranges()
        .forEach(r -> constants.put(r.name(), ends(r.min(), r.max())));
    fit.redundant.forEach(group -> constants.remove(group.get(group.size() - 1)));
    Findings found = fit.findings;
    for (Map.Entry<String, Bounded> constant : found.constants.entrySet()) {
      Bounded bounds = constant.getValue();
      edited =
          YamlEdit.set(
              edited, List.of("constants", constant.getKey()), YamlNode.of(bounds.value()));
      constants.put(constant.getKey(), ends(bounds.min(), bounds.max()));
    }
    Map<String, Object> uncertainty = new LinkedHashMap<>();
    if (!constants.isEmpty()) {
      uncertainty.put("constants", constants);
    }
    uncertainty.put("delay", ends(found.delay.min(), found.delay.max()));
    uncertainty.put("noise", found.noise);
    edited = YamlEdit.set(edited, List.of("uncertainty"), YamlNode.of(uncertainty));
    String doubt =
        found.unexplained.isEmpty() ? "." : ", to a log that the model does not explain.";
    text = MARK + doubt + "\n" + edited.replaceFirst("^" + MARK + ".*\n", "");
  }

  /** Returns the fitted problem. */
  public Problem problem() {
    try {
      return Problem.parse(withPaths(path -> path));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "the problem does not hold with the fitted constants: " + e.getMessage(), e);
    }
  }

  /** Returns the text for a file at this place, from which its paths lead where they did. */
  public String textAt(Path output) throws IOException {
    Path place = output.toAbsolutePath().resolveSibling("").toRealPath();
    Path own = folder.toRealPath();
    return place.equals(own)
        ? text
        : withPaths(path -> place.relativize(own.resolve(folder.relativize(path))));
  }

  private String withPaths(UnaryOperator<Path> move) {
    String moved = text;
    Fields top = new Fields(Yaml.parse("problem text", text), ProblemKeys.TOP);
    for (List<String> key : PATHS) {
      Optional<YamlNode> node =
          top.optional(key.get(0)).map(n -> key.size() == 1 ? n : n.children().get(key.get(1)));
      Map<List<String>, YamlNode> paths = new LinkedHashMap<>();
      node.ifPresent(n -> paths.put(key, n));
      node.ifPresent(n -> n.children().forEach((name, child) -> paths.put(plus(key, name), child)));
      for (Map.Entry<List<String>, YamlNode> path : paths.entrySet()) {
        if (path.getValue().kind() == YamlNode.Kind.SCALAR
            && !Path.of(path.getValue().text()).isAbsolute()) {
          moved =
              YamlEdit.set(
                  moved,
                  path.getKey(),
                  YamlNode.of(move.apply(folder.resolve(path.getValue().text()))));
        }
      }
    }
    return moved;
  }

  private static List<String> plus(List<String> key, String name) {
    List<String> longer = new ArrayList<>(key);
    longer.add(name);
    return longer;
  }

  private static Map<String, Double> ends(double min, double max) {
    Map<String, Double> ends = new LinkedHashMap<>();
    ends.put("min", min);
    ends.put("max", max);
    return ends;
  }
}
