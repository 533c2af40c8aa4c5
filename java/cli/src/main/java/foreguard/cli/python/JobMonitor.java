package foreguard.cli.python;

import foreguard.execution.Progress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The listeners of a long call, which another thread polls and may stop. So the work never waits
 * for Python's interpreter lock, and no Python exception unwinds through it.
 */
public final class JobMonitor implements BooleanSupplier {
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Progress latest;
  private volatile boolean stopped;

  public Consumer<Progress> onProgress() {
    return progress -> latest = progress;
  }

  public Consumer<String> onWarning() {
    return warnings::add;
  }

  public @Nullable Progress latest() {
    return latest;
  }

  public @Nullable String nextWarning() {
    return warnings.poll();
  }

  public void stop() {
    stopped = true;
  }

  /** Tells whether the work should stop. */
  @Override
  public boolean getAsBoolean() {
    return stopped;
  }
}
