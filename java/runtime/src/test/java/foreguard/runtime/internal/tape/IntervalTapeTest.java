package foreguard.runtime.internal.tape;

import static foreguard.runtime.ClosedForms.step;
import static foreguard.runtime.ClosedForms.tape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class IntervalTapeTest {
  private static final double[] SPECIAL = {0, 1, -1, 2, 3, -2};

  /** One operation on three arguments; a negated result shows its upper bound. */
  private static Tape single(Op op, Random random) {
    int b = random.nextInt(4) == 0 ? 0 : 1;
    int result = op == Op.SIN_COS && random.nextBoolean() ? 4 : 3;
    int[] operation = step(op, 3, 0, b, op == Op.SIN_COS ? 4 : 2);
    return random.nextBoolean()
        ? tape(3, new double[0], new int[] {result}, operation)
        : tape(3, new double[0], new int[] {3}, operation, step(Op.NEG, 3, result, 0, 0));
  }

  /** The calls of maps and lookups are tested with those. */
  @Provide
  Arbitrary<Op> arithmetic() {
    return Arbitraries.of(Op.class).filter(op -> op.code() <= Op.POW.code());
  }

  private static double number(Random random) {
    return random.nextInt(3) == 0 ? SPECIAL[random.nextInt(6)] : 3 * random.nextGaussian();
  }

  @Property(tries = 3000, seed = "1")
  void noPointOfABoxIsBelowItsBound(@ForAll("arithmetic") Op op, @ForAll long seed) {
    var random = new Random(seed);
    Tape tape = single(op, random);
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.setAll(low, i -> number(random));
    Arrays.setAll(high, i -> low[i] + Math.abs(number(random)) * random.nextInt(2));
    double bound = new IntervalTape(tape).lowerBound(low, high);

    assertThat(bound).isNotNaN();
    var function = new TapeFunction(tape);
    double[] point = new double[3];
    for (int sample = 0; sample < 30; sample++) {
      Arrays.setAll(point, i -> low[i] + (high[i] - low[i]) * (random.nextInt(9) / 8.0));
      double value = function.applyAsDouble(point);
      if (Double.isFinite(value)) {
        assertThat(value).isGreaterThanOrEqualTo(bound - 1e-9 * (1 + Math.abs(value)));
      }
    }
  }

  @Property(tries = 500, seed = "1")
  void theBoundOfAPointIsItsValue(@ForAll("arithmetic") Op op, @ForAll long seed) {
    var random = new Random(seed);
    Tape tape = single(op, random);
    double[] point = random.doubles(3, 0.1, 0.9).toArray();

    assertThat(new IntervalTape(tape).lowerBound(point, point))
        .isCloseTo(new TapeFunction(tape).applyAsDouble(point), within(1e-12));
  }
}
