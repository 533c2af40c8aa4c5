package foreguard.internal.online;

import java.util.concurrent.atomic.AtomicBoolean;

/** Refuses a second call of a filter during a first, which would corrupt its native memory. */
public final class ExclusiveUse {
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile boolean closed;

  /** Begins a call, which {@link #release} must end. */
  public void claim() {
    if (busy.getAndSet(true)) {
      throw new IllegalStateException(
          "the online filter is in the middle of another call; use it from one thread at a time and not from its own callbacks, or give each thread a copy()");
    }
  }

  /** The same for a call that needs the filter to be open. */
  public void claimOpen() {
    claim();
    if (closed) {
      release();
      requireOpen();
    }
  }

  /** Ends a call. */
  public void release() {
    busy.set(false);
  }

  /** Refuses a call of a closed filter. */
  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the online filter is closed; build another");
    }
  }

  /** Marks the filter as closed, within a call, and returns whether it was open. */
  public boolean close() {
    boolean wasOpen = !closed;
    closed = true;
    return wasOpen;
  }
}
