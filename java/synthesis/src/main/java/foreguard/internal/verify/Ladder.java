package foreguard.internal.verify;

import java.util.List;

/**
 * The search for the largest size of one error that breaks no run. It climbs its rungs until a run
 * breaks, and then stays on the rung below, to try it further.
 */
public final class Ladder {
  private final PlantError error;
  private final List<Double> sizes;

  /** By rung, the runs that were accepted and did not break. */
  private final int[] held;

  /** The lowest rung on which a run broke, or else the number of rungs. */
  private int ceiling;

  Ladder(PlantError error) {
    this.error = error;
    sizes = error.sizes();
    held = new int[sizes.size()];
    ceiling = held.length;
  }

  /** Returns what is wrong with its plants. */
  public PlantError error() {
    return error;
  }

  /** Returns the largest size that held in all its runs, as did the smaller ones; or else 0. */
  public double withstood() {
    return climbed() == 0 ? 0 : sizes.get(climbed() - 1);
  }

  /** Returns the number of runs that held at that size. */
  public int runs() {
    return climbed() == 0 ? 0 : held[climbed() - 1];
  }

  /** Returns the least size at which a run broke, or NaN if none did. */
  public double broken() {
    return ceiling < held.length ? sizes.get(ceiling) : Double.NaN;
  }

  /** Returns the rung to try next, or -1 once a run has broken on the lowest. */
  int rung() {
    return Math.min(climbed(), ceiling - 1);
  }

  /** Counts a run, in any order among those of its round. */
  void count(int rung, TrialCounts.Result run) {
    if (run.broken()) {
      ceiling = Math.min(ceiling, rung);
    } else if (!run.refused()) {
      held[rung]++;
    }
  }

  private int climbed() {
    int rungs = 0;
    while (rungs < ceiling && held[rungs] > 0) {
      rungs++;
    }
    return rungs;
  }
}
