package foreguard.benchmarks;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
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

/** A query of a table of three states, beside a trilinear lookup that checks nothing. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class QueryBenchmark {
  private static final int STATES = 4096;

  /** The problem file. */
  @Param("examples/bicycle-20.yaml")
  public String problem;

  private final double[][] states = new double[STATES][];
  private final double[] min = new double[3];
  private final double[] scale = new double[3];
  private BarrierTable table;
  private double[] values;
  private int rowLength;
  private int planeLength;
  private int next;

  /** Copies the values to a plain array, and checks that both ways agree. */
  @Setup
  public void setUp() {
    table = Tables.of(Path.of(problem));
    Grid grid = table.grid();
    values = new double[(int) grid.size()];
    Arrays.setAll(values, table::nodeValue);
    Arrays.setAll(min, i -> grid.axis(i).min());
    Arrays.setAll(scale, i -> 1 / grid.axis(i).spacing());
    planeLength = (int) grid.stride(0);
    rowLength = (int) grid.stride(1);
    var random = new Random(1);
    Arrays.setAll(states, i -> Tables.randomState(grid, random));
    for (double[] state : states) {
      if (Math.abs(lookUp(state) - table.value(state)) > 1e-9) {
        throw new IllegalStateException("the lookups differ at " + Arrays.toString(state));
      }
    }
  }

  /** The table's own query. */
  @Benchmark
  public double query() {
    return table.value(states[next++ & (STATES - 1)]);
  }

  /** The plain lookup. */
  @Benchmark
  public double plainLookup() {
    return lookUp(states[next++ & (STATES - 1)]);
  }

  private double lookUp(double[] state) {
    double x = (state[0] - min[0]) * scale[0];
    double y = (state[1] - min[1]) * scale[1];
    double z = (state[2] - min[2]) * scale[2];
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    int at = i * planeLength + j * rowLength + k;
    double near = inPlane(at, y - j, z - k);
    return near + (x - i) * (inPlane(at + planeLength, y - j, z - k) - near);
  }

  private double inPlane(int at, double y, double z) {
    double low = values[at] + z * (values[at + 1] - values[at]);
    double high =
        values[at + rowLength] + z * (values[at + rowLength + 1] - values[at + rowLength]);
    return low + y * (high - low);
  }
}
