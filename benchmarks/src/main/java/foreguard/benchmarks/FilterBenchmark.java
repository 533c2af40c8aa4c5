package foreguard.benchmarks;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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
import org.openjdk.jmh.annotations.Warmup;

/**
 * Steps of a filter among obstacles, at unrelated random states and baselines that have one
 * outcome.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class FilterBenchmark {
  private static final int COUNT = 4096;
  private static final double[][] CENTRES = {{-6, 3}, {0, -5}, {6, 3}};

  /** The problem file. */
  @Param("examples/bicycle-20.yaml")
  public String problem;

  /** The outcome of every step. */
  @Param({"UNCHANGED", "CORRECTED", "INFEASIBLE"})
  public FilterStatus outcome;

  /** With 4, each of the table's two inputs is the mean of a pair. */
  @Param({"2", "4"})
  public int inputs;

  /** Whether the filter holds plans, or is the paper's alone. */
  @Param({"false", "true"})
  public boolean plans;

  /** 3, which are all active, or the square of a number, which stand in rows. */
  @Param("3")
  public int obstacles;

  private final List<double[]> states = new ArrayList<>();
  private final List<double[]> baselines = new ArrayList<>();
  private SafetyFilter filter;
  private double[] input;
  private int next;

  /** Draws the cases. */
  @Setup
  public void setUp() {
    var table = Tables.of(Path.of(problem));
    var builder = inputs == 2 ? SafetyFilter.builder(table) : withPairedInputs(table);
    filter = new FilterSetup(table, 1, 0.1, 4).filter(builder.plans(plans), centres(obstacles));
    input = new double[inputs];
    var random = new Random(1);
    while (states.size() < COUNT) {
      double[] state = Tables.randomState(table.grid(), random);
      double[] baseline = new double[inputs];
      Arrays.setAll(baseline, i -> random.nextDouble(table.inputMin(i % 2), table.inputMax(i % 2)));
      if (filter.step(0, state, baseline, input) == outcome
          && filter.barriers().stream().filter(barrier -> barrier.isActive()).count() >= 3) {
        states.add(state);
        baselines.add(baseline);
      }
    }
  }

  static double[][] centres(int obstacles) {
    int side = (int) Math.sqrt(obstacles);
    double reach = 4.5 * (side - 1);
    return obstacles == CENTRES.length
        ? CENTRES
        : FilterSetup.lattice(new double[] {-reach, -reach}, new double[] {reach, reach}, side);
  }

  private static SafetyFilter.Builder withPairedInputs(BarrierTable table) {
    Dynamics dynamics = table.newDynamics();
    double[] means = new double[2];
    return SafetyFilter.builder(table)
        .inputBounds(
            IntStream.range(0, 4).mapToDouble(i -> table.inputMin(i % 2)).toArray(),
            IntStream.range(0, 4).mapToDouble(i -> table.inputMax(i % 2)).toArray())
        .dynamics(
            (state, pairs, rate) -> {
              means[0] = (pairs[0] + pairs[2]) / 2;
              means[1] = (pairs[1] + pairs[3]) / 2;
              dynamics.evaluate(state, means, rate);
            });
  }

  /** One step of the filter. */
  @Benchmark
  public FilterStatus step() {
    int k = next++ & (COUNT - 1);
    return filter.step(0, states.get(k), baselines.get(k), input);
  }
}
