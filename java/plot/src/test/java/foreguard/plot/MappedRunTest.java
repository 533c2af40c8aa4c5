package foreguard.plot;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.internal.chart.Style;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import foreguard.testing.Fixtures;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappedRunTest {
  @TempDir Path folder;

  /** The racks stand from x = 2 to 6, and leave y from 2.5 to 3.5. */
  @Test
  void aRobotKeepsItsSpeedInAnAisleAndThePictureShowsTheRacks() throws IOException {
    var simulation = Simulation.of(Scenario.load(Fixtures.example("world/aisle-run.yaml")));
    Run run = simulation.run();
    assertThat(run.summary().joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    assertThat(run.state(run.size() - 1)[0]).isGreaterThan(6);
    double inAisle = 0;
    for (int step = 0; step < run.size(); step++) {
      double[] state = run.state(step);
      if (state[0] > 2 && state[0] < 6) {
        assertThat(state[1]).isBetween(2.8, 3.2);
        inAisle += 0.05;
      }
    }
    assertThat(4 / inAisle)
        .as("the mean speed, where the baseline asks for 1")
        .isBetween(0.8, 1.05);
    Path file = folder.resolve("run.png");
    RunPlot.of(run, simulation.runUnfiltered()).overview().save(file);
    BufferedImage image = ImageIO.read(file.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    assertThat(Arrays.stream(pixels).filter(rgb -> rgb == 0xFF4A5560).count())
        .isBetween(pixels.length / 50L, pixels.length / 6L);
  }

  @Test
  void thePictureOfASensedRunShowsItsWorldItsPointsAndItsPlans() throws IOException {
    Path example = Fixtures.example("mobile/laser-run.yaml");
    String text = Files.readString(example).replace("duration: 16", "duration: 2");
    var simulation =
        Simulation.of(Scenario.parse(text, example.getParent(), Map.of("terminal", "none")));
    Path file = folder.resolve("sensed.png");
    RunPlot.of(simulation.run(), simulation.runUnfiltered()).path().save(file);
    BufferedImage image = ImageIO.read(file.toFile());
    int belowLegend = image.getHeight() / 5;
    int[] pixels =
        image.getRGB(
            0,
            belowLegend,
            image.getWidth(),
            image.getHeight() - belowLegend,
            null,
            0,
            image.getWidth());
    assertThat(Arrays.stream(pixels).distinct())
        .contains(0xFF4A5560, Style.ORANGE.getRGB(), Style.GREEN.getRGB());
  }

  @Test
  void aMapIsDrawnOnlyInItsOwnPlaneAndPlace() {
    Map.of(
            "room(x + 0.3*cos(psi), 0.3*sin(psi) + y)", true,
            "room(y, x)", false,
            "room(x - 2, y)", false,
            "room(1000*x, 1000*y)", false)
        .forEach(
            (gap, drawn) -> {
              var problem =
                  Problem.load(Fixtures.example("world/rover.yaml"), Map.of("let.gap", gap));
              assertThat(!ConstraintShapes.of(problem, "x", "y").maps().isEmpty())
                  .as(gap)
                  .isEqualTo(drawn);
            });
  }
}
