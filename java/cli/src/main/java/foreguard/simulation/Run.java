package foreguard.simulation;

import foreguard.internal.disk.OutputFile;
import foreguard.internal.output.CsvWriter;
import foreguard.internal.output.Numbers;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The immutable record of a simulation: a step for each control period, and one for the final time.
 * Arrays are copies, in the order of the problem's states, its inputs or the scenario's obstacles.
 */
public final class Run {
  private final Scenario scenario;
  private final BarrierTable table;
  private final List<Sample> samples;
  private final double minClearance;
  private final List<String> warnings;

  Run(
      Scenario scenario,
      BarrierTable table,
      List<Sample> samples,
      double minClearance,
      List<String> warnings) {
    this.scenario = scenario;
    this.table = table;
    this.samples = samples;
    this.minClearance = minClearance;
    this.warnings = warnings;
  }

  /** Returns the scenario that was run. */
  public Scenario scenario() {
    return scenario;
  }

  /** Returns the table that the barriers came from. */
  public BarrierTable table() {
    return table;
  }

  /** Returns the number of steps. */
  public int size() {
    return samples.size();
  }

  /** Returns a step's time. */
  public double time(int step) {
    return samples.get(step).time;
  }

  /** Returns the state at a step. Periodic states are not wrapped. */
  public double[] state(int step) {
    return samples.get(step).state.clone();
  }

  /** Returns the input that the baseline asked for. */
  public double[] baseline(int step) {
    return samples.get(step).baseline.clone();
  }

  /** Returns the input that was applied until the next step. */
  public double[] input(int step) {
    return samples.get(step).input.clone();
  }

  /** Returns each obstacle's barrier: NaN if it is inactive, -infinity where H has no value. */
  public double[] barriers(int step) {
    return samples.get(step).barriers.clone();
  }

  /** Returns the least h(x - at) + lambda(t) at a step, over all obstacles, active or not. */
  public double clearance(int step) {
    return samples.get(step).clearance;
  }

  /** Returns what the filter did at a step. */
  public FilterStatus status(int step) {
    return samples.get(step).status;
  }

  /** Returns the least clearance, at the steps and RK4's substeps; NaN if any was undefined. */
  public double minClearance() {
    return minClearance;
  }

  /** Returns the least value of an active barrier, or +infinity if none was ever active. */
  public double minBarrier() {
    return samples.stream()
        .flatMapToDouble(sample -> Arrays.stream(sample.barriers))
        .filter(value -> !Double.isNaN(value))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the number of steps with a status. */
  public int count(FilterStatus status) {
    return (int) samples.stream().filter(sample -> sample.status == status).count();
  }

  /** Returns whether the clearance stayed at least 0. */
  public boolean isSafe() {
    return minClearance >= 0;
  }

  /** Returns each breach of a shift's conditions, and each way in which the filter fell short. */
  public List<String> warnings() {
    var all = new ArrayList<>(warnings);
    samples.stream()
        .filter(sample -> Arrays.stream(sample.barriers).anyMatch(b -> b < 0 && Double.isFinite(b)))
        .findFirst()
        .map(
            first ->
                "a barrier was negative, first at t = %s: from such a state, no filter can promise"
                        .formatted(Numbers.brief(first.time))
                    + " that the constraint holds, during the run or after it")
        .ifPresent(all::add);
    for (FilterStatus status : FilterStatus.values()) {
      samples.stream()
          .filter(sample -> sample.status == status && !status.isSafe())
          .findFirst()
          .map(this::shortfall)
          .ifPresent(all::add);
    }
    return List.copyOf(all);
  }

  /**
   * Writes a row a step: {@code t}, the states, {@code baseline_NAME} and {@code NAME} for each
   * input, {@code barrier_0} and so on, {@code clearance} and {@code status}.
   */
  public void saveCsv(Path file) throws IOException {
    OutputFile.writeText(
        file,
        out -> {
          var csv = new CsvWriter(out).text("t").texts(table.grid().names());
          table.inputNames().forEach(name -> csv.text("baseline_" + name));
          csv.texts(table.inputNames());
          for (int i = 0; i < scenario.obstacles().size(); i++) {
            csv.text("barrier_" + i);
          }
          csv.text("clearance").text("status").endRow();
          for (Sample sample : samples) {
            csv.numbers(sample.time).numbers(sample.state);
            csv.numbers(sample.baseline).numbers(sample.input).numbers(sample.barriers);
            csv.numbers(sample.clearance).text(sample.status.label()).endRow();
          }
        });
  }

  private String shortfall(Sample first) {
    String cause =
        switch (first.status) {
          case INFEASIBLE -> "no input met the barrier condition; check the start and the margin";
          case OUTSIDE_TABLE -> "the state was at or beyond the table's edge; widen the grid";
          case UNCERTIFIED -> "the table has no value there; lengthen the horizon";
          default -> "a number was not finite; check the baseline and the shifts";
        };
    return "%s at %s of %s steps, first at t = %s: %s"
        .formatted(
            first.status.label(), count(first.status), size(), Numbers.brief(first.time), cause);
  }
}
