package foreguard.benchmarks;

import static foreguard.benchmarks.FilterSetup.PERIOD;

import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.nio.file.Path;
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
import org.openjdk.jmh.annotations.Warmup;

/** The steps of a recorded closed loop, in which a bicycle aims at one obstacle after another. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class LoopBenchmark {
  private static final int STEPS = 8192;
  private static final int STEPS_PER_TARGET = 512;

  /** As in {@link FilterBenchmark#obstacles}. */
  @Param({"3", "100"})
  public int obstacles;

  private final double[][] states = new double[STEPS][];
  private final double[][] baselines = new double[STEPS][];
  private final double[] input = new double[2];
  private SafetyFilter filter;
  private int next;

  /** Records the run. */
  @Setup
  public void setUp() {
    var table = Tables.of(Path.of("examples/bicycle-20.yaml"));
    double[][] centres = FilterBenchmark.centres(obstacles);
    filter = new FilterSetup(table, 1, 0.1, 4).filter(SafetyFilter.builder(table), centres);
    Dynamics dynamics = table.newDynamics();
    double[] state = {-18, 0, 0};
    for (int k = 0; k < STEPS; k++) {
      double[] target = centres[(k / STEPS_PER_TARGET * 7 + 45) % centres.length];
      double bearing = Math.atan2(target[1] - state[1], target[0] - state[0]) - state[2];
      states[k] = state;
      baselines[k] = new double[] {2, Math.IEEEremainder(bearing, 2 * Math.PI)};
      step();
      state = FilterSetup.advance(dynamics, state, input, PERIOD);
    }
  }

  /** One step of the filter. */
  @Benchmark
  public FilterStatus step() {
    int k = next++ & (STEPS - 1);
    return filter.step(k * PERIOD, states[k], baselines[k], input);
  }
}
