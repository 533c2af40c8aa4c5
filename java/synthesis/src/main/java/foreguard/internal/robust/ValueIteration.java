package foreguard.internal.robust;

import foreguard.internal.robust.BellmanSweep.Demand;
import foreguard.internal.robust.Snapshots.Snapshot;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Sweeps until the values settle. In the first attempt no value may decay, which gives the exact
 * ones. But where the system cannot get away from the constraint, interpolation then erodes its
 * highest values for ever. So the second attempt goes on from there, and lets the values above the
 * level decay. Once none reaches the level, the next attempt starts again, at last with a lower
 * one.
 */
final class ValueIteration {
  /** The level of each attempt, as a share of the problem's. */
  private static final double[] LEVELS = {1, 1, 1, 1 / 2.0, 1 / 8.0, 1 / 32.0};

  private static final int EXACT = 0;
  private static final int CONTINUED = 1;
  static final int LAST_ATTEMPT = LEVELS.length - 1;

  private static final int EXACT_HORIZONS = 5;

  /** It is erosion if the highest value falls, and none by this share of the level in a horizon. */
  private static final double SLOW = 0.15;

  /** Values that may decay need this share of the level above it, to make up for interpolation. */
  private static final double HEADROOM = 0.25;

  private final InitialValues initial;
  private final BellmanSweep sweeps;
  private final double sweepsInAHorizon;
  private final int horizons;

  /** The fall in a sweep that is slow. */
  private final double slowFall;

  private Snapshot present;
  private double[] spare;
  private double fall = Double.POSITIVE_INFINITY;

  /** Goes on from a snapshot, whose array it takes over. An attempt may span so many horizons. */
  ValueIteration(
      DiscreteGame game, InitialValues initial, BlockPool pool, Snapshot from, int horizons) {
    this.initial = initial;
    this.horizons = horizons;
    sweeps = new BellmanSweep(game, initial, pool);
    double horizon = game.model.horizon().orElseThrow().length();
    sweepsInAHorizon = horizon / game.steps.shortest();
    slowFall = SLOW * initial.level() * game.longestStep / horizon;
    present = from;
    spare = new double[initial.values().length];
  }

  /** Returns the beginning of an attempt. */
  static Snapshot beginning(InitialValues initial, int attempt) {
    return new Snapshot(attempt, 0, initial.values().clone());
  }

  /**
   * Returns whether any state can be kept safe. The listener sees each sweep but an attempt's last,
   * which a resumed run thus repeats.
   */
  boolean run(Consumer<Snapshot> listener) {
    while (true) {
      double[] values = present.values();
      double top = Arrays.stream(values).max().orElseThrow();
      boolean exact = present.attempt() == EXACT;
      if (top < level()) {
        if (present.attempt() >= LAST_ATTEMPT) {
          return false;
        }
        present = beginning(initial, Math.max(CONTINUED, present.attempt()) + 1);
      } else if (isSettled() || present.sweeps() >= horizons * sweepsInAHorizon) {
        return true;
      } else if (exact && fall < slowFall && top < Arrays.stream(spare).max().orElseThrow()) {
        present = new Snapshot(CONTINUED, 0, values);
      } else if (exact && present.sweeps() >= EXACT_HORIZONS * sweepsInAHorizon) {
        present = new Snapshot(CONTINUED, 0, restoreFalling(values));
      } else {
        listener.accept(present);
        if (present.sweeps() == 0) {
          sweeps.restart();
        }
        fall = sweeps.sweep(values, new Demand(level(), exact ? 0 : initial.level(), cap()), spare);
        present = new Snapshot(present.attempt(), present.sweeps() + 1, spare);
        spare = values;
      }
    }
  }

  /**
   * Returns the values under a cap. Within a step of the edge, a cap flattens the cells that a
   * node's input leads to, and a filter could not keep that node's value. So they are lowered until
   * they fall no faster than a filter allows.
   */
  double[] cappedAt(double most) {
    double cap = Math.min(most, cap());
    double[] values = present.values();
    if (Arrays.stream(values).allMatch(value -> value <= cap)) {
      return values;
    }
    double[] capped = Arrays.stream(values).map(value -> Math.min(cap, value)).toArray();
    var keeping = new Demand(leastLevel(initial), initial.level(), cap);
    sweeps.restart();
    for (int k = 0; k < horizons * sweepsInAHorizon; k++) {
      double lost = sweeps.sweep(capped, keeping, spare);
      System.arraycopy(spare, 0, capped, 0, capped.length);
      if (lost <= initial.tolerance()) {
        break;
      }
    }
    return capped;
  }

  /** Gives the nodes that fell in the last sweep their headroom back, in case erosion took it. */
  private double[] restoreFalling(double[] values) {
    for (int node = 0; node < values.length; node++) {
      if (values[node] < spare[node]) {
        double restored = Math.min((1 + HEADROOM) * level(), initial.values()[node]);
        values[node] = Math.max(values[node], restored);
      }
    }
    return values;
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

  /** Returns the greatest value that the sweeps have shown to hold. Those above it may decay. */
  private double cap() {
    return present.attempt() > EXACT ? level() : Double.POSITIVE_INFINITY;
  }

  /** Returns the most by which the last sweep lowered a value, for a step of the longest. */
  double fall() {
    return fall;
  }

  Snapshot present() {
    return present;
  }
}
