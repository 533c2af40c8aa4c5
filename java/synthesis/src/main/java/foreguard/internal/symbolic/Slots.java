package foreguard.internal.symbolic;

import foreguard.internal.symbolic.Program.Instruction;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.List;

/** Gives each result the slot that was freed last, which is the likeliest to be in the cache. */
final class Slots {
  private final Program program;
  private final int[] ofValue;
  private final double[] constants;
  private final int[] code;
  private final int[] free;
  private int freeCount;
  int count;

  Slots(Program program, Instruction[] order) {
    this.program = program;
    int firstResult = program.firstResult();
    int[] unread = program.countReads();
    ofValue = new int[unread.length];
    double[] used = new double[program.constants.length];
    for (int value = 0; value < firstResult; value++) {
      if (value < program.inputCount) {
        ofValue[value] = count++;
      } else if (unread[value] > 0) {
        used[count - program.inputCount] = program.constants[value - program.inputCount];
        ofValue[value] = count++;
      }
    }
    constants = Arrays.copyOf(used, count - program.inputCount);
    free = new int[unread.length];
    code = new int[Tape.INSTRUCTION_LENGTH * order.length];
    int at = 0;
    for (Instruction instruction : order) {
      code[at] = instruction.op.code();
      if (instruction.results > 1) {
        // Taken before the angle's slot is freed, so the cosine never overwrites it.
        code[at + 4] = take(instruction.result + 1);
      }
      for (int i = 0; i < instruction.operands.length; i++) {
        int operand = instruction.operands[i];
        code[at + 2 + i] = ofValue[operand];
        if (--unread[operand] == 0 && operand >= firstResult) {
          free[freeCount++] = ofValue[operand];
        }
      }
      code[at + 1] = take(instruction.result);
      at += Tape.INSTRUCTION_LENGTH;
    }
  }

  private int take(int value) {
    ofValue[value] = freeCount == 0 ? count++ : free[--freeCount];
    return ofValue[value];
  }

  Tape tape(List<Measured> calls) {
    int[] outputs = new int[program.outputs.length];
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = ofValue[program.outputs[i]];
    }
    return new Tape(program.inputCount, constants, code, outputs, count, calls);
  }
}
