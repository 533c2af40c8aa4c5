package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import foreguard.check.Check;
import foreguard.check.Verdict;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.robust.BellmanResidual;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.storage.LocalOverstatement;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobustLoopTest {
  private static final Problem CART = Problem.load(Fixtures.example("robust/cart.yaml"));
  private static final BarrierTable ROBUST = Synthesis.of(CART).run().table();
  private static final BarrierTable PLAIN = Synthesis.of(CART.withoutDisturbances()).run().table();

  /** The worst case is a constant drift and push towards the wall, so it has a closed form. */
  @Test
  void aSafeStepCanStillStopInTheWorstCase() {
    double period = 0.2;
    SafetyFilter filter = SafetyFilter.builder(ROBUST).period(period).margin(0).slope(50).build();
    filter.add(ROBUST);
    var random = new Random(4);
    double[] input = new double[1];
    int safe = 0;
    for (int i = 0; i < 300; i++) {
      double v = -2 * random.nextDouble();
      double x = Math.pow(0.3 - v, 2) / 1.2 + random.nextDouble(-0.5, 1.5);
      if (filter.step(0, new double[] {x, v}, new double[] {-1}, input).isSafe()) {
        double a = input[0] - 0.4;
        double next = x + (v - 0.3) * period + a * period * period / 2;
        assertThat(next).isGreaterThanOrEqualTo(Math.pow(0.3 - v - a * period, 2) / 1.2);
        safe++;
      }
    }
    assertThat(safe).isBetween(100, 250);
  }

  /** A robot must be at rest before a walker reaches it: x >= 15 t + v t / 2, for t = v / 30. */
  private static final String WALKER =
      """
      states: {x: {min: -10, max: 30, points: 17}, v: {min: -10, max: 12, points: 10}}
      inputs: {a: {min: -30, max: 30}}
      disturbances: {walk: {min: -15, max: 15}}
      dynamics: {x: "walk - max(v, 0)", v: a}
      constraint: max(x, -v)
      terminal: {set: [v <= -8], reach: end}
      horizon: 2
      steps: 20
      gamma: 1
      delta: 8
      """;

  @Test
  void whatInterpolationOverstatesIsAllowedForWithoutAMargin(@TempDir Path folder)
      throws IOException {
    Synthesis.of(Problem.parse(WALKER)).run().table().save(folder.resolve("walker.npz"));
    BarrierTable table = BarrierTable.load(folder.resolve("walker.npz"));
    SafetyFilter filter = SafetyFilter.builder(table).period(0.001).margin(0).slope(50).build();
    filter.add(table);
    double highestLost = 0;
    double lowestAccepted = Double.POSITIVE_INFINITY;
    var random = new Random(2);
    for (int i = 0; i < 400; i++) {
      double[] state = {6 * random.nextDouble() - 3, 4 * random.nextDouble() - 2};
      double value = table.value(state);
      if (state[1] > 0 && state[0] < state[1] / 2 + state[1] * state[1] / 60) {
        highestLost = Math.max(highestLost, value);
      }
      if (value < 1 && filter.step(0, state, new double[] {-30}, new double[1]).isSafe()) {
        lowestAccepted = Math.min(lowestAccepted, value);
      }
    }
    assertThat(highestLost).isGreaterThan(0.05);
    assertThat(lowestAccepted).isBetween(highestLost, 1.0);

    // Where the table is right, as for a robot at rest, far less is held back than at its worst.
    RobustErrors errors = GridTable.dataOf(table).robustErrors();
    assertThat(errors.remaining()).isLessThan(errors.overstatement() / 2);
    assertThat(SafetyFilter.builder(table).build().slope()).isGreaterThan(1);

    // A table that was measured only as a whole is guarded by its worst everywhere.
    var whole = new RobustErrors(errors.overstatement(), errors.sway(), LocalOverstatement.NONE);
    BarrierTable older = new GridTable(GridTable.dataOf(table).with(whole));
    SafetyFilter cautious = SafetyFilter.builder(older).build();
    assertThat(cautious.margin() / cautious.slope()).isGreaterThan(errors.overstatement());
    assertThatThrownBy(() -> SafetyFilter.builder(table).build().add(older))
        .hasMessageContaining("may overstate");
  }

  /** The strongest winds blow past the post. The worst blows at it, and leaves 0.2 to get away. */
  private static final Problem POST =
      Problem.parse(
          """
          states: {x: {min: -4, max: 4, points: 41}, y: {min: -2, max: 2, points: 21}}
          inputs: {vy: {min: -1, max: 1}}
          disturbances: {wind: {min: -0.8, max: 0.8}}
          dynamics: {x: 1, y: vy + wind}
          constraint: hypot(x, y) - 0.4
          terminal: {set: [x >= 2]}
          horizon: 8
          steps: 20
          gamma: 0
          delta: 1.5
          """);

  @Test
  void aDisturbanceBetweenItsBoundsMayBeTheWorst() {
    BarrierTable table = Synthesis.of(POST).run().table();
    for (double x = -4; x < -0.5; x += 0.2) {
      assertThat(table.value(x, 0)).isCloseTo(-x * 0.2 / Math.hypot(1, 0.2) - 0.4, within(0.02));
    }

    SafetyFilter filter = SafetyFilter.builder(table).period(0.1).build();
    filter.add(table);
    double[] state = {-3.9, 0};
    double[] input = new double[1];
    for (int step = 0; step < 50; step++) {
      filter.step(0.1 * step, state, new double[1], input);
      double wind = Math.max(-0.8, Math.min(0.8, -input[0] - state[1] / 0.1));
      state[0] += 0.1;
      state[1] += 0.1 * (input[0] + wind);
      assertThat(Math.hypot(state[0], state[1])).isGreaterThan(0.4);
    }
  }

  /** A current carries a raft across the middle of a river, where the worst gust changes sides. */
  @Test
  void eachKnotUnderOneInputMeetsItsOwnWorstCase() {
    Problem river =
        Problem.parse(
            """
            states: {x: {min: -6, max: 6, points: 25}}
            inputs: {u: {min: -2, max: 2}}
            disturbances: {gust: {min: -0.2, max: 0.2}}
            dynamics: {x: u + 0.8 + gust}
            constraint: 5 - abs(x)
            terminal: {set: [abs(x) <= 0.5], reach: end}
            horizon: 4
            steps: 20
            gamma: 0.01
            delta: 4.5
            """);
    BarrierTable table = Synthesis.of(river).run().table();
    SafetyFilter filter = SafetyFilter.builder(table).build();
    filter.add(table);
    double[] u = new double[1];
    double[] from = new double[1];
    double[] to = new double[1];
    assertThat(filter.step(0, new double[] {-0.9}, new double[1], u).isSafe()).isTrue();

    HeldPlan plan = filter.plan();
    int[] knots = new int[2];
    for (int k = 1; k + 1 < plan.size(); k++) {
      plan.state(k, from);
      plan.state(k + 1, to);
      plan.input(k, u);
      double held = plan.time(k + 1) - plan.time(k);
      double calm = from[0] + (u[0] + 0.8) * held;
      assertThat(Math.abs(to[0] - calm)).isCloseTo(0.2 * held, within(1e-9));
      assertThat(table.value(to)).isLessThanOrEqualTo(table.value(2 * calm - to[0]) + 1e-9);
      knots[to[0] < calm ? 0 : 1]++;
    }
    assertThat(Math.min(knots[0], knots[1])).isGreaterThan(2);
  }

  /** The person is faster, so fleeing only loses, though the slope of a cell may favour it. */
  @Test
  void belowTheAllowanceARobotBrakesRatherThanFlees() {
    var near = new HashMap<>(Map.of("states.psi.points", "9"));
    for (String axis : new String[] {"states.x", "states.y"}) {
      near.putAll(Map.of(axis + ".min", "-1.25", axis + ".max", "1.25", axis + ".points", "11"));
    }
    BarrierTable table =
        Synthesis.of(Problem.load(Fixtures.example("robust/people.yaml"), near)).run().table();
    SafetyFilter filter = SafetyFilter.builder(table).period(0.02).build();
    filter.add(table);
    var random = new Random(1);
    double[] input = new double[2];
    int refused = 0;
    for (int i = 0; i < 400; i++) {
      double[] state = {
        random.nextDouble(-0.4, 0.4),
        random.nextDouble(0.7, 1.2),
        random.nextDouble(1.2, 2),
        random.nextDouble(0.5, 1.1)
      };
      if (Math.abs(table.value(state) - 0.03) < 0.03) {
        filter.reset();
        if (!filter.step(0, state, new double[] {1.2, 0}, input).isSafe()) {
          assertThat(input[0]).isNegative();
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(20);
  }

  @Test
  void aFilterThatCouldNotAnswerAsTheTableDoesIsRefused() {
    assertThatThrownBy(() -> SafetyFilter.builder(ROBUST).delay(0.1).build())
        .hasMessageContainingAll("has a delay", "as a lag");
    double[] most = {1};
    assertThatThrownBy(
            () -> SafetyFilter.builder(ROBUST).inputBounds(new double[] {-0.9}, most).build())
        .hasMessageContainingAll("counts on a from -1.0 to 1.0", "synthesize it again");
    assertThatThrownBy(() -> SafetyFilter.builder(ROBUST).inputConstraint(u -> 0.5 - u[0]).build())
        .hasMessageContaining("input_constraints");
    SafetyFilter wider = SafetyFilter.builder(ROBUST).inputBounds(new double[] {-2}, most).build();
    wider.add(ROBUST);
    assertThat(wider.step(0, new double[] {8, 0}, new double[1], most).isSafe()).isTrue();

    Map<String, String> stronger =
        Map.of("inputs.a.max", "2", "states.x.points", "9", "states.v.points", "7");
    BarrierTable other =
        Synthesis.of(Problem.load(Fixtures.example("robust/cart.yaml"), stronger)).run().table();
    assertThatThrownBy(() -> wider.add(other)).hasMessageContaining("counts on a from -1.0 to 2.0");
  }

  @Test
  void aStepAllocatesNothing() {
    SafetyFilter filter = SafetyFilter.builder(ROBUST).build();
    filter.add(ROBUST);
    double[][] states = {{8, 0}, {1.6, -0.8}, {0.1, -2}};
    double[] baseline = {-1};
    double[] input = new double[1];
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 20; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (double[] state : states) {
        filter.step(0, state, baseline, input);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  @Test
  void aFilterThatDoesNotPlayTheDisturbancesRefusesTheTable() {
    assertThatThrownBy(() -> SafetyFilter.builder(PLAIN).build().add(ROBUST))
        .hasMessageContaining("disturbances that the filter does not know of");
  }

  @Test
  void theRobustTableHoldsWhereThePlainOneBreaks() {
    for (boolean random : new boolean[] {false, true}) {
      VerificationResult result =
          Verification.of(ROBUST)
              .tolerances(false)
              .randomDisturbances(random)
              .runs(8)
              .period(0.1)
              .run();
      assertThat(result.broken()).isZero();
      assertThat(result.refused()).isLessThan(5);
      assertThat(result.innerRefused()).isZero();
    }
    Verification plain = new Verification(LoopSpec.of(CART), Optional.of(PLAIN));
    assertThat(plain.runs(8).period(0.1).run().broken()).isPositive();
  }

  /** A pendulum's values fall off a cliff, into nodes without any. */
  @Test
  void aFreshTableMeetsTheConditionBesideLostNodes() {
    Problem pendulum =
        Problem.parse(
            """
            states: {tilt: {min: -1.2, max: 1.2, points: 49}, spin: {min: -4, max: 4, points: 49}}
            inputs: {torque: {min: -5, max: 5}}
            disturbances: {gust: {min: -1.25, max: 1.25}}
            dynamics: {tilt: spin, spin: 9.81*sin(tilt) + torque + gust}
            constraint: [1 - tilt, 1 + tilt]
            terminal: {equilibrium: {tilt: 0, spin: 0, torque: 0}, reach: end}
            horizon: 3
            steps: 30
            gamma: 0.05
            """);
    BarrierTable table = Synthesis.of(pendulum).run().table();
    var shortfall = BellmanResidual.of(pendulum.definition(), table);
    double[] missed =
        LongStream.range(0, table.grid().size())
            .filter(node -> table.nodeValue(node) >= 0)
            .mapToDouble(node -> shortfall.at(table.grid().state(node)))
            .toArray();
    // By the energy of its separatrix, 599 nodes can be kept up.
    assertThat(missed.length).isBetween(500, 599);
    assertThat(missed).containsOnly(new double[1], within(0.002));
  }

  @Test
  void checkTellsTheRobustValuesFromThePlain() {
    assertThat(Check.of(ROBUST).run().finding("robust-condition").verdict())
        .isEqualTo(Verdict.PASS);
    var nodes = GridTable.dataOf(PLAIN).nodes();
    var posing =
        new TableData(
            PLAIN.grid(),
            nodes,
            CART.text(),
            Optional.of(ModelCompiler.of(CART.definition())),
            Geometry.PLAIN);
    assertThat(Check.of(new GridTable(posing)).run().finding("robust-condition").verdict())
        .isEqualTo(Verdict.FAIL);
  }
}
