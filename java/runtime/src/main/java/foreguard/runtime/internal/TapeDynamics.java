package foreguard.runtime.internal;

import foreguard.runtime.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A table's own dynamics, with the working space for one thread. The stages of a Runge-Kutta step
 * share their input, so the instructions that depend on no state run only when the input changes.
 */
public final class TapeDynamics implements Dynamics {
  private final int states;
  private final int inputs;
  private final int[] inputCode;
  private final int[] stateCode;
  private final int[] outputs;
  private final double[] slots;

  /** Wraps a tape from the states, then the inputs, to the states' rates. */
  public TapeDynamics(Tape tape) {
    states = tape.outputCount();
    inputs = tape.inputCount() - states;
    int[] code = tape.code();
    // Each result moves to a slot of its own, so that one part never overwrites the other's.
    int[] renamed = IntStream.range(0, tape.slotCount()).toArray();
    int nextSlot = tape.slotCount();
    var dependsOnState = new BitSet();
    dependsOnState.set(0, states);
    IntStream.Builder ofInputs = IntStream.builder();
    IntStream.Builder ofStates = IntStream.builder();
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      boolean depends = false;
      for (int operand = at + 2; operand < at + 2 + op.arity(); operand++) {
        code[operand] = renamed[code[operand]];
        depends |= dependsOnState.get(code[operand]);
      }
      for (int result : op == Op.SIN_COS ? new int[] {at + 1, at + 4} : new int[] {at + 1}) {
        renamed[code[result]] = nextSlot;
        dependsOnState.set(nextSlot, depends);
        code[result] = nextSlot++;
      }
      Arrays.stream(code, at, at + Tape.INSTRUCTION_LENGTH).forEach(depends ? ofStates : ofInputs);
    }
    inputCode = ofInputs.build().toArray();
    stateCode = ofStates.build().toArray();
    outputs = Arrays.stream(tape.outputs()).map(slot -> renamed[slot]).toArray();
    slots = Arrays.copyOf(tape.newWorkspace(), nextSlot);
    Tape.run(inputCode, slots);
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    boolean changed = false;
    for (int i = 0; i < inputs; i++) {
      changed |=
          Double.doubleToRawLongBits(slots[states + i]) != Double.doubleToRawLongBits(input[i]);
      slots[states + i] = input[i];
    }
    if (changed) {
      Tape.run(inputCode, slots);
    }
    for (int i = 0; i < states; i++) {
      slots[i] = state[i];
    }
    Tape.run(stateCode, slots);
    for (int i = 0; i < states; i++) {
      rate[i] = slots[outputs[i]];
    }
  }
}
