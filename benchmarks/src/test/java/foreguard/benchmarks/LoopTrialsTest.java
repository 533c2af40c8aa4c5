package foreguard.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.benchmarks.LoopTrials.Trial;
import foreguard.benchmarks.ObstacleTrials.Encounter;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first seeds of {@link LoopTrials} and {@link ObstacleTrials}. */
class LoopTrialsTest {
  private static BarrierTable table(String example) {
    Path file = Path.of(System.getProperty("foreguard.root"), "examples", example + ".yaml");
    return Synthesis.of(Problem.load(file)).run().table();
  }

  @ParameterizedTest
  @CsvSource({"cart-pole, 0.02", "gate, 0.1", "generator, 0.1", "warehouse, 0.1"})
  void noRunThatStartsSafelyBreaksTheConstraint(String example, double period) {
    BarrierTable table = table(example);
    var starts = new LoopTrials(table, Problem.parse(table.problem()).horizon(), period);
    List<Trial> trials =
        IntStream.range(0, 20).parallel().mapToObj(s -> starts.run(s, starts::guard)).toList();

    assertThat(trials).noneMatch(Trial::isBroken);
    assertThat(trials).filteredOn(t -> t.high() && !t.accepted()).hasSizeLessThanOrEqualTo(1);
    assertThat(IntStream.range(0, 20).mapToObj(s -> starts.run(s, starts::noGuard)))
        .filteredOn(Trial::isBroken)
        .hasSizeGreaterThan(5);
  }

  @Test
  void theCarStaysInsideEveryRing() {
    assertThat(ObstacleTrials.run(4, table("scenarios/problems/dubins"), ObstacleTrials::ring))
        .allMatch(run -> run.clearance() >= 0);
  }

  /** Seed 5 is a walker whom the least correction would keep ahead of for ever. */
  @Test
  void theRobotGetsPastEveryWalker() {
    assertThat(ObstacleTrials.run(8, table("scenarios/problems/person"), ObstacleTrials::walker))
        .allMatch(run -> run.clearance() >= 0)
        .allMatch(Encounter::past);
  }
}
