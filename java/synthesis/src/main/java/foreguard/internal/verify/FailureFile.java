package foreguard.internal.verify;

import static foreguard.internal.loop.ScenarioYaml.map;
import static foreguard.internal.loop.ScenarioYaml.number;
import static foreguard.internal.loop.ScenarioYaml.text;

import foreguard.Model;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.domain.PointText;
import foreguard.internal.domain.ReportText;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Step;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a run as a scenario, which {@code simulate} replays bit for bit. */
public final class FailureFile {
  /**
   * The file that a scenario names.
   *
   * @param key {@code table} or {@code problem}
   * @param inputs the files that the runs were read from
   */
  public record Origin(String key, Path file, Map<String, String> overrides, List<Path> inputs) {}

  /** So steep that at any sample, a piece's two sides are far above or far below every input. */
  private static final String STEEP = "1e200";

  private FailureFile() {}

  /** Runs it again, to record its baseline, and writes it. */
  public static void write(Experiment experiment, int run, Origin origin, Path file)
      throws IOException {
    LoopSpec spec = experiment.spec();
    Model model = spec.problem().model();
    List<String> states = model.stateNames();
    if (states.contains("t") || spec.problem().constants().containsKey("t")) {
      throw new InvalidInputException(
          file + ": cannot be written, since t is the time in a scenario; rename the problem's t");
    }
    InputFiles.requireUnread(file, origin.inputs());
    OutputFile.requireWritable(file);
    Trial trial;
    double clearance;
    List<Step> changes = new ArrayList<>();
    try (FilterFactory.Workspace workspace = experiment.open()) {
      trial = experiment.trial(workspace, run);
      clearance =
          trial
              .run(
                  Optional.empty(),
                  step -> {
                    if (trial.isAdversarial()
                        && (changes.isEmpty()
                            || !Arrays.equals(
                                step.baseline(), changes.get(changes.size() - 1).baseline()))) {
                      changes.add(step);
                    }
                    return true;
                  })
              .clearance();
    }

    Map<String, YamlNode> root = new LinkedHashMap<>();
    root.put(origin.key(), text(path(origin.file(), file)));
    if (!origin.overrides().isEmpty()) {
      Map<String, YamlNode> set = new LinkedHashMap<>();
      origin.overrides().forEach((key, value) -> set.put(key, text(value)));
      root.put("set", map(set));
    }
    Map<String, YamlNode> start = new LinkedHashMap<>();
    ReportText.named(states, trial.start).forEach((name, x) -> start.put(name, number(x)));
    root.put("start", map(start));
    root.put("duration", number(experiment.duration()));
    root.put("period", number(experiment.period()));
    spec.sections().forEach(root::putIfAbsent);
    YamlNode plant = PlantText.section(trial.spec);
    if (!plant.children().isEmpty()) {
      root.put("plant", plant);
    }
    if (trial.isAdversarial()) {
      Map<String, YamlNode> inputs = new LinkedHashMap<>();
      for (String name : model.inputNames()) {
        inputs.put(name, text(expression(changes, inputs.size(), experiment.period())));
      }
      root.put("baseline", map(inputs));
    }

    String heading =
        ReportText.sentence(
            "# Run %s of foreguard verify, under %s. Its least clearance is %s.\n",
            run, experiment.baselineName(run), clearance);
    OutputFile.writeText(file, out -> out.write(heading + YamlWriter.document(map(root))));
  }

  /**
   * Returns one input of a piecewise constant baseline, as an expression in t. Only min and max
   * touch its values, so they come back bit for bit. Each takes over half a period early.
   */
  private static String expression(List<Step> changes, int input, double period) {
    List<String> pieces = new ArrayList<>();
    double value = changes.get(0).baseline()[input];
    String rise = "";
    for (Step step : changes) {
      if (Double.compare(step.baseline()[input], value) != 0) {
        String instant = PointText.number(step.time() - period / 2);
        pieces.add("min(%s%s, %s*(%s - t))".formatted(value, rise, STEEP, instant));
        rise = ", %s*(t - %s)".formatted(STEEP, instant);
        value = step.baseline()[input];
      }
    }
    return pieces.isEmpty()
        ? Double.toString(value)
        : "max(%s, min(%s%s))".formatted(String.join(", ", pieces), value, rise);
  }

  /** The system follows links before it goes up a folder, so real folders are compared. */
  private static String path(Path named, Path scenario) throws IOException {
    Path folder = scenario.toAbsolutePath().resolveSibling("").toRealPath();
    Path home = named.toAbsolutePath().resolveSibling("").toRealPath();
    return folder.relativize(home.resolve(named.getFileName())).toString();
  }
}
