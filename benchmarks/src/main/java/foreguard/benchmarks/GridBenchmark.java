package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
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
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A whole table on one thread of a warm JVM. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@State(Scope.Thread)
public class GridBenchmark {
  @Param("examples/bicycle-20.yaml")
  public String problem;

  /** From the file to the table in memory, with the problem's symmetries. */
  @Benchmark
  public SynthesisResult wholeGrid() {
    return Synthesis.of(Problem.load(Path.of(problem))).threads(1).run();
  }
}
