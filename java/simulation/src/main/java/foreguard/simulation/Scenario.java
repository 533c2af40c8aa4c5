package foreguard.simulation;

import foreguard.Internal;
import foreguard.Problem;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.file.Yaml;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Track;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.filter.Require;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;

/**
 * A closed-loop run as a scenario file states it: a system, a controller to guard, the filter's
 * settings and the obstacles. It is immutable, and reading one synthesizes nothing.
 */
public final class Scenario {
  final BarrierSource source;
  final LoopSpec spec;
  final LoopSpec.OwnRun own;
  final List<String> warnings;
  final boolean holdsPlans;
  final boolean estimates;
  private final List<Path> files;

  private Scenario(
      String name, YamlNode root, Path folder, Map<String, String> overrides, InputFiles watched) {
    var reader = new ScenarioReader(root, folder, overrides);
    source = reader.source;
    spec = reader.read(name);
    own = spec.own().orElseThrow();
    warnings = List.copyOf(reader.warnings);
    holdsPlans = reader.plans;
    estimates = reader.estimates;
    files = watched.paths();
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
    try (var files = InputFiles.watch()) {
      return new Scenario(name, Yaml.load(file), file.resolveSibling(""), overrides, files);
    }
  }

  /** Reads the text of a scenario file, whose paths are relative to {@code folder}. */
  public static Scenario parse(String text, Path folder) {
    return parse(text, folder, Map.of());
  }

  /** As {@link #parse(String, Path)}, with overrides as in {@link #load(Path, Map)}. */
  public static Scenario parse(String text, Path folder, Map<String, String> overrides) {
    try (var files = InputFiles.watch()) {
      return new Scenario("scenario", Yaml.parse("scenario", text), folder, overrides, files);
    }
  }

  /** Returns the file's name, without its ending. */
  public String name() {
    return spec.name();
  }

  /** Returns the problem, with overrides applied; for a named table, the one it was made from. */
  public Problem problem() {
    return source.problem();
  }

  /** Returns whether its filter runs online, with no table. */
  public boolean isOnline() {
    return spec.online().isPresent();
  }

  /**
   * Returns the true h of an online scenario, from a time and a state. A gap to a cloud is taken to
   * the world of its sensor. It is for one thread.
   *
   * @throws InvalidInputException unless the scenario {@linkplain #isOnline is online}
   */
  public ToDoubleBiFunction<Double, double[]> newConstraint() {
    if (!isOnline()) {
      throw new InvalidInputException("the scenario has a table; ask its obstacles");
    }
    var constraint = spec.online().orElseThrow().newClearance();
    return (time, state) -> {
      Require.length("state", state.length, own.start().length);
      return constraint.applyAsDouble(time, state);
    };
  }

  /**
   * Returns what an online scenario runs in.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Optional<OnlineSetup> online() {
    return spec.online();
  }

  /** Returns the path of the problem or table that the scenario names. */
  public Path source() {
    return source.file();
  }

  /**
   * Returns every file that it was read from, down to the images of maps. No output replaces one.
   */
  public List<Path> files() {
    return files;
  }

  /** Returns the obstacles at the time 0. A file that lists none has one, unmoved and unshifted. */
  public List<Obstacle> obstacles() {
    return obstacles(0);
  }

  /** Returns the obstacles where they are at a time. Each shift is still a function of time. */
  public List<Obstacle> obstacles(double time) {
    return spec.obstacles().stream().map(track -> snapshot(track, time)).toList();
  }

  private static Obstacle snapshot(Track track, double time) {
    Map<String, Double> at = new HashMap<>();
    track.at().forEach((state, offset) -> at.put(state, offset.at(time)));
    return new Obstacle(
        at, track.shift().value(), track.turn().map(angle -> angle.at(time)).orElse(0.0));
  }
}
