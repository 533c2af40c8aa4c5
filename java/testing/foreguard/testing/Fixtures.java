package foreguard.testing;

import foreguard.Problem;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.TableBuilder;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;

/** Small problems and tables that need no solver. */
public final class Fixtures {
  /** A point that moves freely round a disc of radius 2. Its barrier is |p| - 2. */
  public static final String DISC =
      """
      name: disc
      constants: {r: 2}
      states:
        x: {min: -6, max: 6, points: 25}
        y: {min: -4, max: 4, points: 17}
      inputs:
        vx: {min: -2, max: 2}
        vy: {min: -2, max: 2}
      dynamics: {x: vx, y: vy}
      constraint: hypot(x, y) - r
      terminal:
        set:
          - hypot(x, y) >= r + 1
        reach: end
      horizon: 4
      steps: 8
      gamma: 0.2
      delta: 1
      """;

  /** A point that can stop at once, beside a disc of radius 2. */
  public static final String POINT =
      """
      states: {x: {min: -5, max: 5, points: 21}, y: {min: -5, max: 5, points: 21}}
      inputs: {vx: {min: -2, max: 2}, vy: {min: -2, max: 2}}
      dynamics: {x: vx, y: vy}
      constraint: hypot(x, y) - 2
      terminal: {set: ["hypot(x, y) >= 4"], reach: end}
      horizon: 10
      steps: 20
      gamma: 0.1
      delta: 2
      """;

  /** A vehicle on a grid whose axes all differ in length. */
  public static final String VEHICLE =
      """
      name: véhicule
      states:
        x: {min: -6, max: 6, points: 7}
        y: {min: -4, max: 4, points: 5}
        ψ: {min: -pi, max: pi, points: 9, periodic: true}
      inputs:
        omega: {min: -1, max: 1}
      dynamics: {x: cos(ψ), y: sin(ψ), ψ: omega}
      constraint: hypot(x, y) - 2
      terminal:
        set:
          - hypot(x, y) >= 5
      horizon: 8
      steps: 10
      gamma: 0.1
      """;

  private Fixtures() {}

  /** Returns a path in the checkout's examples folder. */
  public static Path example(String name) {
    return Path.of(System.getProperty("foreguard.root"), "examples", name);
  }

  /** Fills a problem's grid from a formula. Where that is not finite, the node is unreachable. */
  public static BarrierTable table(String problemText, ToDoubleFunction<double[]> formula) {
    return table(problemText, formula, NodeStatus.OPTIMAL);
  }

  private static BarrierTable table(
      String problemText, ToDoubleFunction<double[]> formula, NodeStatus status) {
    Problem problem = Problem.parse(problemText);
    Grid grid = problem.model().grid();
    var builder = new TableBuilder(grid);
    for (long node = 0; node < grid.size(); node++) {
      double value = formula.applyAsDouble(grid.state(node));
      if (Double.isFinite(value)) {
        builder.set(node, value, status);
      } else {
        builder.set(node, Double.NEGATIVE_INFINITY, NodeStatus.UNREACHABLE);
      }
    }
    return ModelCompiler.build(builder, problem.text(), problem.definition());
  }

  /** Returns the exact table of {@link #DISC}. */
  public static BarrierTable discTable() {
    return table(DISC, state -> Math.hypot(state[0], state[1]) - 2);
  }

  /** Returns imported values for {@link #DISC}, with none at the first nodes. */
  public static BarrierTable importedDiscTable() {
    return table(
        DISC,
        state -> state[0] == -6 ? Double.NaN : Math.hypot(state[0], state[1]) - 2,
        NodeStatus.IMPORTED);
  }

  /**
   * Returns a table of {@link #VEHICLE} that no swap of axes leaves alike, with a gap at (6, 4).
   */
  public static BarrierTable vehicleTable() {
    return table(
        VEHICLE,
        state ->
            state[0] == 6 && state[1] == 4
                ? Double.NaN
                : Math.hypot(state[0] - 0.3, state[1] + 0.1) - 3 + Math.sin(state[2] + 1) / 3);
  }
}
