package foreguard.cli.console;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Lets Ctrl-C ask the work to stop, give it a moment, and then say how to go on. */
public final class Interruption implements BooleanSupplier, AutoCloseable {
  private static final long GRACE_MILLIS = 600;

  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean requested;

  /** Listens for Ctrl-C until this is closed. */
  public void listen(Terminal terminal, String advice) {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> stop(terminal, advice), "foreguard-interruption"));
  }

  /** Tells whether the work should stop. */
  @Override
  public boolean getAsBoolean() {
    return requested;
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private void stop(Terminal terminal, String advice) {
    if (closed.getCount() > 0) {
      requested = true;
      try {
        closed.await(GRACE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      terminal.note("Interrupted. " + advice);
    }
  }
}
