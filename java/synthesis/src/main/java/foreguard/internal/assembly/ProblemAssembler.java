package foreguard.internal.assembly;

import foreguard.internal.equilibrium.DerivedSet;
import foreguard.internal.expr.Node;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.SettingException;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.Rules;
import foreguard.internal.problemfile.ProblemReader;
import foreguard.internal.problemfile.ProblemWriter;
import java.nio.file.Path;
import java.util.List;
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

  /** Reads the text of a problem that leaves nothing to derive, as a checkpoint's does. */
  public static ProblemDefinition parse(String text, Map<String, String> overrides) {
    var file = new ProblemFile("problem text", text, overrides);
    try {
      return build(ProblemReader.read(file.root(), Path.of("problem")), Optional.of(file));
    } catch (SettingException fault) {
      throw file.locate(fault);
    }
  }

  /** Builds a draft that may have been read from a file, whose text it then keeps. */
  public static ProblemDefinition build(ProblemDraft draft, Optional<ProblemFile> file) {
    if (file.isEmpty()) {
      return build(draft);
    }
    if (draft.equilibrium.isEmpty()) {
      return checked(draft, file);
    }
    DerivedSet derived = derive(draft);
    ProblemFile text = file.get().withTerminalSet(derived.relation());
    return checked(
        derived.applyTo(draft),
        Optional.of(draft.delta.isPresent() ? text : text.with(List.of("delta"), derived.delta())));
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
