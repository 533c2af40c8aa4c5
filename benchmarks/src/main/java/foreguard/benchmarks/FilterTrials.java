package foreguard.benchmarks;

import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;

/** Measures how near the paper's filter comes to the best input on one problem, and prints CSV. */
public final class FilterTrials {
  private FilterTrials() {}

  /** Takes a problem file, the slope, the margin, a number of states, and one or more shifts. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 5) {
      throw new IllegalArgumentException(
          "usage: FilterTrials PROBLEM SLOPE MARGIN STATES SHIFT...");
    }
    BarrierTable table = Tables.of(Path.of(arguments[0]));
    double slope = Double.parseDouble(arguments[1]);
    double margin = Double.parseDouble(arguments[2]);
    int states = Integer.parseInt(arguments[3]);
    System.out.println("shift,states,feasible,missed,wrong,over_one_per_cent,worst_cost_ratio");
    for (int i = 4; i < arguments.length; i++) {
      var setup = new FilterSetup(table, slope, margin, Double.parseDouble(arguments[i]));
      DenseSearch.Result search = DenseSearch.run(setup, states);
      System.out.printf(
          "%s,%s,%s,%s,%s,%s,%s%n",
          setup.shift(),
          search.states(),
          search.feasible(),
          search.missed(),
          search.wrong(),
          search.overOnePerCent(),
          search.worstRatio());
    }
  }
}
