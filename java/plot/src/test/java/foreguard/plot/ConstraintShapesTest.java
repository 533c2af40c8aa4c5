package foreguard.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.runtime.BarrierTable;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import foreguard.testing.Fixtures;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConstraintShapesTest {
  @TempDir Path folder;

  private String svg(Figure figure) throws IOException {
    figure.save(folder.resolve("figure.svg"));
    return Files.readString(folder.resolve("figure.svg"));
  }

  @Test
  void shapesStandWhereTheStateAndTheScenarioPutThem() throws IOException {
    Problem cart = Problem.load(Fixtures.example("world/cart.yaml"));
    Fixtures.table(cart.text(), s -> Math.hypot(s[0], s[1]) - 2).save(folder.resolve("t.npz"));
    String text =
        """
        table: t.npz
        start: {x: 0, y: 0, psi: 0, v: 0}
        duration: 0.1
        period: 0.05
        baseline: {a: 0, w: 0}
        obstacles: [{at: {x: 5, y: 1}, turn: pi/2}]
        """;
    Run run = Simulation.of(Scenario.parse(text, folder)).runUnfiltered();
    var plane = new RunPlane(run);

    Rectangle2D robot = plane.shapes.robotAt(new double[] {2, 3, Math.PI / 2, 0}).getBounds2D();
    assertThat(new double[] {robot.getX(), robot.getY(), robot.getWidth(), robot.getHeight()})
        .containsExactly(new double[] {1.7, 2.5, 0.6, 1}, within(1e-9));
    Shape wedge =
        plane
            .toWorld(run.scenario().obstacles().get(0))
            .createTransformedShape(plane.shapes.obstacleAt(new double[4]));
    assertThat(wedge.contains(5, 2.3)).isTrue();
    assertThat(wedge.contains(5, -0.1)).isFalse();
    assertThat(ConstraintShapes.of(cart, "x", "v").obstacle()).isEmpty();
  }

  @Test
  void aFenceIsABandRoundItsOutside() {
    String field = "gap(disc(x, y, 0.2), outside(polygon(0, 0, 0, 0, 0, 3, 0, 3, 3, 2, 1, 0, 3)))";
    Problem cart =
        Problem.load(
            Fixtures.example("world/cart.yaml"), Map.of("let.room", field, "symmetries", "null"));
    Shape fence = ConstraintShapes.of(cart, "x", "y").obstacleAt(new double[4]);
    assertThat(fence.contains(1, 1)).isFalse();
    assertThat(fence.contains(1, -0.02)).isTrue();
  }

  @Test
  void aReducedTableIsDrawnInTheFullStates() throws IOException {
    var coarse = Map.of("states.x.points", "5", "states.psi.points", "5");
    String text = Problem.load(Fixtures.example("world/bicycle-reduced.yaml"), coarse).text();
    BarrierTable table = Fixtures.table(text, z -> z[0] - 6);
    TablePlot plot = TablePlot.of(table);
    assertThat(svg(plot.heatMap())).contains("Barrier H at psi = 0");
    assertThat(svg(plot.slice("y", -7).statusMap())).contains("at y = ");
  }
}
