package foreguard.internal.solver;

import foreguard.internal.bindings.StopFlag;
import foreguard.internal.nativelib.NativeLibrary;
import java.util.concurrent.CancellationException;

/** Lets any thread end the solves that watch it. It may be raised or closed at any time. */
public final class StopSignal implements AutoCloseable {
  private final StopFlag flag;
  private boolean raised;
  private int watchers;
  private boolean closed;

  /** Makes a signal that is not raised. */
  public StopSignal() {
    NativeLibrary.load();
    flag = new StopFlag();
  }

  /** Makes running and later solves throw {@link CancellationException}. */
  public synchronized void raise() {
    raised = true;
    if (!closed || watchers > 0) {
      flag.raise();
    }
  }

  /** Returns the native flag, which stays alive until {@link #release}. */
  synchronized StopFlag watch() {
    if (raised || closed) {
      throw stopped();
    }
    watchers++;
    return flag;
  }

  synchronized void release() {
    watchers--;
    freeIfUnused();
  }

  @Override
  public synchronized void close() {
    closed = true;
    freeIfUnused();
  }

  private void freeIfUnused() {
    if (closed && watchers == 0) {
      flag.close();
    }
  }

  static CancellationException stopped() {
    return new CancellationException("The solve was stopped.");
  }
}
