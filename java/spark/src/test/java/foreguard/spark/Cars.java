package foreguard.spark;

import foreguard.Problem;
import java.util.Map;

/** The problem that the Spark tests solve. */
final class Cars {
  static final String TEXT =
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
      gamma: 0.3
      symmetries:
        - {y: -y, psi: -psi, omega: -omega}
      """;

  private Cars() {}

  static Problem withPoints(int points) {
    String count = String.valueOf(points);
    return Problem.parse(TEXT, Map.of("states.x.points", count, "states.y.points", count));
  }
}
