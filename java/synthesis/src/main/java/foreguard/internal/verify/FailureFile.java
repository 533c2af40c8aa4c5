package foreguard.internal.verify;

import static foreguard.internal.loop.ScenarioYaml.map;
import static foreguard.internal.loop.ScenarioYaml.number;
import static foreguard.internal.loop.ScenarioYaml.text;
import static foreguard.internal.loop.ScenarioYaml.with;

import foreguard.Model;
import foreguard.internal.check.Figures;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.loop.DisturbanceSpec;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a run as a scenario, which {@code simulate} replays bit for bit. */
public final class FailureFile {
  /**
   * The file that a scenario names.
   *
   * @param key {@code table} or {@code problem}
   */
  public record Origin(String key, Path file, Map<String, String> overrides) {}

  private FailureFile() {}

  /** Runs it again, to record its baseline, and writes it. */
  public static void write(Experiment experiment, int run, Origin origin, Path file)
      throws IOException {
    LoopSpec subject = experiment.subject();
    Model model = subject.problem().model();
    List<String> states = model.stateNames();
    if (states.contains("t") || subject.problem().constants().containsKey("t")) {
      throw new InvalidInputException(
          file + ": cannot be written, since t is the time in a scenario; rename the problem's t");
    }
    InputFiles.requireUnread(file, List.of(origin.file()));
    OutputFile.requireWritable(file);
    Trial attempt;
    TrialResult trial;
    try (FilterFactory.Workspace bench = experiment.open()) {
      attempt = new Trial(experiment, bench, run);
      trial = attempt.run(step -> true);
    }

    Map<String, YamlNode> root = new LinkedHashMap<>();
    root.put(origin.key(), text(path(origin.file(), file)));
    if (!origin.overrides().isEmpty()) {
      Map<String, YamlNode> set = new LinkedHashMap<>();
      origin.overrides().forEach((key, value) -> set.put(key, text(value)));
      root.put("set", map(set));
    }
    Map<String, YamlNode> start = new LinkedHashMap<>();
    Figures.named(states, attempt.start()).forEach((name, x) -> start.put(name, number(x)));
    root.put("start", map(start));
    root.put("duration", number(experiment.duration()));
    root.put("period", number(experiment.period()));
    subject.sections().forEach(root::putIfAbsent);
    if (subject.plant().noise().stream().anyMatch(bound -> bound > 0)
        || subject.plant().weather().plays().contains(DisturbanceSpec.Strategy.RANDOM)) {
      root.putAll(with(root, "plant", "seed", (double) attempt.seed()));
    }
    attempt.recording().ifPresent(recording -> root.put("baseline", baseline(recording, model)));

    String heading =
        Figures.sentence(
            "# Run %s of foreguard verify, under %s. Its least clearance is %s.\n",
            run, experiment.baselineName(run), trial.clearance());
    OutputFile.writeText(file, out -> out.write(heading + YamlWriter.document(map(root))));
  }

  private static YamlNode baseline(Recording recording, Model model) {
    Map<String, YamlNode> inputs = new LinkedHashMap<>();
    model.inputNames().forEach(name -> inputs.put(name, text(recording.expression(inputs.size()))));
    return map(inputs);
  }

  /** The system follows links before it goes up a folder, so real folders are compared. */
  private static String path(Path named, Path scenario) throws IOException {
    Path folder = scenario.toAbsolutePath().resolveSibling("").toRealPath();
    Path home = named.toAbsolutePath().resolveSibling("").toRealPath();
    return folder.relativize(home.resolve(named.getFileName())).toString();
  }
}
