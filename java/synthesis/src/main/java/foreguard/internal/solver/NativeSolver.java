package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.bindings.Solver;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.InvalidInputException;
import java.util.function.Supplier;

/** Owns a native solver and its options, and keeps them on the thread that made them. */
final class NativeSolver implements AutoCloseable {
  /** The corrector cannot certify less than this, in the solver's units, so IPOPT takes over. */
  private static final double FINEST_TOLERANCE = 2e-5;

  /** The tolerance of the search that prepares the starts when IPOPT solves every node. */
  private static final double START_TOLERANCE = 0.002;

  /** Where h is small, the tolerance shrinks with it. */
  private static final double LEAST_TOLERANCE_UNIT = 0.25;

  private final Thread owner = Thread.currentThread();
  private final Solver solver;
  private final CallOptions call;
  private final Units units;
  private boolean closed;

  NativeSolver(int[] words, double[] numbers, NativeCalls calls, Units units) {
    solver = make(() -> new Solver(words, words.length, numbers, numbers.length));
    calls.defineAll(solver::define);
    call = new CallOptions();
    this.units = units;
  }

  /** Makes a native object that chooses its kernels. */
  static <T> T make(Supplier<T> constructor) {
    NativeLibrary.load();
    try {
      return constructor.get();
    } catch (RuntimeException e) {
      // Only its message survives a C++ exception's way into Java.
      String message = String.valueOf(e.getMessage());
      throw message.startsWith("FOREGUARD_SIMD") ? new InvalidInputException(message, e) : e;
    }
  }

  /** Returns the options in the solver's units. The next conversion overwrites them. */
  CallOptions convert(SolverOptions options) {
    return convert(options, units, call);
  }

  static CallOptions convert(SolverOptions options, Units units, CallOptions call) {
    double toleranceUnit = Math.max(units.score, LEAST_TOLERANCE_UNIT);
    boolean exact = options.tolerance() == 0;
    double tolerance = (exact ? START_TOLERANCE : options.tolerance()) / toleranceUnit;
    return call.tolerance(Math.max(tolerance, FINEST_TOLERANCE))
        .solveAll(exact || tolerance < FINEST_TOLERANCE)
        .effort(options.effort())
        .useMumps(options.usesMumps());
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
      call.close();
    }
  }
}
