package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.file.Yaml;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A closed-loop run as a scenario file states it: a system, a controller to guard, the filter's
 * settings and the obstacles. It is immutable, and reading one synthesizes nothing.
 */
public final class Scenario {
  private final String name;
  private final BarrierSource source;
  private final Loop loop;

  Scenario(String name, BarrierSource source, Loop loop) {
    this.name = name;
    this.source = source;
    this.loop = loop;
  }

  /**
   * Reads a scenario file, and the problem or table that it names.
   *
   * @throws foreguard.runtime.InvalidInputException with the file, the line, the cause and the fix
   */
  public static Scenario load(Path file) {
    return load(file, Map.of());
  }

  /** As {@link #load(Path)}, with overrides of the problem's keys on top of the file's own. */
  public static Scenario load(Path file, Map<String, String> overrides) {
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
    return ScenarioReader.read(name, Yaml.load(file), file.resolveSibling(""), overrides);
  }

  /** Reads the text of a scenario file, whose paths are relative to {@code folder}. */
  public static Scenario parse(String text, Path folder) {
    return ScenarioReader.read("scenario", Yaml.parse("scenario", text), folder, Map.of());
  }

  /** Returns the file's name, without its ending. */
  public String name() {
    return name;
  }

  /** Returns the problem, with overrides applied; for a named table, the one it was made from. */
  public Problem problem() {
    return source.problem();
  }

  /** Returns the path of the problem or table that the scenario names. */
  public Path source() {
    return source.file();
  }

  /** Returns the obstacles. A file that lists none has one, unmoved and unshifted. */
  public List<Obstacle> obstacles() {
    return loop.obstacles();
  }

  Optional<BarrierTable> table() {
    return source.table();
  }

  Loop loop() {
    return loop;
  }
}
