package foreguard.internal.assembly;

import foreguard.internal.equilibrium.DerivedSet;
import foreguard.internal.expr.Node;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.SettingException;
import foreguard.internal.file.TextFile;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.Rules;
import foreguard.internal.problemfile.ProblemReader;
import foreguard.internal.problemfile.ProblemWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Turns settings, from a builder or a file, into a checked definition. */
public final class ProblemAssembler {
  private ProblemAssembler() {}

  /** Checks a draft, and derives its terminal set if it has an equilibrium. */
  public static ProblemDefinition build(ProblemDraft draft) {
    ProblemDefinition problem =
        checked(
            draft.equilibrium.isEmpty() ? draft : derive(draft).applyTo(draft), Optional.empty());
    ProblemWriter.checkOperations(problem);
    return problem;
  }

  /** Reads the text of a problem file. The paths of maps start at the working directory. */
  public static ProblemDefinition parse(String text, Map<String, String> overrides) {
    return read(new ProblemFile("problem text", text, overrides), Path.of("problem"));
  }

  /** Reads a problem file. */
  public static ProblemDefinition load(Path file, Map<String, String> overrides) {
    return read(new ProblemFile(file.toString(), TextFile.read(file), overrides), file);
  }

  private static ProblemDefinition read(ProblemFile file, Path place) {
    try {
      ProblemDraft draft = ProblemReader.read(file.root(), place);
      if (draft.equilibrium.isEmpty()) {
        return checked(draft, Optional.of(file));
      }
      DerivedSet derived = derive(draft);
      return checked(
          derived.applyTo(draft),
          Optional.of(file.withTerminalSet(derived.relation(), derived.delta())));
    } catch (SettingException fault) {
      throw file.locate(fault);
    }
  }

  private static DerivedSet derive(ProblemDraft written) {
    ProblemDraft draft = PeriodicStates.wrap(written);
    return DerivedSet.of(draft, ProblemRules.checkBeforeDeriving(draft));
  }

  private static ProblemDefinition checked(ProblemDraft draft, Optional<ProblemFile> file) {
    Node constraint = draft.constraint();
    Rules.require(
        draft.gamma.isPresent() || draft.alpha.isPresent(),
        "gamma",
        "it is missing; give gamma or alpha");
    ProblemRules.checkSets(draft, constraint);
    var problem = new ProblemDefinition(PeriodicStates.wrap(draft), file);
    ProblemRules.check(problem);
    GeometryRules.check(problem);
    return problem;
  }
}
