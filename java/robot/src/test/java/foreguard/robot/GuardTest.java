package foreguard.robot;

import static foreguard.robot.Bench.ARM;
import static foreguard.robot.Bench.JOINTS;
import static foreguard.robot.Bench.positions;
import static foreguard.robot.Bench.speeds;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import foreguard.Arm;
import foreguard.Cloud;
import foreguard.CloudSource;
import foreguard.Expr;
import foreguard.Model;
import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Shape;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Closed loops of the example arm. */
class GuardTest {
  private static final double[] START = {0, 0.5, 1, 0.3, 0, 0, 0, 0};
  private static final double[] BELOW = {0.5, 1.7, 0.6, 0.3};
  private static final Shape BENCH =
      Shape.box(Expr.of(0), Expr.of(0), Expr.of(Bench.TOP - 0.05), 2, 2, 0.1);
  private static final OnlineFilter BY_TORQUE = filter(ARM::underTorque);

  private static OnlineFilter filter(Function<Model.Builder, Arm> control) {
    Model.Builder model = Model.builder();
    Arm arm = control.apply(model);
    return filter(model, Expr.min(arm.gap(BENCH), arm.selfGap()));
  }

  private static OnlineFilter filter(Model.Builder model, Expr constraint) {
    Problem problem = Problem.of(model.build()).constraint(constraint).build();
    return OnlineFilter.builder(problem).period(Bench.PERIOD).build();
  }

  private static double[] towards(double[] goal, double[] state) {
    return IntStream.range(0, JOINTS)
        .mapToDouble(j -> 25 * (goal[j] - state[j]) - 10 * state[JOINTS + j])
        .map(wanted -> Math.max(-10, Math.min(10, wanted)))
        .toArray();
  }

  private static double[] efforts(double[] state, double[] accelerations) {
    return ARM.inverseDynamics(positions(state), speeds(state), accelerations);
  }

  private static Bench byTorque() {
    return new Bench(START, (x, u) -> ARM.forwardDynamics(positions(x), speeds(x), u));
  }

  private static void assertHeldOff(Bench run, double most) {
    assertThat(run.unsafe).isZero();
    assertThat(run.keptLimits).isTrue();
    assertThat(run.lowest).isBetween(0.0, most);
  }

  @Test
  void aDiveEndsJustAboveTheBenchUnderEachControl() {
    BiFunction<Double, double[], double[]> dive = (t, x) -> efforts(x, towards(BELOW, x));
    assertThat(byTorque().run(null, 1, dive).lowest).isNegative();
    assertHeldOff(byTorque().run(BY_TORQUE.copy(), 1.2, dive), 0.02);
    assertHeldOff(
        new Bench(START, (x, u) -> u)
            .run(
                filter(model -> ARM.underAcceleration(model, 10)),
                1.2,
                (t, x) -> towards(BELOW, x)),
        0.02);
    assertHeldOff(
        new Bench(positions(START), (x, u) -> u)
            .run(filter(ARM::underVelocity), 1, (t, x) -> new double[] {9, 9, 0, -9}),
        0.02);
  }

  @Test
  void aHarmlessMotionIsNeverChanged() {
    double[] aside = {0.6, 0.3, 1.2, -0.2};
    Bench run = byTorque().run(BY_TORQUE.copy(), 0.5, (t, x) -> efforts(x, towards(aside, x)));
    assertThat(run.changed).isZero();
  }

  @Test
  void fullTorquesAtRandomKeepEveryLimit() {
    var random = new Random(1);
    double[] asked = new double[JOINTS];
    Bench run =
        byTorque()
            .run(
                BY_TORQUE.copy(),
                2,
                (t, x) -> {
                  if (t == 0 || random.nextDouble() < 0.01) {
                    Arrays.setAll(
                        asked,
                        j -> (random.nextBoolean() ? 1 : -1) * ARM.joints().get(j).maxEffort());
                  }
                  assertThat(t * 100 % 5 > 0.1 || ARM.selfGap(positions(x)) >= 0).isTrue();
                  return asked.clone();
                });
    assertHeldOff(run, 1);
  }

  @Test
  void aPayloadWithinItsBoundsIsAllowedFor() {
    OnlineFilter filter =
        filter(
            model -> {
              Expr mass = model.uncertainConstant("load", 0.2, 0, 0.4);
              return ARM.underTorque(model, new Robot.Payload("hand", 0, 0, 0.08, mass));
            });
    Model.Builder heavier = Model.builder();
    ARM.underTorque(heavier, new Robot.Payload("hand", 0, 0, 0.08, Expr.of(0.4)));
    var plant = new TapeDynamics(ModelCompiler.dynamics(heavier.build().definition()));
    BiFunction<double[], double[], double[]> loaded =
        (x, u) -> {
          double[] rates = new double[x.length];
          plant.evaluate(x, u, rates);
          return speeds(rates);
        };
    assertHeldOff(
        new Bench(START, loaded).run(filter, 1, (t, x) -> efforts(x, towards(BELOW, x))), 0.08);
  }

  @Test
  void aCloudAndAFormulaAreKeptAndAMissingCloudIsNotSafe() {
    Model.Builder model = Model.builder();
    Arm arm = ARM.underAcceleration(model, 10);
    Expr gap = arm.gap(CloudSource.of("seen", 10, 0)).minus(0.03);
    OnlineFilter filter = filter(model, Expr.min(gap, Expr.of(0.2).minus(arm.positions().get(0))));
    assertThat(filter.step(0, START, new double[JOINTS], new double[JOINTS]))
        .isEqualTo(FilterStatus.STALE_CLOUD);
    double[] points = new double[3 * 900];
    for (int k = 0; k < 900; k++) {
      points[3 * k] = 0.15 + k % 30 * 0.02;
      points[3 * k + 1] = Math.floor(k / 30.0) * 0.02 - 0.3;
      points[3 * k + 2] = Bench.TOP;
    }
    filter.reset();
    filter.set(Cloud.of("seen", 0, 3, points, 0));
    Bench run = new Bench(START, (x, u) -> u).run(filter, 1.2, (t, x) -> towards(BELOW, x));
    assertHeldOff(run, 0.05);
    assertThat(run.lowest).isGreaterThan(0.025);
    assertThat(run.state[0]).isBetween(0.17, 0.2);
  }

  @Test
  void aStateFromWhichNoBrakeSufficesIsNotSafe() {
    double[] falling = {0, 1.35, 0.6, 0.3, 0, 2.4, 0, 0};
    OnlineFilter filter = filter(model -> ARM.underAcceleration(model, 5));
    assertThat(new Bench(falling, (x, u) -> u).run(null, 1e-3, (t, x) -> new double[JOINTS]).lowest)
        .isPositive();
    assertThat(filter.step(0, falling, new double[JOINTS], new double[JOINTS]).isSafe()).isFalse();
  }

  @Test
  void aStepAllocatesNothing() {
    OnlineFilter filter = BY_TORQUE.copy();
    double[] state = {0, 1.2, 0.6, 0.3, 0, 1.5, 0, 0};
    double[] asked = {40, 60, 30, 10};
    double[] input = new double[JOINTS];
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int k = 0; k < 20; k++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      filter.step(k, state, asked, input);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(input).isNotEqualTo(asked);
    assertThat(least).isZero();
  }
}
