package foreguard.simulation;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.Interventions;
import foreguard.internal.loop.Step;
import foreguard.internal.output.Numbers;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.PlantEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The figures of a simulation, without its steps. They do not change once the run has ended. */
public final class RunSummary {
  /** Java compiles the filter while it runs, so a quarter of the steps are not timed. */
  private static final int WARM_UP_DIVISOR = 4;

  private static final int MAX_WARM_UP = 10_000;

  private final boolean online;
  private final int warmUp;
  private final Map<FilterStatus, Integer> counts = new EnumMap<>(FilterStatus.class);
  private final Map<FilterStatus, Double> firstTimes = new EnumMap<>(FilterStatus.class);
  private final StepTimes times = new StepTimes();
  private final List<String> warnings;
  private int size;
  private double[] finalState = {};
  private double minClearance;
  private Interventions interventions = Interventions.NONE;
  private double minBarrier = Double.POSITIVE_INFINITY;
  private double firstNegative = Double.NaN;
  private Optional<PlantEstimate> estimate = Optional.empty();
  private double firstBeyondBounds = Double.NaN;
  private int recovering;
  private double lastRecovering;

  RunSummary(int steps, boolean online, List<String> known) {
    this.online = online;
    warmUp = Math.min(MAX_WARM_UP, steps / WARM_UP_DIVISOR);
    warnings = new ArrayList<>(known);
  }

  /** Returns the number of steps. */
  public int size() {
    return size;
  }

  /** Returns the state at the last step. */
  public double[] finalState() {
    return finalState.clone();
  }

  /** Returns the least clearance, between the steps too; NaN if it was ever undefined. */
  public double minClearance() {
    return minClearance;
  }

  /** Returns the least value of an active barrier, or +infinity if none was ever active. */
  public double minBarrier() {
    return minBarrier;
  }

  /** Returns the number of steps with a status. */
  public int count(FilterStatus status) {
    return counts.getOrDefault(status, 0);
  }

  /** Returns whether the clearance stayed at least 0. */
  public boolean isSafe() {
    return minClearance() >= 0;
  }

  /**
   * Returns the share of steps in which an input differs by over 2 % of its range from the
   * baseline, which is taken within the input bounds.
   */
  public double changedShare() {
    return interventions.changedShare();
  }

  /**
   * Returns the share of steps that jolt: the largest move of an input since the step before, as a
   * share of its range, exceeds the baseline's by over a quarter.
   */
  public double joltShare() {
    return interventions.joltShare();
  }

  /** Returns the share of steps in which the fallback acted. */
  public double fallbackShare() {
    return interventions.fallbackShare();
  }

  /**
   * Returns what the filter took the plant to be at the last step. It is empty if no filter
   * watched, or if the plant is the model and nothing is declared.
   */
  public Optional<PlantEstimate> estimate() {
    return estimate;
  }

  /** Returns the mean time of the filter's step after warming up; NaN if the run ended before. */
  public double meanStepSeconds() {
    return times.meanSeconds();
  }

  /** Returns the 99th percentile of the same times, to within 1 %. */
  public double p99StepSeconds() {
    return times.quantileSeconds(0.99);
  }

  /** Returns each breach of a shift's conditions, and each way in which the filter fell short. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** A negative barrier is no fault while a plan is held. */
  void add(Step step, boolean planHeld, Optional<PlantEstimate> seen) {
    size++;
    estimate = seen;
    if (Double.isNaN(firstBeyondBounds) && seen.filter(PlantEstimate::exceedsBounds).isPresent()) {
      firstBeyondBounds = step.time();
    }
    finalState = step.state();
    counts.merge(step.status(), 1, Integer::sum);
    firstTimes.putIfAbsent(step.status(), step.time());
    for (double barrier : step.barriers()) {
      minBarrier = barrier < minBarrier ? barrier : minBarrier;
      if (!planHeld && barrier < 0 && Double.isFinite(barrier) && Double.isNaN(firstNegative)) {
        firstNegative = step.time();
      }
    }
    // H < 0 is no matter to a baseline that passes, or to the fallback.
    boolean steersByH = !Arrays.equals(step.input(), step.baseline()) && !step.fallbackActs();
    if (online && steersByH && step.barriers()[0] < 0) {
      recovering++;
      lastRecovering = step.time();
    }
    if (step.index() >= warmUp) {
      times.add(step.nanos());
    }
  }

  /** The warnings of the steps follow those that were known before the run. */
  void finish(ClosedLoop.Outcome outcome, boolean plans, boolean senses) {
    minClearance = outcome.minClearance();
    interventions = outcome.interventions();
    if (outcome.diverged()) {
      warnings.add(
          "the dynamics gave NaN or overflowed after t = %s, so the run ends there"
              .formatted(Numbers.brief(outcome.last().time())));
    }
    if (senses && minClearance < 0) {
      warnings.add(CloudSensor.ONLY_POINTS);
    }
    if (!Double.isNaN(firstBeyondBounds)) {
      warnings.add(
          "the plant left its declared bounds, as the filter saw at t = %s: later statuses rest on"
                  .formatted(Numbers.brief(firstBeyondBounds))
              + " the errors seen; read the estimates, and widen the bounds");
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
              .formatted(recovering, size, Numbers.brief(lastRecovering)));
    }
    for (Map.Entry<FilterStatus, Double> first : firstTimes.entrySet()) {
      FilterStatus status = first.getKey();
      if (!status.isSafe()) {
        warnings.add(
            "%s at %s of %s steps, first at t = %s: %s"
                .formatted(
                    status.label(),
                    counts.get(status),
                    size,
                    Numbers.brief(first.getValue()),
                    cause(status, plans)));
      }
    }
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
      case STALE_CLOUD ->
          "a cloud was missing or older than its max_age, so the fallback acted; check the"
              + " sensor's rate and dropouts";
      default -> "a number was not finite; check the baseline and the shifts";
    };
  }
}
