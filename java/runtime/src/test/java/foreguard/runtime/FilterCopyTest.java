package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DUBINS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Copies share one immutable filter, and nothing that changes. */
class FilterCopyTest {
  private static SafetyFilter.Builder builder() {
    return SafetyFilter.builder(DUBINS).slope(0.7).weights(1, 3).inputConstraint(u -> 1.9 - u[0]);
  }

  private static double[] endOfRun(SafetyFilter filter, int robot) {
    filter.add(DUBINS).at("x", 0).at("y", 0.3 * robot);
    var loop =
        new ClosedLoop(filter, DUBINS.newDynamics(), -10, 0.1, 0)
            .run(8, s -> new double[] {2, -Math.sin(s[2])});
    assertThat(loop.leastClearance).isBetween(0.0, 2.0);
    return loop.state;
  }

  @Test
  void copiesOnManyThreadsEachStepAsAFilterOfTheirOwnWould() {
    SafetyFilter original = builder().build();
    endOfRun(original, 9);
    var runs =
        IntStream.range(0, 4)
            .mapToObj(
                robot ->
                    CompletableFuture.supplyAsync(
                        () -> endOfRun(original.copy(), robot), task -> new Thread(task).start()))
            .toList();
    for (int robot = 0; robot < runs.size(); robot++) {
      assertThat(runs.get(robot).join()).isEqualTo(endOfRun(builder().build(), robot));
    }
  }

  @Test
  void laterCallsOfTheBuilderChangeNoCopy() {
    SafetyFilter.Builder builder = builder();
    SafetyFilter original = builder.build();
    builder.inputConstraint(u -> 1.2 - u[0]).weights(9, 1).dynamics((x, u, rate) -> {});
    assertThat(endOfRun(original.copy(), 0)).isEqualTo(endOfRun(builder().build(), 0));
  }
}
