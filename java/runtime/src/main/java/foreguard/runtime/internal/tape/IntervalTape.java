package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.elementary.Tanh;
import foreguard.runtime.internal.measured.Measured;

/**
 * Bounds a tape's outputs over a box of arguments, by interval arithmetic. The bound is exact for a
 * point, and loose in proportion to the box. Rounding is not directed. For one thread.
 */
public final class IntervalTape {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The bounds of a longer tape would take the JIT seconds, and be slower until then. */
  private static final int MOST_COMPILED = 2000;

  private final int[] code;
  private final Kernel kernel;
  private final int inputs;
  private final int[] outputs;
  final double[] low;
  final double[] high;
  final Measured[] calls;
  private final double[] range = new double[2];

  /** The result of the instruction at hand. */
  private double min;

  private double max;
  private boolean mayBeUndefined;

  /** Whether the kernel has met NaN, which only the interpreter can bound. */
  private boolean isSpoilt;

  /** Prepares to interpret a tape, so that bounding allocates nothing. */
  public IntervalTape(Tape tape) {
    this(tape, tape.code(), tape.outputs(), false);
  }

  /** Prepares to bound some of a tape's slots, by some of its instructions. */
  IntervalTape(Tape tape, int[] code, int[] wanted, boolean compiles) {
    this.code = code;
    inputs = tape.inputCount();
    outputs = wanted;
    low = tape.newWorkspace();
    high = tape.newWorkspace();
    calls = tape.calls().toArray(new Measured[0]);
    kernel =
        compiles && tape.fitsKernel() && code.length <= MOST_COMPILED * Tape.INSTRUCTION_LENGTH
            ? IntervalCode.compile(tape, code, wanted, (at, a, b, c) -> runForKernel(at))
            : (a, b, c, d) -> isSpoilt = true;
  }

  /** Compiles a tape, for very many boxes. The bounds are the same. */
  public static IntervalTape compiled(Tape tape) {
    return new IntervalTape(tape, tape.code(), tape.outputs(), true);
  }

  /** Returns a number that the first output is never below in a box, as {@link #low} does. */
  public double lowerBound(double[] from, double[] to) {
    bound(from, to);
    return low(0);
  }

  /** Returns a number that an output is never below in the last box, where defined. Never NaN. */
  public double low(int output) {
    return low[outputs[output]];
  }

  /** Returns a number that it is never above, likewise. */
  public double high(int output) {
    return high[outputs[output]];
  }

  /** Returns whether some operation may have been outside its domain in the last box. */
  public boolean mayBeUndefined() {
    return mayBeUndefined;
  }

  /** Bounds all outputs over the box between two corners. */
  public void bound(double[] from, double[] to) {
    boolean isOrdered = true;
    for (int i = 0; i < inputs; i++) {
      low[i] = from[i];
      high[i] = to[i];
      isOrdered &= from[i] <= to[i];
    }
    run(isOrdered);
  }

  /**
   * Bounds them over the box that is in the slots, given whether no lower end is above its upper
   * one.
   */
  void run(boolean isOrdered) {
    mayBeUndefined = false;
    isSpoilt = !isOrdered;
    kernel.run(low, high, range, range);
    mayBeUndefined |= range[0] < 0;
    isSpoilt |= Double.isNaN(range[0]);
    for (int output : outputs) {
      check(output);
    }
    if (isSpoilt) {
      run(code);
    }
  }

  private void check(int slot) {
    isSpoilt |= !(low[slot] <= high[slot]);
  }

  private double runForKernel(int at) {
    for (int k = 0; k < Op.ofCode(code[at]).arity(); k++) {
      check(code[at + 2 + k]);
    }
    if (!isSpoilt) {
      run(code, at);
    }
    return 0;
  }

  /** Interprets some of the tape's instructions. */
  void run(int[] code) {
    mayBeUndefined = false;
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      run(code, at);
    }
  }

  private void run(int[] code, int at) {
    Op op = Op.ofCode(code[at]);
    int a = code[at + 2];
    double start = low[a];
    double end = high[a];
    store(code[at + 1], apply(op, a, code[at + 3], code[at + 4]));
    if (op == Op.SIN_COS) {
      store(code[at + 4], wave(start + Math.PI / 2, end + Math.PI / 2));
    }
  }

  private void store(int slot, boolean known) {
    low[slot] = known ? min : -INFINITY;
    high[slot] = known ? max : INFINITY;
  }

  /** Sets the result, and returns whether it says anything. */
  private boolean apply(Op op, int a, int b, int c) {
    double lo = low[a];
    double hi = high[a];
    return switch (op) {
      case ADD -> set(lo + low[b], hi + high[b]);
      case SUB -> set(lo - high[b], hi - low[b]);
      case MUL -> product(a, b);
      case DIV ->
          (low[b] > 0 || high[b] < 0)
              ? product(lo, hi, 1 / high[b], 1 / low[b])
              : needs(lo > 0 || hi < 0) && set(-INFINITY, INFINITY);
      case NEG -> set(-hi, -lo);
      case MUL_ADD -> product(a, b) && set(min + low[c], max + high[c]);
      case MUL_SUB -> product(a, b) && set(low[c] - max, high[c] - min);
      case SQRT -> needs(lo >= 0) && set(Math.sqrt(Math.max(lo, 0)), Math.sqrt(hi));
      case ABS -> size(lo, hi);
      case MIN -> set(Math.min(lo, low[b]), Math.min(hi, high[b]));
      case MAX -> set(Math.max(lo, low[b]), Math.max(hi, high[b]));
      case SELECT -> hull(lo >= 0 ? b : c, hi >= 0 ? b : c);
      case SIN, SIN_COS -> wave(lo, hi);
      case COS -> wave(lo + Math.PI / 2, hi + Math.PI / 2);
      case TAN -> hi - lo < Math.PI && set(Math.tan(lo), Math.tan(hi));
      case ASIN ->
          needs(lo >= -1 && hi <= 1)
              && set(Math.asin(Math.max(lo, -1)), Math.asin(Math.min(hi, 1)));
      case ACOS ->
          needs(lo >= -1 && hi <= 1)
              && set(Math.acos(Math.min(hi, 1)), Math.acos(Math.max(lo, -1)));
      case ATAN, EXP -> set(op.apply(lo, 0, 0), op.apply(hi, 0, 0));
      case TANH -> between(Tanh.of(lo), Tanh.of(hi));
      case LOG -> needs(lo >= 0) && set(Math.log(Math.max(lo, 0)), Math.log(hi));
      case ATAN2 ->
          (lo <= 0 && hi >= 0 && low[b] <= 0) ? set(-Math.PI, Math.PI) : corners(op, lo, hi, b);
      case POW -> power(lo, hi, b);
      case CALL -> {
        calls[(int) low[c]].bound(lo, hi, low[b], high[b], range);
        yield set(range[0], range[1]);
      }
    };
  }

  /** Notes whether an operation is within its domain. It is bounded where it is, in any case. */
  private boolean needs(boolean isInDomain) {
    mayBeUndefined |= !isInDomain;
    return true;
  }

  private boolean between(double one, double other) {
    return set(Math.min(one, other), Math.max(one, other));
  }

  /** Refuses NaN, and ends out of order, as those of a tangent across its pole. */
  private boolean set(double least, double most) {
    min = least;
    max = most;
    return least <= most;
  }

  private boolean hull(int one, int other) {
    return set(Math.min(low[one], low[other]), Math.max(high[one], high[other]));
  }

  private boolean size(double lo, double hi) {
    return set(lo > 0 ? lo : hi < 0 ? -hi : 0, -lo > hi ? -lo : hi);
  }

  private boolean product(int a, int b) {
    return a == b
        ? size(low[a], high[a]) && set(min * min, max * max)
        : product(low[a], high[a], low[b], high[b]);
  }

  private boolean product(double a, double b, double c, double d) {
    return span(a * c, a * d, b * c, b * d);
  }

  private boolean span(double a, double b, double c, double d) {
    return set(Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
  }

  /** For a function whose extremes over the box are at its corners. */
  private boolean corners(Op op, double lo, double hi, int b) {
    return span(
        op.apply(lo, low[b], 0),
        op.apply(lo, high[b], 0),
        op.apply(hi, low[b], 0),
        op.apply(hi, high[b], 0));
  }

  private boolean power(double lo, double hi, int b) {
    if (low[b] != high[b] || low[b] != Math.rint(low[b])) {
      return needs(lo >= 0)
          && (lo >= 0 || low[b] == high[b])
          && corners(Op.POW, Math.max(lo, 0), hi, b);
    }
    if (low[b] % 2 == 0) {
      return size(lo, hi) && corners(Op.POW, min, max, b);
    }
    return (low[b] > 0 || lo > 0 || hi < 0) && corners(Op.POW, lo, hi, b);
  }

  /** The sine. */
  private boolean wave(double lo, double hi) {
    double from = SinCos.sin(lo);
    double to = SinCos.sin(hi);
    return set(
        passes(lo, hi, -Math.PI / 2) ? -1 : Math.min(from, to),
        passes(lo, hi, Math.PI / 2) ? 1 : Math.max(from, to));
  }

  private static boolean passes(double lo, double hi, double phase) {
    return phase + 2 * Math.PI * Math.ceil((lo - phase) / (2 * Math.PI)) <= hi;
  }
}
