package foreguard.internal.solver;

import foreguard.internal.bindings.StopFlag;
import foreguard.internal.nativelib.NativeLibrary;

/** Lets any thread end the solves that watch it. Close it only once they have all returned. */
public final class StopSignal implements AutoCloseable {
  final StopFlag flag;

  /** Makes a signal that is not raised. */
  public StopSignal() {
    NativeLibrary.load();
    flag = new StopFlag();
  }

  /** Makes running and later solves throw {@link java.util.concurrent.CancellationException}. */
  public void raise() {
    flag.raise();
  }

  @Override
  public void close() {
    flag.close();
  }
}
