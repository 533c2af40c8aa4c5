package foreguard.internal.robust;

import foreguard.internal.robust.Snapshots.Snapshot;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Sweeps until the values settle. Once none reaches the level, they would sink for ever, so the
 * next attempt starts again with a lower one.
 */
final class ValueIteration {
  /** The level of each attempt, as a share of the problem's. */
  private static final double[] LEVELS = {1, 1 / 2.0, 1 / 8.0, 1 / 32.0};

  static final int LAST_ATTEMPT = LEVELS.length - 1;

  private final InitialValues initial;
  private final BellmanSweep sweeps;
  private final double mostSweeps;
  private Snapshot present;
  private double[] spare;
  private double fall = Double.POSITIVE_INFINITY;

  /** Goes on from a snapshot, whose array it takes over. An attempt may span so many horizons. */
  ValueIteration(
      DiscreteGame game, InitialValues initial, BlockPool pool, Snapshot from, int horizons) {
    this.initial = initial;
    sweeps = new BellmanSweep(game, initial, pool);
    mostSweeps = horizons * game.model.horizon().orElseThrow().length() / game.step;
    present = from;
    spare = new double[initial.values().length];
  }

  /** Returns the beginning of an attempt. */
  static Snapshot beginning(InitialValues initial, int attempt) {
    return new Snapshot(attempt, 0, initial.values().clone());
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
        present = beginning(initial, present.attempt() + 1);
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

  static double leastLevel(InitialValues initial) {
    return initial.level() * LEVELS[LAST_ATTEMPT];
  }

  boolean isSettled() {
    return present.sweeps() > 0 && fall <= initial.tolerance();
  }

  double level() {
    return initial.level() * LEVELS[Math.min(LAST_ATTEMPT, present.attempt())];
  }

  /** Returns the most by which the last sweep lowered a value. */
  double fall() {
    return fall;
  }

  Snapshot present() {
    return present;
  }
}
