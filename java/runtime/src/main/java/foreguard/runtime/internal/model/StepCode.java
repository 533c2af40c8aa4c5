package foreguard.runtime.internal.model;

import foreguard.runtime.internal.tape.Kernel;
import foreguard.runtime.internal.tape.Program;
import foreguard.runtime.internal.tape.Statement;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Records the classical RK4 for one f, so that its stages need no loops and stay in registers. The
 * kernels take the state, the result, f's own memory, and the settings: the step's length, and then
 * each rate's gain and bias in turn.
 */
final class StepCode {
  /** The array of f's own memory. */
  static final int MEMORY = 2;

  /**
   * A pair's result has these blocks, each as long as a state: the end and the rate at the start,
   * the middle and its rate, the rate at the end, the corners of its box, and its error.
   */
  static final int END = 0;

  static final int FIRST_RATE = 1;
  static final int MIDDLE = 2;
  static final int MIDDLE_RATE = 3;
  static final int END_RATE = 4;
  static final int LOW = 5;
  static final int HIGH = 6;
  static final int ERROR = 7;
  static final int BLOCKS = 8;

  private static final int STATE = 0;
  private static final int RESULT = 1;
  private static final int SETTINGS = 3;

  /** The share of a state that rounding alone may leave in an estimate of its error. */
  private static final double ROUNDING = 1e-14;

  private final Program program;
  private final UnaryOperator<Statement[]> f;
  private final int states;
  private final Statement step;
  private final Statement[] gains;
  private final Statement[] biases;
  private final Statement[] start;

  /** Takes what records f in the program. */
  StepCode(Program program, int states, UnaryOperator<Statement[]> f) {
    this.program = program;
    this.states = states;
    this.f = f;
    step = program.load(SETTINGS, 0);
    gains = each(i -> program.load(SETTINGS, 1 + 2 * i));
    biases = each(i -> program.load(SETTINGS, 2 + 2 * i));
    start = each(i -> program.load(STATE, i));
  }

  /** Returns the kernel of one step. Its result may be the state's own array. */
  Kernel single() {
    store(END, next(start, rates(start)));
    return program.compile();
  }

  /**
   * Returns that of two steps of a {@link PathSegment}. It compares them with Simpson's rule on the
   * rates at their ends, which differs from them by more than their own error (Milne's device).
   * Between the ends, a cubic is off by a sixteenth of what one over both steps would be.
   */
  Kernel pair() {
    Statement[] firstRate = store(FIRST_RATE, rates(start));
    Statement[] middle = store(MIDDLE, next(start, firstRate));
    Statement[] middleRate = store(MIDDLE_RATE, rates(middle));
    Statement[] end = store(END, next(middle, middleRate));
    Statement[] endRate = store(END_RATE, rates(end));
    Statement third = program.divide(step, program.constant(3));
    for (int i = 0; i < states; i++) {
      Statement first = program.multiply(third, firstRate[i]);
      Statement second = program.multiply(third, middleRate[i]);
      Statement last = program.multiply(third, endRate[i]);
      Statement[] points = {
        start[i], program.add(start[i], first), program.subtract(end[i], last), end[i]
      };
      Statement lean = abs(second);
      put(LOW, i, extreme("min", program.subtract(middle[i], lean), points));
      put(HIGH, i, extreme("max", program.add(middle[i], lean), points));

      Statement simpson = program.add(program.add(first, times(4, second)), last);
      Statement miss = program.subtract(program.subtract(end[i], start[i]), simpson);
      Statement sag = program.subtract(middle[i], times(0.5, program.add(start[i], end[i])));
      Statement bulge = program.subtract(sag, times(0.75, program.subtract(first, last)));
      Statement error = program.add(abs(miss), times(1. / 16, abs(bulge)));
      Statement noise = times(ROUNDING, program.add(abs(start[i]), abs(end[i])));
      put(ERROR, i, program.select(program.subtract(noise, error), program.constant(0), error));
    }
    return program.compile();
  }

  private Statement[] rates(Statement[] state) {
    Statement[] rates = f.apply(state);
    return each(i -> program.add(program.multiply(gains[i], rates[i]), biases[i]));
  }

  private Statement[] next(Statement[] state, Statement[] first) {
    Statement[] second = rates(moved(state, times(0.5, step), first));
    Statement[] third = rates(moved(state, times(0.5, step), second));
    Statement[] fourth = rates(moved(state, step, third));
    Statement two = program.constant(2);
    Statement[] sum = moved(moved(first, two, second), two, third);
    Statement sixth = program.divide(step, program.constant(6));
    return moved(state, sixth, each(i -> program.add(sum[i], fourth[i])));
  }

  private Statement[] moved(Statement[] from, Statement factor, Statement[] by) {
    return each(i -> program.add(from[i], program.multiply(factor, by[i])));
  }

  private Statement extreme(String function, Statement first, Statement[] others) {
    return Arrays.stream(others).reduce(first, (a, b) -> program.math(function, a, b));
  }

  private Statement times(double factor, Statement value) {
    return program.multiply(program.constant(factor), value);
  }

  private Statement abs(Statement value) {
    return program.math("abs", value);
  }

  private Statement[] store(int block, Statement[] values) {
    for (int i = 0; i < states; i++) {
      put(block, i, values[i]);
    }
    return values;
  }

  private void put(int block, int state, Statement value) {
    program.store(RESULT, block * states + state, value);
  }

  private Statement[] each(IntFunction<Statement> entry) {
    var vector = new Statement[states];
    Arrays.setAll(vector, entry);
    return vector;
  }
}
