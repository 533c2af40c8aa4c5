package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.model.PathTracer;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.testing.Fixtures;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Features of f that lie between the samples of an RK4 step. The answers are closed forms. */
class NarrowDynamicsTest {
  /** A drone flies along a wall at y = 0, and PUSH moves it towards that. */
  private static final String WALL =
      """
      states: {x: {min: 0, max: 20, points: 11}, y: {min: -1, max: 4, points: 6}}
      inputs: {vx: {min: 2, max: 3}, vy: {min: -0.2, max: 0.2}}
      dynamics: {x: vx, y: "vy - PUSH"}
      constraint: y
      terminal: {set: [y >= 1, x >= 6]}
      horizon: 12
      steps: 24
      gamma: 0.02
      delta: 1
      """;

  private static final String JET = "10*exp(-((x - 5)/0.05)^2)";

  /** Each has the area 1 in Z, to within its tails. */
  private static final String[] BUMPS = {
    "exp(-Z^2)/sqrt(pi)",
    "max(0, 1 - abs(Z))",
    "0.75*max(0, 1 - Z^2)",
    "(tanh(3*(Z + 0.5)) - tanh(3*(Z - 0.5)))/2",
    "sigmoid(9*(Z + 0.5)) - sigmoid(9*(Z - 0.5))",
    "(8/(3*pi))/(1 + Z^2)^3",
    "peak(Z)"
  };

  @Property(tries = 70, seed = "1")
  void aBumpOfAnyWidthMovesTheStateByItsArea(
      @ForAll @IntRange(max = 6) int shape,
      @ForAll @DoubleRange(min = 1, max = 4) double decades,
      @ForAll @DoubleRange(min = 9, max = 11) double centre) {
    double width = 10 * Math.pow(10, -decades);
    String z = String.format(Locale.ROOT, "((x - %s)/%.9f)", centre, width);
    String push = String.format(Locale.ROOT, "(%s)/%.9f", BUMPS[shape].replace("Z", z), width);
    String text = WALL.replace("PUSH", push) + "lookups: {peak: {x: [-1, 0, 1], y: [0, 1, 0]}}";
    var f = new TapeDynamics(ModelCompiler.dynamics(Problem.parse(text).definition().model()));
    var tracer = new PathTracer(new RungeKutta(f, 2), new double[] {20, 5}, PathTracer.TOLERANCE);

    double[] state = {0, 1};
    double charged = 0;
    tracer.begin(0, 10, 0.125);
    while (tracer.hasNext()) {
      assertThat(tracer.next(state, new double[] {2, 0})).isTrue();
      charged += tracer.segment.error[1];
    }
    assertThat(state[1]).isCloseTo(0.5, within(charged + 1e-5));
    assertThat(charged).isLessThan(2e-3);
  }

  @Test
  void aJetRefusesTheStartsThatItDooms() {
    // The table is too hopeful, so only the plans can know. At best the jet costs 0.295 m.
    String text =
        WALL.replace("PUSH", JET)
            .replace("horizon: 12", "horizon: 4")
            .replace("steps: 24", "steps: 8");
    BarrierTable table = Fixtures.table(text, state -> state[1]);
    assertThat(isSafeBeforeTheJet(SafetyFilter.builder(table), table, 0.22)).isFalse();
    assertThat(isSafeBeforeTheJet(SafetyFilter.builder(table), table, 0.5)).isTrue();

    Dynamics f = table.newDynamics();
    Dynamics unbounded = (x, u, rate) -> f.evaluate(x.clone(), u, rate);
    var own = SafetyFilter.builder(table).dynamics(unbounded);
    assertThat(isSafeBeforeTheJet(own, table, 0.22)).isFalse();
  }

  private static boolean isSafeBeforeTheJet(
      SafetyFilter.Builder builder, BarrierTable table, double y) {
    SafetyFilter filter = builder.period(0.1).build();
    filter.add(table);
    return filter.step(0, new double[] {4.6, y}, new double[] {3, 0}, new double[2]).isSafe();
  }

  @Test
  void theOnlineFilterClimbsBeforeAJet() {
    try (var filter =
        OnlineFilter.builder(Problem.parse(WALL.replace("PUSH", JET))).period(0.1).build()) {
      double[] state = {3, 0.19};
      double[] input = new double[2];
      for (int k = 0; k < 18; k++) {
        assertThat(filter.step(0.1 * k, state, new double[] {3, -0.2}, input).isSafe()).isTrue();
        for (int i = 0; i < 1000; i++) {
          double z = (state[0] + 5e-5 * input[0] - 5) / 0.05;
          state[0] += 1e-4 * input[0];
          state[1] += 1e-4 * (input[1] - 10 * Math.exp(-z * z));
          assertThat(state[1] >= 0).isTrue();
        }
      }
      assertThat(state[0]).isGreaterThan(6);
    }
  }

  @Test
  void aBrakeThatIsMadeFasterStillStopsClear() {
    String brake =
        """
        parameters: {k: 1}
        states: {x: {min: 0, max: 10}, v: {min: -3, max: 3}, b: {min: -1, max: 1}}
        inputs: {u: {min: -1, max: 1}}
        dynamics: {x: v, v: b, b: k*(u - b)}
        constraint: x
        terminal: {set: [x >= 0.5, v >= 0], reach: end}
        horizon: 5
        steps: 25
        gamma: 0.05
        delta: 0.5
        """;
    try (var filter = OnlineFilter.builder(Problem.parse(brake)).build()) {
      filter.set("k", 60);
      double[] s = {8, -2, 0};
      double[] u = new double[1];
      for (int k = 0; k < 300; k++) {
        assertThat(filter.step(0.02 * k, s, new double[] {-1}, u).isSafe()).isTrue();
        double lag = (s[2] - u[0]) / 60;
        double faded = 1 - Math.exp(-60 * 0.02);
        s[0] += 0.02 * (s[1] + lag + 0.01 * u[0]) - lag * faded / 60;
        s[1] += 0.02 * u[0] + lag * faded;
        s[2] -= 60 * lag * faded;
        assertThat(s[0]).isNotNegative();
      }
      assertThat(s[0]).isLessThan(2);
      assertThat(s[1]).isCloseTo(0, within(0.5));
    }
  }
}
