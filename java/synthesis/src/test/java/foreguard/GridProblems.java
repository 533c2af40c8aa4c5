package foreguard;

import foreguard.runtime.BarrierTable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** Small problems for the tests of scheduling, symmetry and checkpoints. */
public final class GridProblems {
  /** A single integrator beside a disc, where H = |p| - 2. */
  public static final String DISC =
      """
      states:
        x: {min: -4, max: 4, points: 41}
        y: {min: -4, max: 4, points: 41}
      inputs:
        vx: {min: -2, max: 2}
        vy: {min: -2, max: 2}
      dynamics: {x: vx, y: vy}
      constraint: hypot(x, y) - 2
      terminal: {set: ["hypot(x, y) >= 4"], reach: end}
      horizon: 4
      steps: 8
      gamma: 0.2
      symmetries:
        - {y: -y, vy: -vy}
        - {x: -y, y: x, vx: -vy, vy: vx}
      """;

  /** A car that cannot stop, so that most values need a search. */
  public static final String CAR =
      """
      states:
        x: {min: -6, max: 6, points: 13}
        y: {min: -6, max: 6, points: 13}
        psi: {min: -pi, max: pi, points: 13, periodic: true}
      inputs:
        v: {min: 1, max: 2}
        omega: {min: -0.9, max: 0.9}
      dynamics: {x: v*cos(psi), y: v*sin(psi), psi: omega}
      constraint: hypot(x, y) - 3
      terminal: {set: ["hypot(x, y) >= 8"], reach: end}
      horizon: 8
      steps: 12
      substeps: 2
      gamma: 0.3
      symmetries:
        - {y: -y, psi: -psi, omega: -omega}
        - {x: -y, y: x, psi: psi + pi/2}
      """;

  private GridProblems() {}

  /** Returns {@link #DISC} with overrides of the form KEY=VALUE. */
  public static Problem disc(String... overrides) {
    return parse(DISC, overrides);
  }

  /** Returns {@link #CAR} with overrides of the form KEY=VALUE. */
  public static Problem car(String... overrides) {
    return parse(CAR, overrides);
  }

  /** Reads a problem with overrides of the form KEY=VALUE. */
  public static Problem parse(String text, String... overrides) {
    Map<String, String> changes = new LinkedHashMap<>();
    for (String override : overrides) {
      String[] parts = override.split("=", 2);
      changes.put(parts[0], parts[1]);
    }
    return Problem.parse(text, changes);
  }

  /** Returns the bits of each node's value, and its status. */
  public static long[] bits(BarrierTable table) {
    return LongStream.range(0, table.grid().size())
        .flatMap(
            node ->
                LongStream.of(
                    Double.doubleToRawLongBits(table.nodeValue(node)),
                    table.nodeStatus(node).code()))
        .toArray();
  }
}
