package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.elementary.Tanh;
import java.util.Arrays;

/**
 * A table's own dynamics, with the working space for one thread. The stages of a Runge-Kutta step
 * share their input, so the instructions that depend on no state run only when the input changes.
 */
public final class TapeDynamics implements BoundedDynamics {
  private static final int ADD = Op.ADD.code();
  private static final int SUB = Op.SUB.code();
  private static final int MUL = Op.MUL.code();
  private static final int DIV = Op.DIV.code();
  private static final int MUL_ADD = Op.MUL_ADD.code();
  private static final int MUL_SUB = Op.MUL_SUB.code();
  private static final int SIN_COS = Op.SIN_COS.code();
  private static final int TANH = Op.TANH.code();

  private final Tape tape;
  private final int states;
  private final int inputs;
  private final int[] inputCode;
  private final int[] stateCode;
  private final int[] outputs;
  private final double[] slots;
  private final Roughness roughness;
  private final boolean bends;

  /** By slot, the angle whose sine it holds. RK4's middle stages often have the same one. */
  private final double[] angles;

  /** Wraps a tape from the states, then the inputs, to the states' rates. */
  public TapeDynamics(Tape tape) {
    this.tape = tape;
    states = tape.outputCount();
    inputs = tape.inputCount() - states;
    var staged = new StagedTape(tape);
    inputCode = staged.inputCode;
    stateCode = staged.stateCode;
    outputs = staged.tape.outputs();
    slots = staged.tape.newWorkspace();
    roughness = new Roughness(staged);
    bends = staged.bendCode.length > 0;
    angles = new double[slots.length];
    Arrays.fill(angles, Double.NaN);
    run(inputCode);
  }

  @Override
  public boolean isRough(double[] low, double[] high, double[] input, double pairs, double[] out) {
    hold(input);
    return bends && roughness.measure(low, high, slots, pairs, out);
  }

  private void hold(double[] input) {
    boolean changed = false;
    for (int i = 0; i < inputs; i++) {
      changed |=
          Double.doubleToRawLongBits(slots[states + i]) != Double.doubleToRawLongBits(input[i]);
      slots[states + i] = input[i];
    }
    if (changed) {
      run(inputCode);
    }
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    hold(input);
    for (int i = 0; i < states; i++) {
      slots[i] = state[i];
    }
    run(stateCode);
    for (int i = 0; i < states; i++) {
      rate[i] = slots[outputs[i]];
    }
  }

  /** Runs instructions as {@link Tape} does, with a short way for the commonest. */
  private void run(int[] code) {
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      int op = code[at];
      double a = slots[code[at + 2]];
      if (op == MUL) {
        slots[code[at + 1]] = a * slots[code[at + 3]];
      } else if (op == ADD) {
        slots[code[at + 1]] = a + slots[code[at + 3]];
      } else if (op == SUB) {
        slots[code[at + 1]] = a - slots[code[at + 3]];
      } else if (op == DIV) {
        slots[code[at + 1]] = a / slots[code[at + 3]];
      } else if (op == MUL_ADD) {
        slots[code[at + 1]] = a * slots[code[at + 3]] + slots[code[at + 4]];
      } else if (op == MUL_SUB) {
        slots[code[at + 1]] = slots[code[at + 4]] - a * slots[code[at + 3]];
      } else if (op == SIN_COS) {
        if (a != angles[code[at + 1]]) {
          angles[code[at + 1]] = a;
          SinCos.store(a, slots, code[at + 1], code[at + 4]);
        }
      } else if (op == TANH) {
        slots[code[at + 1]] = Tanh.of(a);
      } else {
        slots[code[at + 1]] =
            tape.apply(Op.ofCode(op), a, slots[code[at + 3]], slots[code[at + 4]]);
      }
    }
  }
}
