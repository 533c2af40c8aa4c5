package foreguard.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.ExampleFiles;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Noise;
import foreguard.internal.loop.TruePlant;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlantDrawTest {
  private static final List<TruePlant> PLANTS = draw();

  private static List<TruePlant> draw() {
    LoopSpec spec = LoopSpec.of(ExampleFiles.load("uncertain/cart"));
    return IntStream.range(0, 60).mapToObj(run -> Trial.plant(spec, 0, run)).toList();
  }

  /** Reads the mass and the friction off v' = force/m - friction v. */
  private static List<Double> constants(TruePlant plant) {
    var f = new TapeFunction(plant.dynamics());
    return List.of(1 / f.apply(new double[] {0, 0, 1})[1], f.apply(new double[] {0, -1, 0})[1] + 0);
  }

  @Test
  void theConstantsReachEveryCornerAndTheInside() {
    List<List<Double>> drawn = PLANTS.stream().map(PlantDrawTest::constants).toList();
    var corners =
        List.of(List.of(0.8, 0.0), List.of(0.8, 0.2), List.of(1.25, 0.0), List.of(1.25, 0.2));
    assertThat(drawn)
        .containsAll(corners)
        .allMatch(c -> c.get(0) >= 0.8 && c.get(0) <= 1.25 && c.get(1) >= 0 && c.get(1) <= 0.2);
    assertThat(drawn.stream().filter(corners::contains).count()).isBetween(35L, 55L);
  }

  @Test
  void theDelayAndTheNoiseTakeEveryForm() {
    assertThat(PLANTS.stream().map(plant -> List.of(plant.delay().min(), plant.delay().max())))
        .contains(List.of(0.0, 0.0), List.of(0.1, 0.1), List.of(0.0, 0.1))
        .anyMatch(ends -> ends.get(0) > 0 && ends.get(1) < 0.1)
        .allMatch(ends -> ends.get(0) >= 0 && ends.get(1) <= 0.1);
    assertThat(PLANTS.stream().map(plant -> plant.delay().firstInput().get(0))).contains(-2.0, 2.0);
    assertThat(PLANTS.stream().map(plant -> plant.noise().kind())).contains(Noise.Kind.values());
    assertThat(PLANTS).allMatch(plant -> plant.noise().bounds().equals(List.of(0.02, 0.02)));
  }
}
