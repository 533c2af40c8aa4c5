package foreguard.internal.robust;

import foreguard.internal.robust.Snapshots.Snapshot;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Sweeps until the values settle. Once none reaches the level, they would sink for ever, so the
 * next attempt starts again with a lower one.
 */
final class Settling {
  /** The level of each attempt, as a share of the problem's. */
  private static final double[] LEVELS = {1, 1 / 2.0, 1 / 8.0, 1 / 32.0};

  static final int LAST_ATTEMPT = LEVELS.length - 1;

  private final Start start;
  private final Sweeps sweeps;
  private final double mostSweeps;
  private Snapshot present;
  private double[] spare;
  private double fall = Double.POSITIVE_INFINITY;

  /** Goes on from a snapshot, whose array it takes over. An attempt may span so many horizons. */
  Settling(Game game, Start start, Crew pool, Snapshot from, int horizons) {
    this.start = start;
    sweeps = new Sweeps(game, start, pool);
    mostSweeps = horizons * game.model.horizon().orElseThrow().length() / game.step;
    present = from;
    spare = new double[start.values().length];
  }

  /** Returns the beginning of an attempt. */
  static Snapshot beginning(Start start, int attempt) {
    return new Snapshot(attempt, 0, start.values().clone());
  }

  /**
   * Returns whether any state can be kept safe. The listener sees each sweep but the last, which a
   * resumed run thus repeats.
   */
  boolean run(Consumer<Snapshot> listener) {
    while (true) {
      double[] values = present.values();
      if (Arrays.stream(values).noneMatch(value -> value >= level())) {
        if (present.attempt() >= LAST_ATTEMPT) {
          return false;
        }
        present = beginning(start, present.attempt() + 1);
      } else if (isSettled() || present.sweeps() >= mostSweeps) {
        return true;
      } else {
        listener.accept(present);
        fall = sweeps.sweep(values, level(), spare);

        present = new Snapshot(present.attempt(), present.sweeps() + 1, spare);
        spare = values;
      }
    }
  }

  static double leastLevel(Start start) {
    return start.level() * LEVELS[LAST_ATTEMPT];
  }

  boolean isSettled() {
    return present.sweeps() > 0 && fall <= start.tolerance();
  }

  double level() {
    return start.level() * LEVELS[Math.min(LAST_ATTEMPT, present.attempt())];
  }

  /** Returns the most by which the last sweep lowered a value. */
  double fall() {
    return fall;
  }

  Snapshot present() {
    return present;
  }
}
