package foreguard.internal.solver;

import foreguard.internal.symbolic.Sparse;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;

/** Writes the two streams that the native function {@code decode} reads. */
final class ProgramWriter {

  final NativeCalls calls = new NativeCalls();
  private int[] words = {};
  private double[] numbers = {};
  private int wordCount;
  private int numberCount;

  void words(int... values) {
    int end = wordCount + values.length;
    words = end <= words.length ? words : Arrays.copyOf(words, 2 * end);
    System.arraycopy(values, 0, words, wordCount, values.length);
    wordCount = end;
  }

  void numbers(double... values) {
    int end = numberCount + values.length;
    numbers = end <= numbers.length ? numbers : Arrays.copyOf(numbers, 2 * end);
    System.arraycopy(values, 0, numbers, numberCount, values.length);
    numberCount = end;
  }

  int[] allWords() {
    return Arrays.copyOf(words, wordCount);
  }

  double[] allNumbers() {
    return Arrays.copyOf(numbers, numberCount);
  }

  void blocks(boolean exact, StageBlock... blocks) {
    for (StageBlock block : blocks) {
      words(block.rowCount(), block.costCount());
      entries(block.jacobian());
      entries(block.hessian());
      tape(block.values());
      if (exact) {
        tape(block.firstOrder());
      }
      tape(block.secondOrder());
    }
  }

  private void entries(Sparse matrix) {
    int[] rows = matrix.rows();
    int[] columns = matrix.columns();
    words(rows.length);
    for (int e = 0; e < rows.length; e++) {
      words(rows[e], columns[e]);
    }
  }

  void tape(Tape tape) {
    words(tape.slotCount(), tape.constants().length, tape.code().length / Tape.INSTRUCTION_LENGTH);
    numbers(tape.constants());
    words(calls.code(tape));
    words(tape.outputs());
  }
}
