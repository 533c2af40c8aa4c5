package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Prints resident memory as CSV over a long run of IPOPT solves. One solver lives through all of
 * them, and at each twentieth of the run another is opened, used and closed. Its arguments are a
 * problem file and the number of solves.
 */
public final class Soak {
  private static final int SAMPLES = 20;

  private Soak() {}

  /** Solves at random states, with a tolerance of 0 so that IPOPT runs at each. */
  public static void main(String[] args) throws IOException {
    Problem problem = Problem.load(Path.of(args[0]), Map.of("tolerance", "0", "effort", "0.1"));
    long solves = Long.parseLong(args[1]);
    CompiledProblem compiled = CompiledProblem.of(problem.definition());
    SolverOptions options = problem.definition().options();
    var random = new Random(5);
    Supplier<double[]> states = () -> Tables.randomState(problem.model().grid(), random);
    long start = System.nanoTime();
    System.out.println("solves,seconds,resident_kb");
    try (NodeSolver kept = new NodeSolver(compiled);
        var stop = new StopSignal()) {
      long done = 0;
      for (int sample = 1; sample <= SAMPLES; sample++) {
        while (done < solves * sample / SAMPLES) {
          done += kept.solvePoints(states.get(), null, options, stop).summary().ipoptSolves();
        }
        try (NodeSolver other = new NodeSolver(compiled)) {
          other.solvePoints(states.get(), null, options, stop);
        }
        long seconds = (System.nanoTime() - start) / 1_000_000_000;
        System.out.println(done + "," + seconds + "," + residentKilobytes());
      }
    }
  }

  private static String residentKilobytes() throws IOException {
    return Files.readString(Path.of("/proc/self/status"))
        .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1");
  }
}
