package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.SolverProbe;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One IPOPT solve and its parts, with no search around them. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
public class SolverBenchmark {
  @Param("examples/bicycle-20.yaml")
  public String problem;

  @Param("30")
  public String steps;

  /** With {@code mumps}, {@link #kktSolve} has nothing to time. */
  @Param("riccati")
  public String linearSolver;

  private SolverProbe probe;
  private GridWalk walk;

  /** Leaves the probe at a solution, where the derivatives and the KKT system are taken. */
  @Setup
  public void open() {
    Problem loaded =
        Problem.load(Path.of(problem), Map.of("steps", steps, "linear_solver", linearSolver));
    probe = CompiledProblem.of(loaded.definition()).probe(loaded.definition().options());
    walk = new GridWalk(loaded.model().grid());
    probe.coldSolve(walk.next());
  }

  /** Frees the solver. */
  @TearDown
  public void close() {
    probe.close();
  }

  /** From a constant input. */
  @Benchmark
  public double coldSolve() {
    return probe.coldSolve(walk.next());
  }

  /** From the primal-dual solution at a neighbouring node, or cold again if that fails. */
  @Benchmark
  public double warmSolve() {
    double[] state = walk.next();
    double value = probe.warmSolve(state);
    return Double.isFinite(value) ? value : probe.coldSolve(state);
  }

  /** The Jacobian and the Hessian over all steps. */
  @Benchmark
  public void derivatives() {
    probe.derivatives();
  }

  /** One Riccati factorisation and solve. */
  @Benchmark
  public void kktSolve() {
    probe.kktSolve();
  }
}
