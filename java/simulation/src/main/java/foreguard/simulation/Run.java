package foreguard.simulation;

import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.Step;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.PlantEstimate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The immutable record of a simulation: a step for each control period, and one for the final time.
 * Arrays are copies, in the order of the problem's states, its inputs or the scenario's obstacles.
 */
public final class Run {
  private final Scenario scenario;
  private final Optional<BarrierTable> table;
  private final List<Step> steps;

  /** One for each step, or none at all. */
  private final List<PlantEstimate> estimates;

  private final KeptPlans plans;
  private final KeptClouds clouds;
  private final RunSummary summary;

  Run(
      Scenario scenario,
      Optional<BarrierTable> table,
      List<Step> steps,
      List<PlantEstimate> estimates,
      KeptPlans plans,
      KeptClouds clouds,
      RunSummary summary) {
    this.scenario = scenario;
    this.table = table;
    this.steps = steps;
    this.estimates = estimates;
    this.plans = plans;
    this.clouds = clouds;
    this.summary = summary;
  }

  /** Returns the scenario that was run. */
  public Scenario scenario() {
    return scenario;
  }

  /**
   * Returns the table that the barriers came from.
   *
   * @throws InvalidInputException if the scenario {@linkplain Scenario#isOnline is online}
   */
  public BarrierTable table() {
    return table.orElseThrow(
        () -> new InvalidInputException("an online run has no table; use its scenario's problem"));
  }

  /** Returns the number of steps. */
  public int size() {
    return steps.size();
  }

  /** Returns a step's time. */
  public double time(int step) {
    return steps.get(step).time();
  }

  /** Returns the true state at a step. Periodic states are not wrapped. */
  public double[] state(int step) {
    return steps.get(step).state().clone();
  }

  /** Returns the input that the baseline asked for. */
  public double[] baseline(int step) {
    return steps.get(step).baseline().clone();
  }

  /** Returns the input that was sent, which acts for a period after the plant's delay. */
  public double[] input(int step) {
    return steps.get(step).input().clone();
  }

  /** Returns each obstacle's barrier: NaN if it is inactive, -infinity where H has no value. */
  public double[] barriers(int step) {
    return steps.get(step).barriers().clone();
  }

  /** Returns the least h(x - at) + lambda(t) at a step, over all obstacles, active or not. */
  public double clearance(int step) {
    return steps.get(step).clearance();
  }

  /** Returns what the filter did at a step. */
  public FilterStatus status(int step) {
    return steps.get(step).status();
  }

  /**
   * Returns whether the {@linkplain foreguard.runtime.SafetyFilter#fallbackActs fallback acted} at
   * a step.
   */
  public boolean fallbackActs(int step) {
    return steps.get(step).fallbackActs();
  }

  /**
   * Returns states along the plan that the filter held at a step, in order of time, or none if it
   * held no plan. A long run keeps 1,000 plans, and gives that of a step shortly before.
   */
  public double[][] plan(int step) {
    return status(step).isSafe() ? plans.near(step) : new double[0][];
  }

  /**
   * Returns x, y and z of the newest points that a cloud's sensor had sent by a step, even if they
   * were stale. A long run keeps 1,000 readings, and gives those of a step shortly before.
   *
   * @throws InvalidInputException if the problem has no such cloud
   */
  public double[][] points(String cloud, int step) {
    List<String> names = scenario.spec.sensors().stream().map(CloudSensor::cloud).toList();
    if (!names.contains(cloud)) {
      throw new InvalidInputException(
          "the problem uses no cloud '%s'; use one of %s".formatted(cloud, names));
    }
    return clouds.near(cloud, Objects.checkIndex(step, size()));
  }

  /**
   * Returns the filter's estimate after a step, if the run {@linkplain RunSummary#estimate has
   * any}.
   */
  public Optional<PlantEstimate> estimate(int step) {
    return estimates.isEmpty() ? Optional.empty() : Optional.of(estimates.get(step));
  }

  /** Returns the figures of the whole run, with the time that the filter's steps took. */
  public RunSummary summary() {
    return summary;
  }

  /** Returns the least clearance, between the steps too; NaN if it was ever undefined. */
  public double minClearance() {
    return summary.minClearance();
  }

  /** Returns the least value of an active barrier, or +infinity if none was ever active. */
  public double minBarrier() {
    return summary.minBarrier();
  }

  /** Returns the number of steps with a status. */
  public int count(FilterStatus status) {
    return summary.count(status);
  }

  /** Returns whether the clearance stayed at least 0. */
  public boolean isSafe() {
    return summary.isSafe();
  }

  /** Returns each breach of a shift's conditions, and each way in which the filter fell short. */
  public List<String> warnings() {
    return summary.warnings();
  }

  /**
   * Writes a row a step: {@code t}, the states, {@code baseline_NAME} and {@code NAME} for each
   * input, {@code barrier_0} and so on, {@code clearance}, {@code status} and {@code
   * fallback_acts}, which is 1 or 0. Any estimates follow. Where a state or an input has one of
   * these names, the added column ends in an underscore.
   */
  public void saveCsv(Path file) throws IOException {
    RunCsv.write(
        file,
        scenario,
        !estimates.isEmpty(),
        row -> {
          steps.forEach(step -> row.accept(step, estimate(step.index())));
          return summary;
        });
  }
}
