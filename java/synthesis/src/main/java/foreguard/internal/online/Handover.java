package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.online.LiveProblem;

/**
 * Gives H the lead where the fallback brakes before something that could be passed, and has found
 * no detour. H's gradient steers a machine that no single turn gets round. The fallback is calmer,
 * so it leads again once the way ahead is open. This only changes what is tried, so no status rests
 * on it.
 */
final class Handover {
  /** The machine is judged this often in a horizon, by where it would be at the next look. */
  private static final int LOOKS = 20;

  /** The braking bites if it gets less than this share as far as the baseline would take it. */
  private static final double BITES = 0.98;

  /** H leads for at most a horizon, and at most so many times at one place. */
  private static final int MOST_TURNS = 3;

  /** A place reaches as far as this share of the way ahead. */
  private static final double PLACE = 0.25;

  private final WayAhead way;
  private final double look;
  private final int periodsPerLook;
  private final double[] place;

  private double placeRadius;
  private int turns;
  private int heldFor;
  private int leadLeft;

  /** Takes the range of each position, and infinity for the other states. */
  Handover(LiveProblem live, double[] ranges) {
    PlanTiming timing = live.predictor.timing();
    look = timing.horizon() / LOOKS;
    periodsPerLook = PlanTiming.count(look, timing.period());
    way = new WayAhead(live, ranges, look);
    place = live.predictor.newState();
  }

  void reset() {
    turns = 0;
    heldFor = 0;
    leadLeft = 0;
  }

  /** Returns whether H leads in a step, given the last input and whether that only held it back. */
  boolean leads(double[] state, double[] baseline, double[] last, boolean isHeld) {
    if (leadLeft > 0) {
      boolean isOpen = --leadLeft % periodsPerLook == 0 && !way.isBlocked(state, baseline);
      leadLeft = isOpen ? 0 : leadLeft;
      return leadLeft > 0;
    }
    turns = turns > 0 && way.distance(place, state) < placeRadius ? turns : 0;
    boolean isDue = isHeld && heldFor % periodsPerLook == 0 && turns < MOST_TURNS;
    heldFor = isHeld ? heldFor + 1 : 0;
    if (isDue
        && way.travel(state, last, look) < BITES * way.travel(state, baseline, look)
        && way.isBlocked(state, baseline)
        && way.leadsRound()) {
      copy(state, place);
      placeRadius = PLACE * way.length();
      turns++;
      heldFor = 0;
      leadLeft = LOOKS * periodsPerLook;
    }
    return leadLeft > 0;
  }
}
