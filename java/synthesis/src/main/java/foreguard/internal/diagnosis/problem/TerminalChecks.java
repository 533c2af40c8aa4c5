package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.LostState;
import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.TerminalSamples;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The assumptions on F: h is at least delta there, and the system can keep it so forever. */
public record TerminalChecks(CheckContext context) {
  private static final int EDGE_STATES = 32;
  private static final int INNER_STATES = 8;
  private static final int MOST_LOOPS = 12;

  private static final String EXCLUDE =
      "Add relations to F that exclude such states, say on speed or heading. If a state runs out"
          + " whatever the input, no F can hold for ever.";

  /** How far a path may leave F and still stay in it, as a share of F's usual slack. */
  private static final double STAY_TOLERANCE = 0.01;

  public FindingBuilder level() {
    FindingBuilder finding = context.finding("terminal-set");
    if (context.lowestTerminalState.isEmpty()) {
      return finding
          .say("No state of F was found, on the grid or around it.")
          .failIf(true, "Make the relations of terminal.set agree, and give F some volume.");
    }
    double[] lowest = context.lowestTerminalState.get();
    double level = context.terminalSet.level(lowest);
    return finding
        .at(lowest)
        .figure("least_h", level)
        .figure("delta", context.delta)
        .say(
            context.problem.delta().isPresent()
                ? "The least h on F is %s, and delta is %s."
                : "The least h on F is %s, which stands in for delta.",
            level,
            context.delta)
        .failIf(level <= 0, "Move F away from the constraint's edge, so that h > 0 on all of it.")
        .failIf(
            TerminalSamples.isBelow(level, context.delta),
            "Lower delta to %s, or move F further from the constraint's edge.",
            level);
  }

  /** Also fails for whatever a synthesis would refuse. */
  public FindingBuilder invariance() {
    FindingBuilder sampled = sampledInvariance();
    Optional<LostState> lost =
        sampled.hasFailed() ? Optional.empty() : LostState.find(context.problem, context.barrier);
    return lost.isEmpty()
        ? sampled
        : context
            .finding("invariance")
            .at(lost.get().state())
            .figure("kept_h", lost.get().level())
            .say("From some states of F, no input keeps h above 0.")
            .failIf(true, EXCLUDE);
  }

  private FindingBuilder sampledInvariance() {
    FindingBuilder finding = context.finding("invariance");
    if (context.lowestTerminalState.isEmpty()) {
      return finding.unmeasured("F is empty", "Mend F first.");
    }
    List<double[]> states = new ArrayList<>(List.of(context.lowestTerminalState.get()));
    states.addAll(context.terminalSet.edge(EDGE_STATES));
    context.terminalSet.members().stream().limit(INNER_STATES).forEach(states::add);
    VariantSolver solver = context.solver(ProblemVariants.stay(context.problem, slackScales()));
    VariantSolver.Severity exit = (i, stay) -> -STAY_TOLERANCE - stay.value;
    List<Solution> stays = new ArrayList<>(solver.at(states, exit));
    List<double[]> far =
        new TerminalDrift(context)
            .ends(stays.stream().filter(stay -> stay.value >= -STAY_TOLERANCE).toList());
    stays.addAll(solver.at(far, exit));
    List<double[]> leaving =
        stays.stream().filter(stay -> stay.value < -STAY_TOLERANCE).map(s -> s.start).toList();
    finding.figure("samples", stays.size()).figure("leaving", leaving.size());
    if (leaving.isEmpty()) {
      finding.say("All %s sampled states of F can stay in it.", stays.size());
    } else {
      finding.say("%s of %s sampled states of F cannot stay in it.", leaving.size(), stays.size());
    }
    // Far from the grid, a state may stay in F while h falls below delta.
    List<double[]> doubtful = Stream.concat(leaving.stream(), far.stream()).toList();
    boolean settled = doubtful.isEmpty() || !canKeepClear(doubtful, finding);
    return settled || leaving.isEmpty() ? finding : comeBack(leaving, finding);
  }

  private boolean canKeepClear(List<double[]> leaving, FindingBuilder finding) {
    double floor = context.delta - context.noise();
    Solution worst =
        worst(context.solver(ProblemVariants.keepClear(context.problem)), leaving, floor);
    if (worst.value >= floor) {
      return true;
    }
    finding.at(worst.start).figure("kept_h", worst.value);
    if (worst.value <= 0) {
      finding.say("From some, no input keeps h above 0.").failIf(true, EXCLUDE);
    } else {
      finding
          .say("From some, h falls to %s, below delta = %s.", worst.value, context.delta)
          .failIf(
              context.problem.delta().isPresent(),
              "Lower delta to %s, or shrink F to leave room to turn or brake.",
              worst.value)
          .warn("Give a delta of at most %s, and check again.", worst.value);
    }
    return false;
  }

  private FindingBuilder comeBack(List<double[]> leaving, FindingBuilder finding) {
    ProblemDefinition problem = context.problem;
    if (!ProblemVariants.allowsClock(problem.model())) {
      return finding
          .say("Their return is not measured, as the model has no room for a clock.")
          .warn("Choose an F that the system can stay in.");
    }
    double floor = context.delta - context.noise();
    List<double[]> starts = leaving.subList(0, Math.min(leaving.size(), MOST_LOOPS));
    Solution worst =
        worst(
            context.solver(ProblemVariants.comeBack(problem)),
            ProblemVariants.withClock(starts),
            floor);
    boolean returns = worst.value >= floor;
    return finding
        .at(Arrays.copyOf(worst.start, context.grid.dimension()))
        .figure("kept_h", worst.value)
        .say(
            returns
                ? "They keep h >= delta and come back."
                : "They can keep h >= delta, but not all come back to F that way in two horizons.")
        .warnIf(
            !returns,
            "States with H >= 0 are safe, but H may be no barrier once F is passed. Choose an F"
                + " that the system can stay in or circle back to.")
        .warnIf(
            problem.reachesAtEnd(),
            "With reach: end, H is conservative and may have dents. Set terminal.reach to any, or"
                + " choose an F that the system can stay in.");
  }

  private static Solution worst(VariantSolver solver, List<double[]> states, double floor) {
    return solver.at(states, (i, solution) -> floor - solution.value).stream()
        .min(Comparator.comparingDouble(solution -> solution.value))
        .orElseThrow();
  }

  /** Returns each relation's mean slack over F, which puts all of them in one unit. */
  private double[] slackScales() {

    double[] scales = new double[context.problem.terminalSet().size()];
    Arrays.setAll(
        scales,
        i ->
            context.terminalSet.members().stream()
                .mapToDouble(state -> context.terminalSlacks().values(state)[i])
                .filter(slack -> slack > 1e-9 && Double.isFinite(slack))
                .average()
                .orElse(1));
    return scales;
  }
}
