package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One compiled simulation of a witness, handed over from Java: the least that a node can cost. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class FloorBenchmark {
  private static final int COUNT = 256;

  /** The problem file. */
  @Param({"examples/bicycle-20.yaml", "examples/tug.yaml"})
  public String problem;

  private NodeSolver solver;
  private double[] states;
  private double[] inputs;

  /** Draws states of the grid, and inputs within their bounds. */
  @Setup
  public void open() {
    Problem loaded = Problem.load(Path.of(problem));
    var model = loaded.model();
    var random = new Random(1);
    int width = model.inputs().size();
    solver = new NodeSolver(CompiledProblem.of(loaded.definition()));
    states =
        IntStream.range(0, COUNT)
            .boxed()
            .flatMapToDouble(i -> DoubleStream.of(Tables.randomState(model.grid(), random)))
            .toArray();
    inputs =
        IntStream.range(0, COUNT * loaded.steps() * width)
            .mapToDouble(
                i ->
                    random.nextDouble(
                        model.definition().inputMin(i % width),
                        model.definition().inputMax(i % width)))
            .toArray();
  }

  /** Frees the solver. */
  @TearDown
  public void close() {
    solver.close();
  }

  /** Simulates them all. */
  @Benchmark
  @OperationsPerInvocation(COUNT)
  public double[] simulate() {
    return solver.simulate(states, inputs);
  }
}
