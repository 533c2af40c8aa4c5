package foreguard.simulation;

import foreguard.internal.loop.Outcome;
import foreguard.runtime.FilterStatus;
import java.util.List;
import java.util.Map;

/** The immutable figures of a simulation, without its steps. */
public final class RunSummary {
  private final Outcome outcome;
  private final Map<FilterStatus, Integer> counts;
  private final double minBarrier;
  private final double meanStepSeconds;
  private final double p99StepSeconds;
  private final List<String> warnings;

  RunSummary(
      Outcome outcome,
      Map<FilterStatus, Integer> counts,
      double minBarrier,
      StepTimes times,
      List<String> warnings) {
    this.outcome = outcome;
    this.counts = Map.copyOf(counts);
    this.minBarrier = minBarrier;
    meanStepSeconds = times.meanSeconds();
    p99StepSeconds = times.quantileSeconds(0.99);
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the number of steps. */
  public int size() {
    return outcome.last().index() + 1;
  }

  /** Returns the state at the last step. */
  public double[] finalState() {
    return outcome.last().state().clone();
  }

  /** Returns the least clearance, between the steps too; NaN if it was ever undefined. */
  public double minClearance() {
    return outcome.minClearance();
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

  /** Returns the mean time of the filter's step after warming up; NaN if the run ended before. */
  public double meanStepSeconds() {
    return meanStepSeconds;
  }

  /** Returns the 99th percentile of the same times, to within 1 %. */
  public double p99StepSeconds() {
    return p99StepSeconds;
  }

  /** Returns each breach of a shift's conditions, and each way in which the filter fell short. */
  public List<String> warnings() {
    return warnings;
  }
}
