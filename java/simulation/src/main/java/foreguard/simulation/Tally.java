package foreguard.simulation;

import foreguard.internal.loop.Outcome;
import foreguard.internal.loop.Step;
import foreguard.internal.output.Numbers;
import foreguard.runtime.FilterStatus;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Sums up the steps of a run as they pass. */
final class Tally {
  /** Java compiles the filter while it runs, so a quarter of the steps are not timed. */
  private static final int WARM_UP_DIVISOR = 4;

  private static final int MAX_WARM_UP = 10_000;

  private final boolean online;
  private final int warmUp;
  private final Map<FilterStatus, Integer> counts = new EnumMap<>(FilterStatus.class);
  private final Map<FilterStatus, Double> firstTimes = new EnumMap<>(FilterStatus.class);
  private final StepTimes times = new StepTimes();
  private double minBarrier = Double.POSITIVE_INFINITY;
  private double firstNegative = Double.NaN;
  private int recovering;
  private double lastRecovering;

  Tally(int steps, boolean online) {
    this.online = online;
    warmUp = Math.min(MAX_WARM_UP, steps / WARM_UP_DIVISOR);
  }

  /** A negative barrier is no fault while a plan is held. */
  void add(Step step, boolean planHeld) {
    counts.merge(step.status(), 1, Integer::sum);
    firstTimes.putIfAbsent(step.status(), step.time());
    for (double barrier : step.barriers()) {
      minBarrier = barrier < minBarrier ? barrier : minBarrier;
      if (!planHeld && barrier < 0 && Double.isFinite(barrier) && Double.isNaN(firstNegative)) {
        firstNegative = step.time();
      }
    }
    if (online && step.barriers()[0] < 0) {
      recovering++;
      lastRecovering = step.time();
    }
    if (step.index() >= warmUp) {
      times.add(step.nanos());
    }
  }

  /** The warnings of the steps follow those that were known before the run. */
  RunSummary finish(Outcome outcome, List<String> known, boolean plans) {
    var warnings = new ArrayList<>(known);
    if (outcome.diverged()) {
      warnings.add(
          "the dynamics gave NaN or overflowed after t = %s, so the run ends there"
              .formatted(Numbers.brief(outcome.last().time())));
    }
    if (!Double.isNaN(firstNegative)) {
      warnings.add(
          "a barrier was negative, first at t = %s: no plan was held there, so nothing promises"
                  .formatted(Numbers.brief(firstNegative))
              + " that the constraint holds, during the run or after it");
    }
    if (recovering > 0) {
      warnings.add(
          "recovering from H < 0 at %s of %s steps, last at t = %s; a larger margin keeps more room"
              .formatted(recovering, outcome.last().index() + 1, Numbers.brief(lastRecovering)));
    }
    for (Map.Entry<FilterStatus, Double> first : firstTimes.entrySet()) {
      FilterStatus status = first.getKey();
      if (!status.isSafe()) {
        warnings.add(
            "%s at %s of %s steps, first at t = %s: %s"
                .formatted(
                    status.label(),
                    counts.get(status),
                    outcome.last().index() + 1,
                    Numbers.brief(first.getValue()),
                    cause(status, plans)));
      }
    }
    return new RunSummary(outcome, counts, minBarrier, times, warnings);
  }

  private static String cause(FilterStatus status, boolean plans) {
    String noPlan = plans ? "no plan was found, and " : "";
    return switch (status) {
      case INFEASIBLE ->
          plans
              ? "no plan was found that keeps the constraint; check the start, the obstacles'"
                  + " motion and how the plant differs"
              : "no input met the barrier condition; check the start and the margin";
      case OUTSIDE_TABLE -> noPlan + "the state was at or beyond the table's edge; widen the grid";
      case UNCERTIFIED -> noPlan + "the table has no value there; lengthen the horizon";
      default -> "a number was not finite; check the baseline and the shifts";
    };
  }
}
