package foreguard;

import foreguard.internal.problem.ProblemDefinition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The problems in the checkout's examples folder. */
public final class ExampleFiles {
  public static final Path ROOT = Path.of(System.getProperty("foreguard.root"));

  private ExampleFiles() {}

  public static List<String> names() {
    try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".yaml"))
          .map(name -> name.substring(0, name.length() - ".yaml".length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String text(String name) {
    try {
      return Files.readString(ROOT.resolve("examples/" + name + ".yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Loads an example with overrides, each written {@code KEY=VALUE}. */
  public static Problem load(String name, String... settings) {
    return Problem.parse(text(name), overrides(settings));
  }

  public static Map<String, String> overrides(String... settings) {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      overrides.put(setting.substring(0, equals), setting.substring(equals + 1));
    }
    return overrides;
  }

  /** Returns all that a problem says, for comparing two problems without their texts. */
  public static List<Object> meaning(Problem problem) {
    return meaning(problem.definition());
  }

  /** The same, for a definition. */
  public static List<Object> meaning(ProblemDefinition p) {
    return List.of(
        p.name(),
        p.model(),
        p.constants(),
        p.constraint(),
        p.terminalSet(),
        p.confined(),
        p.reachesAtEnd(),
        p.horizon(),
        p.steps(),
        p.substeps(),
        p.checksPerStep(),
        p.scoresAtAllTimes(),
        p.gamma(),
        p.alpha().map(alpha -> alpha.apply(p.constraint())),
        p.delta(),
        p.argminTime(),
        p.saturate(),
        p.symmetries(),
        p.pose(),
        p.reduction(),
        p.usesPNorm(),
        p.p(),
        p.offset(),
        p.options());
  }
}
