package foreguard.runtime.internal.tape;

import static foreguard.runtime.ClosedForms.step;
import static foreguard.runtime.ClosedForms.tape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

/** Compiled tapes against the interpreter. */
class KernelTest {
  private static final int ARGUMENTS = 5;
  private static final int RESULTS = 3;
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] SPECIAL = {0, -0.0, 1, -2, 1e300, INFINITY, -INFINITY, Double.NaN};
  private static final Op[] COMMON = {Op.ADD, Op.SUB, Op.MUL, Op.MUL_ADD, Op.MUL_SUB, Op.MIN};

  private static double number(Random random) {
    return random.nextInt(16) == 0 ? SPECIAL[random.nextInt(8)] : random.nextGaussian();
  }

  private static double[] numbers(Random random, int count) {
    return IntStream.range(0, count).mapToDouble(i -> number(random)).toArray();
  }

  /** It reuses its slots, and the longer ones take several methods. */
  private static Tape randomTape(Random random) {
    double[] constants = numbers(random, 4);
    int first = ARGUMENTS + constants.length;
    List<Integer> defined = new ArrayList<>(IntStream.range(0, first).boxed().toList());
    int[][] steps = new int[random.nextInt(random.nextInt(8) == 0 ? 900 : 20)][];
    for (int k = 0; k < steps.length; k++) {
      Op op =
          random.nextBoolean()
              ? COMMON[random.nextInt(COMMON.length)]
              : Op.ofCode(random.nextInt(Op.CALL.code()));
      int[] read = random.ints(3, 0, defined.size()).map(defined::get).toArray();
      Arrays.setAll(read, i -> random.nextInt(3) == 0 ? random.nextInt(first) : read[i]);
      int result = first + random.nextInt(12);
      steps[k] = step(op, result, read[0], read[1], op == Op.SIN_COS ? result + 1 : read[2]);
      defined.add(result);
      defined.add(op == Op.SIN_COS ? result + 1 : result);
    }
    int[] outputs = random.ints(RESULTS, 0, defined.size()).map(defined::get).toArray();
    return new Tape(ARGUMENTS, constants, joined(steps), outputs, first + 13);
  }

  private static int[] joined(int[][] steps) {
    return Arrays.stream(steps).flatMapToInt(Arrays::stream).toArray();
  }

  @Property(tries = 200, seed = "1")
  void valuesAndRatesHaveTheSameBits(@ForAll long seed) {
    var random = new Random(seed);
    Tape tape = randomTape(random);
    TapeFunction compiled = TapeFunction.compiled(tape);
    var dynamics = new TapeDynamics(tape);
    double[] rate = new double[RESULTS];
    for (int sample = 0; sample < 10; sample++) {
      double[] point = numbers(random, ARGUMENTS);
      String expected = Arrays.toString(new TapeFunction(tape).values(point));
      dynamics.evaluate(point, Arrays.copyOfRange(point, RESULTS, ARGUMENTS), rate);

      assertThat(Arrays.toString(compiled.values(point))).isEqualTo(expected);
      assertThat(Arrays.toString(rate)).isEqualTo(expected);
    }
  }

  @Property(tries = 400, seed = "1")
  void boundsAreTheSame(@ForAll long seed) {
    var random = new Random(seed);
    Tape tape = randomTape(random);
    IntervalTape compiled = IntervalTape.compiled(tape);
    var interpreted = new IntervalTape(tape);
    for (int sample = 0; sample < 10; sample++) {
      double[] low = numbers(random, ARGUMENTS);
      double[] high = Arrays.stream(low).map(end -> end + Math.abs(number(random))).toArray();
      compiled.bound(low, high);
      interpreted.bound(low, high);

      assertThat(compiled.mayBeUndefined()).isEqualTo(interpreted.mayBeUndefined());
      assertThat(endsOf(compiled)).isEqualTo(endsOf(interpreted));
    }
  }

  /** Adding 0 drops the sign of a zero. */
  private static List<Double> endsOf(IntervalTape bounds) {
    return IntStream.range(0, 2 * RESULTS)
        .mapToObj(i -> 0.0 + (i % 2 == 0 ? bounds.low(i / 2) : bounds.high(i / 2)))
        .toList();
  }

  @Property(tries = 100, seed = "1")
  void aLawWrapsAnglesToWithinRounding(@ForAll @DoubleRange(min = -50, max = 50) double angle) {
    int[][] steps = {
      step(Op.SIN_COS, 1, 0, 0, 2), step(Op.ATAN2, 3, 1, 2, 0), step(Op.ATAN2, 4, 2, 1, 0)
    };
    var tape = new Tape(1, new double[0], joined(steps), new int[] {3, 4}, 5);

    assertThat(TapeFunction.compiledLaw(tape).values(angle))
        .containsExactly(new TapeFunction(tape).values(angle), within(1e-13));
  }

  @Example
  void tapesOfAnyLengthRun() {
    for (int length : new int[] {35_000, 45_000}) {
      int[][] steps = new int[length][];
      Arrays.setAll(steps, k -> step(Op.ADD, k + 2, k + 1, 1, 0));
      var sum = new Tape(2, new double[0], joined(steps), new int[] {length + 1}, length + 2);
      double[] rate = new double[1];
      new TapeDynamics(sum).evaluate(new double[] {0}, new double[] {1}, rate);

      assertThat(rate).containsExactly(length + 1);
    }
  }

  @Example
  void equalCodeSharesAClassThatCanBeUnloaded() {
    Tape tape = tape(1, new double[] {0.8125}, new int[] {2}, step(Op.MUL, 2, 0, 1, 0));
    Class<?> type = PointCode.compile(tape, false).getClass();
    assertThat(PointCode.compile(tape, false).getClass() == type).isTrue();

    var reference = new WeakReference<Class<?>>(type);
    type = null;
    System.gc();
    assertThat(reference.refersTo(null)).isTrue();
  }
}
