package foreguard.internal.symbolic;

import foreguard.runtime.internal.tape.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Instructions in single-assignment form, before they are ordered and given slots. Values are
 * numbered like slots: inputs, constants, then results.
 */
final class Program {
  /** One operation. Only SIN_COS has a second result, which is the next value. */
  static final class Instruction {
    final Op op;
    final int result;
    final int results;
    final int[] operands;

    private Instruction(Op op, int result, int[] operands) {
      this.op = op;
      this.result = result;
      results = op == Op.SIN_COS ? 2 : 1;
      this.operands = operands;
    }
  }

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

  /** Appends an instruction and returns its result. */
  int append(Op op, int... operands) {
    var instruction = new Instruction(op, valueCount, operands);
    instructions.add(instruction);
    valueCount += instruction.results;
    return instruction.result;
  }

  /** Counts the reads of each value. Being an output counts as a read that never happens. */
  int[] countReads() {
    int[] reads = new int[valueCount];
    for (int output : outputs) {
      reads[output]++;
    }
    for (Instruction instruction : instructions) {
      for (int operand : instruction.operands) {
        reads[operand]++;
      }
    }
    return reads;
  }
}
