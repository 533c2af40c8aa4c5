package foreguard.check;

import foreguard.internal.check.TerminalSet;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The assumptions on F: h is at least delta there, and the system can keep it so forever. */
final class TerminalChecks {
  private static final int EDGE_STATES = 32;
  private static final int INNER_STATES = 8;
  private static final int MOST_LOOPS = 12;

  /** How far a path may leave F and still stay in it, as a share of F's usual slack. */
  private static final double STAY_TOLERANCE = 0.01;

  private TerminalChecks() {}

  static Finding level(Survey survey) {
    Draft draft = survey.draft("terminal-set");
    if (survey.lowestTerminalState.isEmpty()) {
      return draft
          .say("No state of F was found, on the grid or around it.")
          .failIf(true, "Make the relations of terminal.set agree, and give F some volume.")
          .done();
    }
    double[] lowest = survey.lowestTerminalState.get();
    double level = survey.terminalSet.level(lowest);
    return draft
        .at(lowest)
        .figure("least_h", level)
        .figure("delta", survey.delta)
        .say(
            survey.problem.delta().isPresent()
                ? "The least h on F is %s, and delta is %s."
                : "The least h on F is %s, which stands in for delta.",
            level,
            survey.delta)
        .failIf(level <= 0, "Move F away from the constraint's edge, so that h > 0 on all of it.")
        .failIf(
            TerminalSet.isBelow(level, survey.delta),
            "Lower delta to %s, or move F further from the constraint's edge.",
            level)
        .done();
  }

  static Finding invariance(Survey survey) {
    Draft draft = survey.draft("invariance");
    if (survey.lowestTerminalState.isEmpty()) {
      return draft.say("Not measured, as F is empty.").warnIf(true, "Mend F first.").done();
    }
    List<double[]> states = new ArrayList<>(List.of(survey.lowestTerminalState.get()));
    states.addAll(survey.terminalSet.edge(EDGE_STATES));
    survey.terminalSet.members().stream().limit(INNER_STATES).forEach(states::add);
    Solves solves = survey.solver(Questions.stay(survey.problem, slackScales(survey)));
    Solves.Doubt exit = (i, stay) -> -STAY_TOLERANCE - stay.value;
    List<Solution> stays = new ArrayList<>(solves.at(states, exit));
    List<double[]> far =
        Drift.ends(survey, stays.stream().filter(stay -> stay.value >= -STAY_TOLERANCE).toList());
    stays.addAll(solves.at(far, exit));
    List<double[]> leaving =
        stays.stream().filter(stay -> stay.value < -STAY_TOLERANCE).map(s -> s.start).toList();
    draft.figure("samples", stays.size()).figure("leaving", leaving.size());
    if (leaving.isEmpty()) {
      draft.say("All %s sampled states of F can stay in it.", stays.size());
    } else {
      draft.say("%s of %s sampled states of F cannot stay in it.", leaving.size(), stays.size());
    }
    // Far from the grid, a state may stay in F while h falls below delta.
    List<double[]> doubtful = Stream.concat(leaving.stream(), far.stream()).toList();
    boolean settled = doubtful.isEmpty() || !canKeepClear(survey, doubtful, draft);
    return settled || leaving.isEmpty() ? draft.done() : comeBack(survey, leaving, draft);
  }

  private static boolean canKeepClear(Survey survey, List<double[]> leaving, Draft draft) {
    double floor = survey.delta - survey.noise();
    Solution worst =
        worst(survey.solver(Questions.keepClear(survey.problem)), leaving, floor).orElseThrow();
    if (worst.value >= floor) {
      return true;
    }
    draft.at(worst.start).figure("kept_h", worst.value);
    if (worst.value <= 0) {
      draft
          .say("From some, no input keeps h above 0.")
          .failIf(
              true,
              "Add relations to F that exclude such states, say on speed or heading. If a state runs out whatever the input, no F can hold for ever.");
    } else {
      draft
          .say("From some, h falls to %s, below delta = %s.", worst.value, survey.delta)
          .failIf(
              survey.problem.delta().isPresent(),
              "Lower delta to %s, or shrink F to leave room to turn or brake.",
              worst.value)
          .warnIf(true, "Give a delta of at most %s, and check again.", worst.value);
    }
    return false;
  }

  private static Finding comeBack(Survey survey, List<double[]> leaving, Draft draft) {
    ProblemDefinition problem = survey.problem;
    if (!Questions.allowsClock(problem.model())) {
      return draft
          .say("Their return is not measured, as the model has no room for a clock.")
          .warnIf(true, "Choose an F that the system can stay in.")
          .done();
    }
    double floor = survey.delta - survey.noise();
    List<double[]> starts = leaving.subList(0, Math.min(leaving.size(), MOST_LOOPS));
    Solution worst =
        worst(survey.solver(Questions.comeBack(problem)), Questions.withClock(starts), floor)
            .orElseThrow();
    boolean returns = worst.value >= floor;
    return draft
        .at(Arrays.copyOf(worst.start, survey.grid.dimension()))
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
                + " choose an F that the system can stay in.")
        .done();
  }

  private static Optional<Solution> worst(Solves solves, List<double[]> states, double floor) {
    return solves.at(states, (i, solution) -> floor - solution.value).stream()
        .min(Comparator.comparingDouble(solution -> solution.value));
  }

  /** Returns each relation's mean slack over F, which puts all of them in one unit. */
  private static double[] slackScales(Survey survey) {
    TapeFunction slacks =
        Tapes.slacks(survey.problem.model().states(), survey.problem.terminalSet());
    double[] scales = new double[survey.problem.terminalSet().size()];
    Arrays.setAll(
        scales,
        i ->
            survey.terminalSet.members().stream()
                .mapToDouble(state -> slacks.values(state)[i])
                .filter(slack -> slack > 1e-9 && Double.isFinite(slack))
                .average()
                .orElse(1));
    return scales;
  }
}
