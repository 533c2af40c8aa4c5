package foreguard.runtime.internal.tape;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Compiles the parts of f. Array 2 holds the slots, with all that depends on no state. */
final class DynamicsCode {
  private static final int SLOTS = 2;

  private DynamicsCode() {}

  /** Returns the kernel that brings the slots up to date with their inputs. */
  static Kernel ofInputs(StagedTape staged) {
    if (!staged.tape.fitsKernel()) {
      return (a, b, slots, d) -> staged.tape.run(staged.inputCode, slots);
    }
    var program = new Program();
    var code = new PointCode(program, staged.tape, slot -> program.load(SLOTS, slot));
    code.record(staged.inputCode);
    for (int slot : staged.held) {
      program.store(SLOTS, slot, code.get(slot));
    }
    return program.compile();
  }

  /** Returns the kernel from the state in array 0 to the rates in array 1. */
  static Kernel ofStates(StagedTape staged) {
    int[] outputs = staged.tape.outputs();
    int states = outputs.length;
    if (!staged.tape.fitsKernel()) {
      return (state, rate, slots, unused) -> {
        System.arraycopy(state, 0, slots, 0, states);
        staged.tape.run(staged.stateCode, slots);
        for (int i = 0; i < states; i++) {
          rate[i] = slots[outputs[i]];
        }
      };
    }
    var program = new Program();
    var code =
        new PointCode(program, staged.tape, slot -> program.load(slot < states ? 0 : SLOTS, slot));
    code.record(staged.stateCode);
    code.store(outputs, 1);
    return program.compile();
  }

  /** Returns what records the rates of a state in another program, which has the slots too. */
  static UnaryOperator<Statement[]> within(Program program, int array, StagedTape staged) {
    Map<Integer, Statement> held = new HashMap<>();
    return state -> {
      var code =
          new PointCode(
              program,
              staged.tape,
              slot ->
                  slot < state.length
                      ? state[slot]
                      : held.computeIfAbsent(slot, unused -> program.load(array, slot)));
      code.record(staged.stateCode);
      return Arrays.stream(staged.tape.outputs()).mapToObj(code::get).toArray(Statement[]::new);
    };
  }
}
