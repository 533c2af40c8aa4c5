package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.fallback.StateRoles;

/**
 * Stops the clock of a predicted path while the machine is {@linkplain Constraint#shelter
 * sheltered}. Under "apart, or at rest", B is then the gap that is left when the machine has
 * stopped. It would otherwise be the same small number whenever anybody could come, which gives no
 * warning.
 */
final class ShelterClock {
  /** The shelter is entered where it has this share of its value at the next knot. */
  private static final double JUST_INSIDE = 0.01;

  /** The state at which the shelter was last entered. */
  final double[] entry;

  /**
   * The same place, but with the internal states at which the machine was furthest from shelter.
   */
  final double[] exposed;

  private final StateRoles roles;
  private double leastShelter;
  private final int clock;
  private final double allowance;
  private final double[] last;
  private double shelter;

  /**
   * Prepares to stop the clock some time after the shelter is entered, as the plant may be late.
   */
  ShelterClock(StateRoles roles, double allowance) {
    this.roles = roles;
    exposed = new double[roles.count()];
    clock = roles.clock();
    this.allowance = allowance;
    entry = new double[roles.count()];
    last = new double[roles.count()];
  }

  void start(Constraint h, double[] state) {
    copy(state, entry);
    copy(state, last);
    copy(state, exposed);
    shelter = h.shelter(state);
    leastShelter = shelter;
  }

  /** Moves on to a state, and returns whether the shelter was entered on the way. */
  boolean advance(Constraint h, double[] state) {
    double before = shelter;
    shelter = h.shelter(state);
    boolean enters = before < 0 && shelter >= 0;
    if (enters) {
      double share = (JUST_INSIDE * shelter - before) / (shelter - before);
      for (int i = 0; i < entry.length; i++) {
        entry[i] = last[i] + share * (state[i] - last[i]);
      }
      entry[clock] += allowance;
      for (int i = 0; i < entry.length; i++) {
        exposed[i] = roles.isPosition(i) || roles.isHeading(i) ? entry[i] : exposed[i];
      }
    } else if (shelter < leastShelter) {
      leastShelter = shelter;
      copy(state, exposed);
    }
    copy(state, last);
    return enters;
  }

  boolean isStopped() {
    return shelter >= 0;
  }

  /** Writes the last state, with the time that counts there. */
  void read(double[] state) {
    copy(last, state);
    if (clock >= 0 && isStopped()) {
      state[clock] = entry[clock];
    }
  }
}
