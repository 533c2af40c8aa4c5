package foreguard.internal.assumption;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.ReportText;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The tests of the theory's assumptions that every run makes. */
public final class Assumptions {
  /** What every report says of itself. */
  public static final String CAVEAT = "These are sampled checks, not proofs.";

  private Assumptions() {}

  /**
   * Refuses a problem whose terminal set holds a state from which the constraint cannot be kept.
   * Reaching such a set would prove nothing.
   */
  public static void require(ProblemDefinition problem) {
    require(problem, () -> CompiledProblem.of(problem));
  }

  /** The same, for a caller that compiles the problem anyway. The search seldom asks for it. */
  public static void require(ProblemDefinition problem, Supplier<CompiledProblem> compiled) {
    if (withTerminalSet(problem).dependsOnTime()) {
      refuse(problem, LostState.find(SampledBox.withoutTime(problem)));
    } else {
      refuse(problem, LostState.find(problem, new TerminalSamples(problem, List.of()), compiled));
    }
  }

  /** The same for a problem that does not use the time, which also returns its warnings. */
  public static List<String> check(ProblemDefinition problem, Supplier<CompiledProblem> compiled) {
    var terminalSet = new TerminalSamples(withTerminalSet(problem), List.of());
    refuse(problem, LostState.find(problem, terminalSet, compiled));
    return warnings(problem, terminalSet);
  }

  private static ProblemDefinition withTerminalSet(ProblemDefinition problem) {
    problem.requireNoRobot("the solver");
    if (NoTerminalSet.isIn(problem)) {
      throw problem.locate(
          new SettingException(
              "terminal",
              "it is none, and the solver needs a terminal set; remove the key to have one derived,"
                  + " or use the online filter with solver(false)"));
    }
    return problem;
  }

  private static void refuse(ProblemDefinition problem, Optional<LostState> lost) {
    if (lost.isPresent()) {
      throw problem.locate(
          new SettingException("terminal.set", lost.get().reason() + ". " + LostState.FIX));
    }
  }

  /** Returns a warning, ready to print, for each broken assumption that shows without a solve. */
  public static List<String> warnings(ProblemDefinition problem) {
    return NoTerminalSet.isIn(problem)
        ? List.of()
        : warnings(problem, new TerminalSamples(problem, List.of()));
  }

  private static List<String> warnings(ProblemDefinition problem, TerminalSamples terminalSet) {
    List<String> warnings = new ArrayList<>();
    Optional<double[]> lowest = terminalSet.lowest();
    double level = lowest.map(terminalSet::level).orElse(Double.NaN);
    double delta = problem.delta().orElse(level);
    if (level <= 0 || TerminalSamples.isBelow(level, delta)) {
      warnings.add(
          sentence(
              "h is %s at %s in the terminal set, but must be %s there, so the table may not be a"
                  + " barrier. Move the terminal set away from the constraint's edge%s.",
              level,
              ReportText.state(
                  ReportText.named(problem.model().stateNames(), lowest.orElseThrow())),
              problem.delta().isPresent() ? sentence("at least delta = %s", delta) : "above 0",
              level > 0 ? ", or lower delta" : ""));
    }
    double time = problem.argminTime().orElse(problem.horizon());
    if (delta > 0 && problem.gamma() * time >= delta) {
      warnings.add(
          sentence(
              "gamma = %s is not below %s / %s = %s. That is sound only if the least score always"
                  + " falls before t = %s. Run check to measure it, or lower gamma.",
              problem.gamma(),
              problem.delta().isPresent() ? "delta" : "(the least h in the terminal set)",
              problem.argminTime().isPresent() ? "argmin_time" : "horizon",
              delta / time,
              delta / problem.gamma()));
    }
    return warnings;
  }
}
