package foreguard.internal.assumption;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.ReportText;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A state of F from which the constraint cannot be kept.
 *
 * @param level the highest h that the solver can keep for the time
 */
@SuppressWarnings("ArrayRecordComponent")
public record LostState(List<String> names, double[] state, double level, double time) {
  static final String FIX =
      "Add relations that exclude such states, say on speed or heading, or move the set further"
          + " from the constraint's edge";

  /** A loss counts from this share of h's usual size in F. */
  private static final double TOLERANCE = 1e-3;

  /** Searches a problem that does not use the time. Only {@link Suspects} cost a solve. */
  public static Optional<LostState> find(ProblemDefinition problem) {
    return find(
        problem, new TerminalSamples(problem, List.of()), () -> CompiledProblem.of(problem));
  }

  /** The same, where the problem's barrier is compiled already. */
  public static Optional<LostState> find(ProblemDefinition problem, VariantSolver barrier) {
    return find(problem, new TerminalSamples(problem, List.of()), barrier::compiled);
  }

  static Optional<LostState> find(
      ProblemDefinition problem, TerminalSamples samples, Supplier<CompiledProblem> compiled) {
    var region = new TerminalRegion(problem, samples);
    if (region.isEmpty()) {
      return Optional.empty();
    }
    double inner = region.innerLevel();
    double tolerance = TOLERANCE * Math.min(inner, problem.delta().orElse(inner)) + 1e-9;
    var escapes = new Escapes(problem, region, tolerance);
    var rescue = new Rescue(problem, region, escapes, tolerance);
    return rescue.unsettled(Suspects.of(problem, region, escapes), compiled).stream()
        .map(rescue::failure)
        .flatMap(Optional::stream)
        .findFirst()
        .map(
            best ->
                new LostState(
                    problem.model().stateNames(),
                    best.start,
                    best.value,
                    (best.path.length - 1) * problem.horizon() / problem.steps()));
  }

  /** Returns the fault in words. */
  public String reason() {
    return sentence(
        "%s is in the terminal set, but the constraint cannot be kept from there: under the best"
            + " inputs found, h falls to %s by t = %s",
        ReportText.state(ReportText.named(names, state)), level, time);
  }
}
