package foreguard.check;

import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Measures tau, the longest of the least times to reach F, against the horizon. */
final class HorizonCheck {
  /** The lengths, in horizons, of the searches from states that miss F in one. */
  private static final int LONG = 4;

  private static final int LONGEST = 16;
  private static final int MOST_LONGEST_SEARCHES = 2;

  private static final int MOST_WITH_WITNESS = 48;
  private static final int MOST_WITHOUT_WITNESS = 8;
  private static final int TABLE_DRAWS = 100_000;
  private static final int TABLE_NODES = 2;

  private final Survey survey;
  private final Largest tau = new Largest(0);
  private List<double[]> unreached = List.of();
  private int late;

  private HorizonCheck(Survey survey) {
    this.survey = survey;
  }

  static Finding run(Survey survey, @Nullable BarrierTable table) {
    if (!Questions.allowsClock(survey.problem.model())) {
      return survey
          .draft("horizon")
          .say("Not measured, as the model has no room for a clock.")
          .warnIf(true, "Look for unreachable nodes under coverage.")
          .done();
    }
    var check = new HorizonCheck(survey);
    List<double[]> stranded = new ArrayList<>();
    survey.solutions.stream()
        .filter(solution -> !solution.exists())
        .limit(MOST_WITHOUT_WITNESS)
        .forEach(solution -> stranded.add(solution.start));
    if (table != null) {
      stranded.addAll(nodesWithoutValue(table));
    }
    if (stranded.isEmpty()) {
      stranded.addAll(check.searchForSlowest());
    } else {
      check.search(check.reachingStates(), 1);
    }
    check.searchBeyondHorizon(stranded);
    return check.finding();
  }

  /** Measures tau over the grid, and returns the states met on the way that have no witness. */
  private List<double[]> searchForSlowest() {
    List<double[]> missed = new ArrayList<>();
    for (Solution journey : SlowestNode.search(survey)) {
      double[] state = Arrays.copyOf(journey.start, survey.grid.dimension());
      if (journey.exists()) {
        tau.offer(duration(journey), state);
      } else {
        missed.add(state);
      }
    }
    return survey.barrier.at(missed, (i, solution) -> solution.exists() ? 0 : 1).stream()
        .filter(solution -> !solution.exists())
        .limit(MOST_WITHOUT_WITNESS)
        .map(solution -> solution.start)
        .toList();
  }

  private double duration(Solution journey) {
    return -journey.value / Questions.HORIZON_SCORE * survey.problem.horizon();
  }

  /** Returns sampled states that need some time to reach F, but no more than the horizon. */
  private List<double[]> reachingStates() {
    TapeFunction slacks =
        Tapes.slacks(survey.problem.model().states(), survey.problem.terminalSet());
    return survey.witnesses().stream()
        .map(witness -> witness.start)
        .filter(state -> slacks.least(state) < 0)
        .limit(MOST_WITH_WITNESS)
        .toList();
  }

  private void searchBeyondHorizon(List<double[]> stranded) {
    unreached = search(stranded, LONG);
    int probes = Math.min(unreached.size(), MOST_LONGEST_SEARCHES);
    List<double[]> missed = search(unreached.subList(0, probes), LONGEST);
    if (missed.size() < probes) {
      missed.addAll(search(unreached.subList(probes, unreached.size()), LONGEST));
      unreached = missed;
    }
  }

  /** Measures the least times within some horizons, and returns the states that have none. */
  private List<double[]> search(List<double[]> states, int horizons) {
    Solves solves = survey.solver(Questions.minimumTime(survey.problem, horizons));
    Solves.Doubt lateness =
        (i, journey) -> journey.exists() ? -journey.value - Questions.HORIZON_SCORE : 0;
    List<Solution> journeys = solves.at(Questions.withClock(states), lateness);
    List<double[]> missed = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      Solution journey = journeys.get(i);
      if (journey.exists()) {
        tau.offer(duration(journey), states.get(i));
        late += lateness.of(i, journey) > 1e-9 ? 1 : 0;
      } else {
        missed.add(states.get(i));
      }
    }
    return missed;
  }

  private Finding finding() {
    double horizon = survey.problem.horizon();
    Draft draft =
        survey
            .draft("horizon")
            .at(late > 0 || unreached.isEmpty() ? tau.state() : unreached.get(0))
            .figure("tau", tau.value())
            .figure("horizon", horizon)
            .figure("late", late)
            .figure("unreachable", unreached.size())
            .say("The longest least time to F is tau = %s, and T is %s.", tau.value(), horizon);
    if (!unreached.isEmpty()) {
      draft.say("%s sampled states do not reach F in %s horizons.", unreached.size(), LONG);
    }
    // Beside a region that never reaches F, the least time grows without bound: no T covers it.

    return draft
        .failIf(
            late > unreached.size(),
            "Raise horizon to at least %s, with steps in proportion, or bring F closer.",
            1.1 * tau.value())
        .failIf(
            survey.witnesses().isEmpty(),
            "No sampled state reaches F. Check the dynamics, the input bounds and terminal.set.")
        .warnIf(
            !unreached.isEmpty(),
            "Such states get no value and count as unsafe, which is right if they are lost. If"
                + " not, enlarge F or the input bounds.")
        .done();
  }

  private static List<double[]> nodesWithoutValue(BarrierTable table) {
    long size = table.grid().size();
    return LongStream.concat(
            new SplittableRandom(3).longs(TABLE_DRAWS, 0, size), LongStream.range(0, size))
        .filter(node -> !table.nodeStatus(node).hasValue())
        .distinct()
        .limit(TABLE_NODES)
        .mapToObj(table.grid()::state)
        .toList();
  }
}
