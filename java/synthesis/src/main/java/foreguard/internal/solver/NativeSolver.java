package foreguard.internal.solver;

import foreguard.internal.bindings.Program;
import foreguard.internal.bindings.Solver;
import foreguard.internal.nativelib.NativeLibrary;

/** Owns a native solver and its program, and keeps them on the thread that made them. */
final class NativeSolver implements AutoCloseable {
  private final Thread owner = Thread.currentThread();
  private final Program program;
  private final Solver solver;
  private boolean closed;

  NativeSolver(int[] words, double[] numbers) {
    NativeLibrary.load();
    program = new Program(words, words.length, numbers, numbers.length);
    try {
      solver = new Solver(program);
    } catch (RuntimeException e) {
      program.close();
      throw e;
    }
  }

  Solver get() {
    if (closed || !owner.equals(Thread.currentThread())) {
      throw new IllegalStateException(
          "A solver works only while open, on the thread that opened it.");
    }
    return solver;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      solver.close();
      program.close();
    }
  }
}
