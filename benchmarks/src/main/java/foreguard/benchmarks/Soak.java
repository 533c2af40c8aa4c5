package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.SolverProbe;
import foreguard.internal.solver.StopSignal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Prints resident memory as CSV over a long run of IPOPT solves. One solver lives through all of
 * them, and at each twentieth of the run another is opened, used and closed. Its arguments are a
 * problem file and the number of solves.
 */
public final class Soak {
  private static final int SAMPLES = 20;
  private static final int COLD_EVERY = 100;

  private Soak() {}

  /** Runs the soak. */
  public static void main(String[] args) throws IOException {
    Problem problem = Problem.load(Path.of(args[0]));
    long solves = Long.parseLong(args[1]);
    CompiledProblem compiled = CompiledProblem.of(problem.definition());
    var options = problem.definition().options();
    var walk = new GridWalk(problem.model().grid());
    long start = System.nanoTime();
    System.out.println("solves,seconds,resident_kb");
    try (SolverProbe probe = compiled.probe(options)) {
      boolean warm = false;
      for (long done = 1; done <= solves; done++) {
        double value = warm ? probe.warmSolve(walk.next()) : probe.coldSolve(walk.next());
        warm = Double.isFinite(value) && done % COLD_EVERY != 0;
        if (done % Math.max(1, solves / SAMPLES) == 0) {
          searchOnce(compiled, options, walk.next());
          long seconds = (System.nanoTime() - start) / 1_000_000_000;
          System.out.println(done + "," + seconds + "," + residentKilobytes());
        }
      }
    }
  }

  private static void searchOnce(CompiledProblem compiled, SolverOptions options, double[] state) {
    try (NodeSolver solver = compiled.open();
        var stop = new StopSignal()) {
      solver.solvePoints(state, null, options, stop);
    }
  }

  private static String residentKilobytes() throws IOException {
    return Files.readString(Path.of("/proc/self/status"))
        .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1");
  }
}
