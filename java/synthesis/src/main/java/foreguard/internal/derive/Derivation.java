package foreguard.internal.derive;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.SettingException;
import foreguard.internal.file.TextFile;
import foreguard.internal.file.YamlNode;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problemfile.ProblemReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns a user's settings into a problem. What they give is kept, and the rest is derived. */
public final class Derivation {
  private Derivation() {}

  /** Completes the settings of a builder. */
  public static ProblemDefinition build(ProblemDraft given) {
    return complete(given, Optional.empty());
  }

  /** Reads the text of a problem file. The paths of maps start at the working directory. */
  public static ProblemDefinition parse(String text, Map<String, String> overrides) {
    return read("problem text", text, overrides, Path.of("problem"));
  }

  /** Reads a problem file. */
  public static ProblemDefinition load(Path file, Map<String, String> overrides) {
    return read(file.toString(), TextFile.read(file), overrides, file);
  }

  private static ProblemDefinition read(
      String source, String text, Map<String, String> overrides, Path place) {
    var file = new ProblemFile(source, text, overrides);
    if (new Fields(file.root(), ProblemKeys.TOP)
        .optional("terminal")
        .filter(node -> node.kind() == YamlNode.Kind.SCALAR && node.text().equalsIgnoreCase("none"))
        .isPresent()) {
      Map<String, String> spelled = NoTerminalSet.after(overrides);
      spelled.put("terminal", NoTerminalSet.SPELLING);
      file = new ProblemFile(source, text, spelled);
    }
    try {
      return complete(ProblemReader.read(file.root(), place), Optional.of(file));
    } catch (SettingException fault) {
      throw file.locate(fault);
    }
  }

  static ProblemDefinition complete(ProblemDraft given, Optional<ProblemFile> file) {
    boolean isRobot = given.model.robot().isPresent();
    if (isRobot) {
      RobotSettings.check(given);
    }
    if (given.isComplete()) {
      ProblemDefinition problem = ProblemAssembler.build(given, file);
      return given.equilibrium.isEmpty()
          ? problem
          : new ProblemDefinition(problem, given, problem.notes());
    }
    if (isRobot) {
      var settings = new RobotSettings(given);
      return derived(given, settings.choose(), settings.notes(), file);
    }
    var settings = new SettingsChoice(given);
    return derived(given, settings.choose(), settings.notes(), file);
  }

  private static ProblemDefinition derived(
      ProblemDraft given, ProblemDraft full, List<String> notes, Optional<ProblemFile> file) {
    ProblemDefinition problem =
        ProblemAssembler.build(full, file.map(text -> DerivedText.amend(text, given, full)));
    return new ProblemDefinition(problem, given, notes);
  }
}
