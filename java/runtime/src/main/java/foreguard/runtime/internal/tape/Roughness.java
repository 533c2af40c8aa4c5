package foreguard.runtime.internal.tape;

/**
 * Bounds the part of f that samples along a path can miss, by interval arithmetic on a box around
 * the path. For one thread.
 *
 * <p>An operation that {@linkplain Bends bends} is <em>resolved</em> if its argument moves little
 * from one sample to the next, for that operation: an angle by a quarter of a radian, a divisor by
 * an eighth of itself, and neither across a kink. If all are, f is smooth at the scale of the
 * samples. Otherwise that operation's result is a smooth function plus an unknown one, whose range
 * is its <em>roughness</em>. That is carried to the rates, and is never more than a value's whole
 * range. So the far tail of a jet counts for nothing, and a kink for little on a short step.
 */
final class Roughness {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A resolved function is nowhere steeper than this many times its range over its argument's. */
  private static final double STEEPEST = 4;

  private final StagedTape staged;
  private final IntervalTape bounds;
  private final int[] outputs;
  private final double[] low;
  private final double[] high;
  private final double[] rough;
  private double pairs;

  Roughness(StagedTape staged) {
    this.staged = staged;
    bounds = new IntervalTape(staged.tape, staged.operandCode, staged.bendOperands, true);
    outputs = staged.tape.outputs();
    low = bounds.low;
    high = bounds.high;
    rough = new double[low.length];
  }

  /** As {@link BoundedDynamics#isRough}, given slots that hold all that depends on no state. */
  boolean measure(double[] from, double[] to, double[] slots, double pairs, double[] roughness) {
    this.pairs = pairs;
    boolean isOrdered = true;
    for (int i = 0; i < staged.tape.inputCount(); i++) {
      low[i] = i < outputs.length ? from[i] : slots[i];
      high[i] = i < outputs.length ? to[i] : slots[i];
      isOrdered &= low[i] <= high[i];
    }
    for (int slot : staged.held) {
      low[slot] = slots[slot];
      high[slot] = slots[slot];
    }
    bounds.run(isOrdered);
    if (isResolved(staged.bendCode)) {
      return false;
    }
    bounds.run(staged.stateCode);
    carry(staged.stateCode);
    for (int i = 0; i < outputs.length; i++) {
      roughness[i] = rough[outputs[i]];
    }
    return true;
  }

  private boolean isResolved(int[] code) {
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      if (added(Op.ofCode(code[at]), code[at + 2], code[at + 3], code[at + 4]) != 0) {
        return false;
      }
    }
    return true;
  }

  private void carry(int[] code) {
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      carry(op, code[at + 1], code[at + 2], code[at + 3], code[at + 4]);
      if (op == Op.SIN_COS) {
        carry(op, code[at + 4], code[at + 2], 0, 0);
      }
    }
  }

  private void carry(Op op, int result, int a, int b, int c) {
    double sum =
        inherited(op, result, a, b, c) + (staged.bent.get(result) ? added(op, a, b, c) : 0);
    double range = width(result);
    rough[result] = sum < range ? sum : range >= 0 ? range : INFINITY;
  }

  /** Returns the roughness that an operation adds: 0 if it is resolved, and infinity for any. */
  private double added(Op op, int a, int b, int c) {
    return switch (op) {
      case ADD, SUB, NEG -> 0;
      case ABS -> 2 * Math.max(0, Math.min(-low[a], high[a]));
      case MIN, MAX -> Math.max(0, Math.min(high[a] - low[b], high[b] - low[a]));
      case SELECT -> low[a] < 0 && high[a] >= 0 ? INFINITY : 0;
      case SIN, COS, SIN_COS, EXP, TANH -> within(width(a), 2);
      case MUL, MUL_ADD, MUL_SUB -> within(width(a), least(a)) + within(width(b), least(b));
      case DIV -> within(width(b), least(b));
      case SQRT, LOG -> within(width(a), low[a]);
      case ASIN, ACOS -> within(width(a), 1 - most(a));
      case ATAN -> within(width(a), Math.max(1, least(a)));
      case TAN -> {
        double turns = Math.PI * Math.rint(low[a] / Math.PI);
        yield within(width(a), Math.PI / 2 - Math.max(turns - low[a], high[a] - turns));
      }
      case ATAN2 -> {
        boolean jumps = low[a] < 0 && high[a] >= 0 && low[b] < 0;
        yield within(width(a) + width(b), jumps ? 0 : Math.max(least(a), least(b)));
      }
      case POW ->
          within(width(a) * Math.max(1, most(b) / 2), least(a))
              + within(times(width(b), Math.max(-Math.log(least(a)), Math.log(most(a)))), 2);
      case CALL -> bounds.calls[(int) low[c]].roughness(low[a], high[a], low[b], high[b], pairs);
    };
  }

  /** An argument is resolved if a pair of steps takes it at most half the way to a singularity. */
  private double within(double change, double distance) {
    return change == 0 || change < pairs * distance / 2 ? 0 : INFINITY;
  }

  /** Returns the roughness that a result has from its operands. */
  private double inherited(Op op, int result, int a, int b, int c) {
    return switch (op) {
      case ADD, SUB -> rough[a] + rough[b];
      case NEG, ABS -> rough[a];
      case MIN -> chosen(a, b, high[a] - low[b], high[b] - low[a]);
      case MAX -> chosen(a, b, high[b] - low[a], high[a] - low[b]);
      case SELECT -> rough[low[a] >= 0 ? b : c];
      case MUL -> product(a, b);
      case MUL_ADD, MUL_SUB -> product(a, b) + rough[c];
      case DIV -> (rough[a] + times(rough[b], most(result))) / least(b);
      case ATAN2, POW, CALL -> times(STEEPEST * Math.max(share(a), share(b)), width(result));
      case SIN, COS, SIN_COS, TAN, ASIN, ACOS, ATAN, EXP, LOG, TANH, SQRT ->
          times(STEEPEST * share(a), width(result));
    };
  }

  /** A least or a greatest follows the operand from which it can differ less. */
  private double chosen(int a, int b, double fromA, double fromB) {
    return rough[fromA <= fromB ? a : b];
  }

  private double product(int a, int b) {
    return times(rough[a], most(b)) + times(rough[b], most(a));
  }

  private double share(int slot) {
    return rough[slot] == 0 ? 0 : rough[slot] / width(slot);
  }

  private static double times(double amount, double factor) {
    return amount == 0 ? 0 : amount * factor;
  }

  private double width(int slot) {
    return high[slot] - low[slot];
  }

  private double least(int slot) {
    return low[slot] > 0 ? low[slot] : high[slot] < 0 ? -high[slot] : 0;
  }

  private double most(int slot) {
    return -low[slot] > high[slot] ? -low[slot] : high[slot];
  }
}
