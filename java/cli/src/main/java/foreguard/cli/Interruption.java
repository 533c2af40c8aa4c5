package foreguard.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** While open, Ctrl-C asks the work to stop, gives it a moment, and then says how to go on. */
final class Interruption implements BooleanSupplier, AutoCloseable {
  private static final long GRACE_MILLIS = 600;

  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean requested;
  private final Thread hook;

  Interruption(Terminal terminal, String advice) {
    hook = new Thread(() -> stop(terminal, advice), "foreguard-interruption");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Tells whether the work should stop. */
  @Override
  public boolean getAsBoolean() {
    return requested;
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      requested = true;
    }
  }

  private void stop(Terminal terminal, String advice) {
    requested = true;
    try {
      closed.await(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    terminal.note("Interrupted. " + advice);
  }
}
