package foreguard.runtime.internal.tape;

import java.util.function.UnaryOperator;

/** An f that can be written into another program, such as that of a Runge-Kutta step. */
public interface Inlinable {
  /** Returns whether it is short, and stays the same when a map is replaced. */
  boolean canInline();

  /** Returns what records its rates at a state, in a program that has its slots as some array. */
  UnaryOperator<Statement[]> inline(Program program, int array);
}
