package foreguard.internal.solver;

import foreguard.internal.symbolic.Sparse;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Writes the two streams that the native function {@code decode} reads. */
final class ProgramWriter {

  final NativeCalls calls = new NativeCalls();
  final IntStream.Builder words = IntStream.builder();
  final DoubleStream.Builder numbers = DoubleStream.builder();

  void words(int... values) {
    Arrays.stream(values).forEach(words);
  }

  void numbers(double... values) {
    Arrays.stream(values).forEach(numbers);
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
