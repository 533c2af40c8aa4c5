package foreguard.internal.modeltapes;

import foreguard.internal.domain.Domain;
import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Bounds what a tape can do between two samples of one argument, anywhere in a box. Over any
 * segment of a given length, an output ranges by at most its <em>change</em>, and leaves the chord
 * between the segment's ends by at most its <em>bend</em>. For a function g of an operand a,
 *
 * <pre>
 * change(g) = |g'| change(a)      bend(g) = |g'| bend(a) + |g''| change(a)^2 / 8
 * </pre>
 *
 * with the sizes from interval arithmetic. For one thread.
 */
public final class ChordBounds {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final int inputs;
  private final int[] code;
  private final int[] outputs;
  private final List<Measured> calls;

  /** Of the same tape with a slot for each result, and each slot as an output. */
  private final IntervalTape values;

  private final double[] change;
  private final double[] bend;

  /** Prepares the working space. */
  public ChordBounds(Tape tape) {
    inputs = tape.inputCount();
    code = tape.code();
    calls = tape.calls();
    int[] renamed = IntStream.range(0, tape.slotCount()).toArray();
    int slots = inputs + tape.constants().length;
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      for (int k = 0; k < op.arity(); k++) {
        code[at + 2 + k] = renamed[code[at + 2 + k]];
      }
      Arrays.fill(code, at + 2 + op.arity(), at + (op == Op.SIN_COS ? 4 : 5), 0);
      for (int result : op == Op.SIN_COS ? new int[] {at + 1, at + 4} : new int[] {at + 1}) {
        renamed[code[result]] = slots;
        code[result] = slots++;
      }
    }
    outputs = Arrays.stream(tape.outputs()).map(slot -> renamed[slot]).toArray();
    int[] all = IntStream.range(0, slots).toArray();
    values = new IntervalTape(new Tape(inputs, tape.constants(), code, all, slots, calls));
    change = new double[slots];
    bend = new double[slots];
  }

  /** Turns to the box between two corners. */
  public void moveTo(double[] from, double[] to) {
    values.bound(from, to);
  }

  /** Turns to a box of all arguments. */
  public void moveTo(Domain box) {
    moveTo(
        box.ranges().stream().mapToDouble(Domain.Range::min).toArray(),
        box.ranges().stream().mapToDouble(Domain.Range::max).toArray());
  }

  /** Bounds the outputs over the box's segments of this length along an argument. */
  public void follow(int argument, double length) {
    Arrays.fill(change, 0, inputs, 0);
    change[argument] = length;
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      carry(op, code[at + 1], code[at + 2], code[at + 3], code[at + 4]);
      if (op == Op.SIN_COS) {
        carry(op, code[at + 4], code[at + 2], 0, 0);
      }
    }
  }

  /** Returns an output's change along the argument that was last followed. */
  public double change(int output) {
    return change[outputs[output]];
  }

  /** Returns its bend, likewise. */
  public double bend(int output) {
    return bend[outputs[output]];
  }

  /** Returns the greatest size of an output in the box. */
  public double size(int output) {
    return most(outputs[output]);
  }

  private void carry(Op op, int r, int a, int b, int c) {
    change[r] = 0;
    bend[r] = 0;
    if (change[a] + (op.arity() > 1 ? change[b] : 0) + (op.arity() > 2 ? change[c] : 0) == 0) {
      return;
    }
    switch (op) {
      case ADD, SUB -> add(r, a, 1, 0).add(r, b, 1, 0);
      case NEG -> add(r, a, 1, 0);
      case MUL -> product(r, a, b);
      case MUL_ADD, MUL_SUB -> product(r, a, b).add(r, c, 1, 0);
      case DIV -> {
        double inverse = 1 / least(b);
        add(r, a, inverse, 0).add(r, b, most(r) * inverse, 2 * most(r) * inverse * inverse);
        bend[r] += times(change[a], times(change[b], inverse * inverse)) / 4;
      }
      case ABS -> kink(r, a, a, values.low(a) < 0, values.high(a) > 0);
      case MIN -> kink(r, a, b, values.low(a) < values.high(b), values.low(b) < values.high(a));
      case MAX -> kink(r, a, b, values.high(a) > values.low(b), values.high(b) > values.low(a));
      case SELECT -> select(r, a, b, c);
      case SIN, COS, SIN_COS -> add(r, a, 1, most(r));
      case TAN -> add(r, a, 1 + most(r) * most(r), 2 * most(r) * (1 + most(r) * most(r)));
      case ASIN, ACOS -> {
        double slope = 1 / Math.sqrt(1 - most(a) * most(a));
        add(r, a, slope, most(a) * slope * slope * slope);
      }
      case ATAN -> {
        double slope = 1 / (1 + least(a) * least(a));
        add(r, a, slope, slope);
      }
      case ATAN2 -> angle(r, a, b);
      case SQRT -> add(r, a, 0.5 / least(r), 0.25 / (least(r) * least(a)));
      case EXP -> add(r, a, most(r), most(r));
      case LOG -> add(r, a, 1 / least(a), 1 / (least(a) * least(a)));
      case TANH -> {
        double slope = 1 - least(r) * least(r);
        add(r, a, slope, Math.min(0.77, 2 * slope * most(r)));
      }
      case POW -> power(r, a, b);
      case CALL -> call(r, a, calls.get((int) values.low(c)));
    }
    // NaN stands for no knowledge, and then the whole range is the bound.
    double range = values.high(r) - values.low(r);
    change[r] = change[r] < range ? change[r] : range >= 0 ? range : INFINITY;
    bend[r] = bend[r] < change[r] ? bend[r] : change[r];
  }

  /** Adds to a result what an operand does, given the sizes of the two derivatives by it. */
  private ChordBounds add(int r, int a, double slope, double curvature) {
    change[r] += times(change[a], slope);
    bend[r] += times(bend[a], slope) + times(change[a] * change[a], curvature) / 8;
    return this;
  }

  private ChordBounds product(int r, int a, int b) {
    bend[r] += times(change[a], change[b]) / 4;
    return add(r, a, most(b), 0).add(r, b, most(a), 0);
  }

  /** The result follows one of two operands, up to its sign. */
  private void kink(int r, int a, int b, boolean mayFollowA, boolean mayFollowB) {
    if (mayFollowA && mayFollowB) {
      change[r] = Math.max(change[a], change[b]);
      bend[r] = Math.max(bend[a], bend[b]) + (change[a] + change[b]) / 4;
    } else {
      add(r, mayFollowA ? a : b, 1, 0);
    }
  }

  private void select(int r, int a, int b, int c) {
    if (values.low(a) >= 0 || values.high(a) < 0) {
      add(r, values.low(a) >= 0 ? b : c, 1, 0);
    } else if (change[a] == 0) {
      change[r] = Math.max(change[b], change[c]);
      bend[r] = Math.max(bend[b], bend[c]);
    } else {
      unknown(r);
    }
  }

  private void angle(int r, int a, int b) {
    if (values.low(a) < 0 && values.high(a) >= 0 && values.low(b) < 0) {
      unknown(r);
    } else {
      double slope = 1 / Math.max(least(a), least(b));
      add(r, a, slope, 2 * slope * slope).add(r, b, slope, 2 * slope * slope);
    }
  }

  private void power(int r, int a, int b) {
    double p = values.low(b);
    if (p == values.high(b)) {
      add(r, a, Math.abs(p) * mostPower(a, p - 1), Math.abs(p * (p - 1)) * mostPower(a, p - 2));
    } else {
      // As exp(b log a).
      double log = Math.max(-StrictMath.log(least(a)), StrictMath.log(most(a)));
      double slope = most(b) / least(a);
      add(r, a, slope, slope / least(a)).add(r, b, log, 0);
      bend[r] += times(change[a], change[b]) / (4 * least(a)) + change[r] * change[r] / 8;
      bend[r] *= most(r);
      change[r] *= most(r);
    }
  }

  private double mostPower(int a, double exponent) {
    return StrictMath.pow(exponent < 0 ? least(a) : most(a), exponent);
  }

  /** A lookup bends by the spread of its slopes. Of a map, only the range is known. */
  private void call(int r, int a, Measured function) {
    if (!(function instanceof Curve curve)) {
      unknown(r);
      return;
    }
    double gentlest = curve.slope(values.low(a));
    double steepest = gentlest;
    for (double x : curve.xs()) {
      if (x > values.low(a) && x < values.high(a)) {
        gentlest = Math.min(gentlest, curve.slope(x));
        steepest = Math.max(steepest, curve.slope(x));
      }
    }
    add(r, a, Math.max(steepest, -gentlest), 0);
    bend[r] += times(steepest - gentlest, change[a]) / 4;
  }

  private void unknown(int r) {
    change[r] = INFINITY;
    bend[r] = INFINITY;
  }

  private static double times(double one, double other) {
    return one == 0 || other == 0 ? 0 : one * other;
  }

  private double least(int slot) {
    return Math.max(0, Math.max(values.low(slot), -values.high(slot)));
  }

  private double most(int slot) {
    return Math.max(-values.low(slot), values.high(slot));
  }
}
