package foreguard.cli.console;

import foreguard.execution.Progress;
import java.util.function.Consumer;

/** One line that is redrawn on a screen; in a log, whole lines that come ever more seldom. */
public final class ProgressBar implements Consumer<Progress> {
  private static final int WIDTH = 20;
  private static final long REDRAW_MILLIS = 100;
  private static final long FIRST_LOG_MILLIS = 1000;
  private static final long LONGEST_LOG_MILLIS = 60_000;

  private final Terminal terminal;
  private final String unit;
  private boolean started;
  private boolean finished;
  private long dueMillis;

  public ProgressBar(Terminal terminal, String unit) {
    this.terminal = terminal;
    this.unit = unit;
    dueMillis = terminal.isInteractive() ? 0 : FIRST_LOG_MILLIS;
  }

  @Override
  public void accept(Progress progress) {
    if (!started && progress.resumed() > 0) {
      terminal.note(
          "Resuming from the checkpoint: %s of %s nodes are done."
              .formatted(Quantities.count(progress.resumed()), Quantities.count(progress.total())));
    }
    started = true;
    long now = progress.elapsed().toMillis();
    if (progress.done() == progress.total()) {
      if (!finished) {
        terminal.note(line(progress, "in " + Quantities.duration(progress.elapsed())));
      }
      finished = true;
    } else if (now >= dueMillis) {
      String left =
          progress.remaining().map(time -> Quantities.duration(time) + " left").orElse("starting");
      if (terminal.isInteractive()) {
        terminal.showStatus(line(progress, left));
        dueMillis = now + REDRAW_MILLIS;
      } else {
        terminal.note(line(progress, left));
        dueMillis = now + Math.min(now, LONGEST_LOG_MILLIS);
      }
    }
  }

  private String line(Progress progress, String time) {
    int filled = (int) (WIDTH * progress.done() / progress.total());
    return "[%s%s] %3s%%  %s of %s %s, %s"
        .formatted(
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            100 * progress.done() / progress.total(),
            Quantities.count(progress.done()),
            Quantities.count(progress.total()),
            unit,
            time);
  }
}
