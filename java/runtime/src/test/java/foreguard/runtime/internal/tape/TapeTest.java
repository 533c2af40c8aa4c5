package foreguard.runtime.internal.tape;

import static foreguard.runtime.ClosedForms.step;
import static foreguard.runtime.ClosedForms.tape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.internal.elementary.Arctangent;
import foreguard.runtime.internal.elementary.Exponential;
import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.elementary.Tanh;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TapeTest {
  private static final double[] NONE = {};

  @Test
  void codesFollowTheDeclaredOrder() {
    for (Op op : Op.values()) {
      assertThat(Op.ofCode(op.code())).isSameAs(op);
    }
  }

  @Test
  void aResultMayOverwriteItsOperand() {
    Tape tape =
        tape(1, NONE, new int[] {1, 2}, step(Op.NEG, 1, 0, 0, 0), step(Op.SIN_COS, 1, 1, 0, 2));
    double[] out = new double[2];
    tape.evaluate(new double[] {0.5}, out, tape.newWorkspace());
    assertThat(out).containsExactly(SinCos.sin(-0.5), SinCos.cos(-0.5));
  }

  @Test
  void refusesProgramsThatLeaveTheirSlots() {
    int[] result = {1};
    assertThatThrownBy(() -> tape(1, NONE, result, step(Op.NEG, 0, 0, 0, 0)))
        .hasMessageContaining("misplaced");
    assertThatThrownBy(() -> tape(1, NONE, result, step(Op.NEG, 1, 2, 0, 0)))
        .hasMessageContaining("never set");
    assertThatThrownBy(() -> tape(1, NONE, result, step(Op.NEG, 1, 0, 9, 0)))
        .hasMessageContaining("beyond");
    assertThatThrownBy(() -> tape(1, NONE, result, new int[] {99, 1, 0, 0, 0}))
        .hasMessageContaining("unknown");
    assertThatThrownBy(() -> tape(1, NONE, result)).hasMessageContaining("output");
  }

  @Property(tries = 300, seed = "1")
  void splittingOffTheInputsChangesNoResult(@ForAll long seed) {
    var random = new Random(seed);
    int[][] steps = new int[2 + random.nextInt(8)][];
    steps[0] = step(Op.SIN_COS, 5, random.nextInt(5), 0, 6);
    for (int i = 1; i < steps.length; i++) {
      Op op = Op.ofCode(random.nextInt(Op.CALL.code()));
      int destination = 5 + random.nextInt(2);
      int c = op == Op.SIN_COS ? 11 - destination : random.nextInt(7);
      steps[i] = step(op, destination, random.nextInt(7), random.nextInt(7), c);
    }
    Tape tape = tape(4, new double[] {0.7}, new int[] {5, 6}, steps);
    var dynamics = new TapeDynamics(tape);
    double[] input = new double[2];
    for (int call = 0; call < 6; call++) {
      double[] state = random.doubles(2).toArray();
      input = call % 2 == 0 ? input : random.doubles(2).toArray();
      double[] expected = new double[2];
      double[] actual = new double[2];
      double[] arguments = {state[0], state[1], input[0], input[1]};
      tape.evaluate(arguments, expected, tape.newWorkspace());
      dynamics.evaluate(state, input, actual);
      assertThat(actual).containsExactly(expected, within(1e-6));
    }
  }

  @Test
  void theExponentialAgreesWithTheLibrary() {
    double worst =
        new Random(1)
            .doubles(200_000, -1, 1)
            .map(u -> 720 * u * u * u)
            .filter(x -> x < 709)
            .map(x -> Math.abs(Exponential.of(x) - StrictMath.exp(x)) / Math.ulp(StrictMath.exp(x)))
            .max()
            .orElseThrow();
    assertThat(worst).isLessThanOrEqualTo(2);
    assertThat(Exponential.of(0)).isOne();
    assertThat(Exponential.of(Double.NaN)).isNaN();
  }

  @Test
  void theArctangentAgreesWithTheLibrary() {
    var random = new Random(1);
    double worst = 0;
    for (int i = 0; i < 200_000; i++) {
      double y = random.nextGaussian() * Math.pow(10, random.nextInt(-3, 3));
      double x = random.nextGaussian();
      double exact = StrictMath.atan2(y, x);
      worst = Math.max(worst, Math.abs(Arctangent.of(y, x) - exact) / Math.ulp(exact));
    }
    assertThat(worst).isLessThanOrEqualTo(3);
    double[] special = {
      0, -0.0, 1, -1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
    };
    for (double y : special) {
      for (double x : special) {
        assertThat(Double.compare(Arctangent.of(y, x), StrictMath.atan2(y, x))).isZero();
      }
    }
  }

  @Test
  void theJointSineAndCosineAgreeWithTheLibrary() {
    var random = new Random(1);
    double[] both = new double[2];
    double worst = 0;
    for (int i = 0; i < 200_000; i++) {
      double angle = random.nextGaussian() * Math.pow(10, random.nextInt(-3, 8));
      SinCos.store(angle, both, 0, 1);
      worst = Math.max(worst, Math.abs(both[0] - StrictMath.sin(angle)));
      worst = Math.max(worst, Math.abs(both[1] - StrictMath.cos(angle)));
      worst = Math.max(worst, both[0] == SinCos.sin(angle) && both[1] == SinCos.cos(angle) ? 0 : 1);
    }
    assertThat(worst).isLessThan(3e-16);
  }

  @Test
  void theQuickTanhAgreesWithTheLibrary() {
    var random = new Random(1);
    double worst = 0;
    for (int i = 0; i < 200_000; i++) {
      double x = random.nextGaussian() * Math.pow(10, random.nextInt(-4, 4));
      worst = Math.max(worst, Math.abs(Tanh.of(x) / StrictMath.tanh(x) - 1));
    }
    assertThat(worst).isLessThan(1e-15);
    assertThat(Tanh.of(Double.NEGATIVE_INFINITY)).isEqualTo(-1);
    assertThat(Tanh.of(Double.NaN)).isNaN();
  }
}
