package foreguard.benchmarks;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Prints the resident memory over a million online steps. A point mass keeps heading for a disc
 * that moves through a parameter, and the filter searches anew every 20,000 steps.
 */
public final class OnlineSoak {
  private static final int STEPS = 1_000_000;
  private static final int PER_ROW = 100_000;
  private static final int PER_SEARCH = 20_000;
  private static final double PERIOD = 0.05;
  private static final String PROBLEM =
      """
      parameters: {at: 0}
      states: {x: {min: -5, max: 5}, y: {min: -5, max: 5}}
      inputs: {u: {min: -1, max: 1}, w: {min: -1, max: 1}}
      dynamics: {x: u, y: w}
      constraint: hypot(x - at, y) - 1
      terminal: {set: ["hypot(x - at, y) >= 2"], reach: end}
      horizon: 2
      steps: 8
      substeps: 1
      gamma: 0.2
      """;

  private OnlineSoak() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws IOException {
    double[] state = {-3, 0};
    double[] input = new double[2];
    int unsafe = 0;
    System.out.println("steps,unsafe,resident_kb");
    try (var filter = OnlineFilter.builder(Problem.parse(PROBLEM)).period(PERIOD).build()) {
      for (int k = 1; k <= STEPS; k++) {
        double time = k * PERIOD;
        input[0] = 3 * Math.sin(0.3 * time) - state[0];
        input[1] = -state[1];
        FilterStatus status =
            filter.set("at", Math.sin(0.05 * time)).step(time, state, input, input);
        unsafe += status.isSafe() ? 0 : 1;
        state[0] += PERIOD * input[0];
        state[1] += PERIOD * input[1];
        if (k % PER_SEARCH == 0) {
          filter.reset();
        }
        if (k % PER_ROW == 0) {
          String memory = Files.readString(Path.of("/proc/self/status"));
          System.out.println(
              k + "," + unsafe + "," + memory.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
        }
      }
    }
  }
}
