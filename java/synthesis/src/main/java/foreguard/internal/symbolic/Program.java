package foreguard.internal.symbolic;

import foreguard.runtime.internal.tape.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Instructions in single-assignment form, before they are ordered and given slots. Values are
 * numbered like slots: inputs, constants, then results.
 */
final class Program {
  /** One operation. Only SIN_COS has two results. */
  @SuppressWarnings("ArrayRecordComponent") // Instructions are never compared.
  record Instruction(Op op, int[] results, int[] operands) {}

  final int inputCount;
  final double[] constants;
  final int[] outputs;
  final List<Instruction> instructions = new ArrayList<>();
  private int valueCount;

  Program(int inputCount, double[] constants, int outputCount) {
    this.inputCount = inputCount;
    this.constants = constants;
    this.outputs = new int[outputCount];
    this.valueCount = firstResult();
  }

  int firstResult() {
    return inputCount + constants.length;
  }

  int valueCount() {
    return valueCount;
  }

  /** Appends an instruction and returns its result. The cosine of SIN_COS is the next value. */
  int append(Op op, int... operands) {
    int result = valueCount;
    int[] results = op == Op.SIN_COS ? new int[] {result, result + 1} : new int[] {result};
    valueCount += results.length;
    instructions.add(new Instruction(op, results, operands));
    return result;
  }

  /** Counts the reads of each value. Being an output counts as a read that never happens. */
  int[] countReads() {
    int[] reads = new int[valueCount];
    for (int output : outputs) {
      reads[output]++;
    }
    for (Instruction instruction : instructions) {
      for (int operand : instruction.operands()) {
        reads[operand]++;
      }
    }
    return reads;
  }
}
