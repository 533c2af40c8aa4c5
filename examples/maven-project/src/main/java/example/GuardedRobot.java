package example;

import static foreguard.Expr.cos;
import static foreguard.Expr.hypot;
import static foreguard.Expr.sin;

import foreguard.Model;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import java.util.Locale;

/** Synthesizes a barrier for a robot that cannot stop, then drives it straight at the obstacle. */
public final class GuardedRobot {
  private static final double RADIUS = 3;
  private static final double PERIOD = 0.02;

  private GuardedRobot() {}

  /** Prints how close the robot came, and where it ended. */
  public static void main(String[] args) {
    BarrierTable table = Synthesis.of(problem()).run().table();
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).margin(0.2).build();
    filter.add(table);

    double[] state = {-8, 0, 0};
    double[] input = new double[2];
    double clearance = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 3000 && state[0] < 7; step++) {
      double[] eastwards = {2, -state[2]};
      filter.step(step * PERIOD, state, eastwards, input);
      state[0] += PERIOD * input[0] * Math.cos(state[2]);
      state[1] += PERIOD * input[0] * Math.sin(state[2]);
      state[2] += PERIOD * input[1];
      clearance = Math.min(clearance, Math.hypot(state[0], state[1]) - RADIUS);
    }
    System.out.printf(Locale.ROOT, "least clearance %.2f, final x %.1f%n", clearance, state[0]);
  }

  private static Problem problem() {
    var model = Model.builder();
    var x = model.state("x", Axis.of(-9, 9, 37));
    var y = model.state("y", Axis.of(-9, 9, 37));
    var psi = model.state("psi", Axis.angle(25));
    var v = model.input("v", 1, 2);
    var omega = model.input("omega", -0.9, 0.9);
    model.rate(x, v.times(cos(psi))).rate(y, v.times(sin(psi))).rate(psi, omega);

    return Problem.of(model.build())
        .constraint(hypot(x, y).minus(RADIUS))
        .terminalSet(hypot(x, y).atLeast(RADIUS + 7))
        .horizon(9, 30)
        .gamma(0.3)
        .build();
  }
}
