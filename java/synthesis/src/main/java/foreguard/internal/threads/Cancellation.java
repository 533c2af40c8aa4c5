package foreguard.internal.threads;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** The test that long loops on the calling thread make between their steps. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws if {@code stop} is true or the thread is interrupted. An interrupt stays set. */
  public static void check(BooleanSupplier stop) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the work was interrupted");
    }
    if (stop.getAsBoolean()) {
      throw new CancellationException("the synthesis was cancelled");
    }
  }
}
