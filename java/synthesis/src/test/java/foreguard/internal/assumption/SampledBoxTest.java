package foreguard.internal.assumption;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Model;
import foreguard.Problem;
import foreguard.check.Check;
import foreguard.check.Report;
import foreguard.check.Verdict;
import foreguard.internal.diagnosis.SampleGrid;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SampledBoxTest {
  private static final String WALL =
      """
      parameters: {pace: 0.5}
      states: {x: {min: -1, max: 4}}
      inputs: {v: {min: -1, max: 1}}
      dynamics: {x: v}
      constraint: x - pace*t
      terminal: {set: [x - pace*t >= 1], reach: end}
      horizon: 16
      steps: 8
      gamma: 0.05
      delta: 1
      """;

  @Test
  void aWallThatCanBeOutrunPassesAndAFasterOneFails() {
    Report slow = Check.of(Problem.parse(WALL, Map.of("pace", "0.2"))).run();
    assertThat(slow.verdict()).as(slow.toString()).isEqualTo(Verdict.PASS);
    Report fast = Check.of(Problem.parse(WALL, Map.of("pace", "1.5"))).run();
    assertThat(fast.finding("invariance").verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void aBoxOfManyStatesKeepsSeveralPointsOnEach() {
    Model.Builder model = Model.builder();
    var input = model.input("u", -1, 1);
    for (int i = 0; i < 14; i++) {
      model.rate(model.state("x" + i, -1, 1), input);
    }
    assertThat(SampleGrid.of(model.build().definition()).axis(13).points()).isEqualTo(4);
  }
}
