package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/** Flies a tube's feedback on the nonlinear plants that it allows for, with Euler's fine steps. */
class TubePropagationTest {
  private static final double KNOT = 0.1;
  private static final int KNOTS = 30;
  private static final int FINE = 100;
  private static final double[] NOISE = {0.02, 0.02, 0.01};

  /** x' = k v cos psi, y' = k v sin psi + wind, psi' = omega. */
  private static Tape unicycle() {
    var tape = new TapeBuilder(7);
    int sine = tape.apply(Op.SIN_COS, 2);
    int speed = tape.apply(Op.MUL, 5, 3);
    return tape.build(
        new int[] {tape.apply(Op.MUL, speed, sine + 1), tape.apply(Op.MUL_ADD, speed, sine, 6), 4},
        List.of());
  }

  private static void fly(double[] state, double[] input, double factor, double wind) {
    for (int n = 0; n < FINE; n++) {
      double heading = state[2] + input[1] * KNOT / FINE / 2;
      state[0] += KNOT / FINE * factor * input[0] * Math.cos(heading);
      state[1] += KNOT / FINE * (factor * input[0] * Math.sin(heading) + wind);
      state[2] += KNOT / FINE * input[1];
    }
  }

  private static Tube tube(double turn) {
    return tube(new double[] {1, turn}, false);
  }

  private static Tube tube(double[] input, boolean isFrozen) {
    var uncertainty =
        new Uncertainty(
            List.of(new InputBounds("k", 0.9, 1.1)),
            Optional.empty(),
            List.of(0.02, 0.02, 0.01),
            unicycle());
    Dynamics f =
        (x, u, rate) -> {
          rate[0] = u[0] * Math.cos(x[2]);
          rate[1] = u[0] * Math.sin(x[2]);
          rate[2] = u[1];
        };
    var model =
        new Model(
            List.of(Axis.of(-5, 5, 2), Axis.of(-5, 5, 2), Axis.periodic(-Math.PI, Math.PI, 3)),
            () -> f,
            () ->
                new InputSet(
                    new InputSpace(
                        new double[] {0, -1.5},
                        new double[] {2, 1.5},
                        InputSpace.diagonal(new double[] {1, 1})),
                    Optional.empty(),
                    List.of()),
            Optional.of(uncertainty),
            List.of(new InputBounds("wind", -0.1, 0.1)),
            List.of(0, 1));
    var predictor = new Predictor(model, new PlanTiming(KNOTS * KNOT, KNOT, KNOT, KNOT, KNOT), f);
    copy(NOISE, predictor.mismatch().noise);
    var tube = new Tube(KNOTS, 3, 2);
    double[] state = new double[3];
    tube.start(state);
    for (int k = 1; k <= KNOTS; k++) {
      if (k == 1 || !isFrozen) {
        fly(state, input, 1, 0);
      }
      tube.add(input, state, k * KNOT);
    }
    tube.firstFed = 1;
    tube.settles = isFrozen;
    tube.isFrozen = isFrozen;
    new TubePropagation(predictor, new DelayLine(0, KNOT, input), KNOTS, false)
        .complete(tube, knot -> true);
    return tube;
  }

  /**
   * Each error keeps one end of its range, and changes ends once. Returns the largest share of a
   * radius.
   */
  private static double furthest(Tube tube, Random random) {
    double factor = random.nextBoolean() ? 0.9 : 1.1;
    int[] turnsAt = random.ints(4, 0, 2 * KNOTS).toArray();
    int[] signs = random.ints(4, 0, 2).map(bit -> 2 * bit - 1).toArray();
    double[] state = new double[3];
    Arrays.setAll(state, i -> -signs[i] * NOISE[i]);
    double[] error = new double[3];
    double[] input = new double[2];
    double furthest = 0;
    for (int k = 0; k < KNOTS; k++) {
      for (int i = 0; i < 3; i++) {
        error[i] = state[i] + (k > turnsAt[i] ? -1 : 1) * signs[i] * NOISE[i] - tube.states[k][i];
      }
      tube.feedBack(k, error, input);
      assertThat(input[0]).isBetween(0.0, 2.0);
      assertThat(input[1]).isBetween(-1.5, 1.5);
      fly(state, input, factor, (k > turnsAt[3] ? -0.1 : 0.1) * signs[3]);
      for (int i = 0; i < 3; i++) {
        furthest =
            Math.max(furthest, Math.abs(state[i] - tube.states[k + 1][i]) / tube.radii[k + 1][i]);
      }
    }
    return furthest;
  }

  @Property(tries = 12, seed = "22")
  void itHoldsEveryPlantToFirstOrderAndIsTight(
      @ForAll @DoubleRange(min = -1, max = 1) double turn) {
    Tube tube = tube(turn);
    var random = new Random(1);
    double furthest =
        DoubleStream.generate(() -> furthest(tube, random)).limit(100).max().orElseThrow();
    // The constant also scales the feedback, by 0.9 at the least. That is of second order.
    assertThat(furthest).isBetween(0.9, 1.03 / 0.9);
  }

  @Test
  void aPathThatIsFrozenWhileItStillMovesHoldsEveryPlantToo() {
    Tube tube = tube(new double[] {0.05, 0.1}, true);
    var random = new Random(1);

    assertThat(DoubleStream.generate(() -> furthest(tube, random)).limit(100).max().orElseThrow())
        .isBetween(0.9, 1.03 / 0.9);
  }

  @Test
  void feedbackKeepsItFarNarrowerThanTheOpenLoop() {
    double openLoop = 0.02 + (0.1 + 0.01) * KNOTS * KNOT;
    assertThat(tube(0).radii[KNOTS][1]).isLessThan(openLoop / 2);
  }
}
