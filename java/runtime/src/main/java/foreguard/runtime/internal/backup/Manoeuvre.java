package foreguard.runtime.internal.backup;

import java.util.ArrayList;
import java.util.List;

/**
 * One way to look for a plan with a table: an opening, followed by the {@link GreedyPolicy}.
 *
 * @param opening {@link #LAST_PLAN}, or the number of the anchor of U that is held
 * @param share for how much of the horizon the opening lasts
 * @param foresight how many knots ahead the greedy policy looks; 0 for its quick choice
 * @param stride for how many knots it holds each choice. If that is several, each starts from the
 *     middle of U, and lasts twice as long after one that has kept it
 */
record Manoeuvre(int opening, double share, int foresight, int stride) {
  static final int LAST_PLAN = -1;

  Manoeuvre(int opening, double share, int foresight) {
    this(opening, share, foresight, 1);
  }

  /** Returns the greedy policy alone, with no opening. */
  private static Manoeuvre greedy(int foresight) {
    return new Manoeuvre(LAST_PLAN, 0, foresight);
  }

  /** The last plan, and the greedy policy from the start. They nearly always suffice. */
  static final Manoeuvre[] DIRECT = {new Manoeuvre(LAST_PLAN, 1, 0), greedy(0), greedy(1)};

  /** The same, but first in a few long pieces. Far from the obstacles, those are enough. */
  static final Manoeuvre[] HURRIED = {
    DIRECT[0], new Manoeuvre(LAST_PLAN, 0, 0, 4), DIRECT[1], DIRECT[2]
  };

  /** Ever less of the last plan, for one whose end has gone wrong. */
  static final Manoeuvre[] REPAIRS = {
    new Manoeuvre(LAST_PLAN, 1, 1),
    new Manoeuvre(LAST_PLAN, 0.75, 1),
    new Manoeuvre(LAST_PLAN, 0.5, 1),
    new Manoeuvre(LAST_PLAN, 0.25, 1),
    new Manoeuvre(LAST_PLAN, 0.1, 1)
  };

  /** Returns the ways round what a greedy choice cannot see: another obstacle, or a moving one. */
  static Manoeuvre[] detours(int anchors) {
    List<Manoeuvre> detours = new ArrayList<>(List.of(greedy(3)));
    for (double share : new double[] {0.125, 0.4}) {
      for (int anchor = 0; anchor < anchors; anchor++) {
        detours.add(new Manoeuvre(anchor, share, 0));
      }
    }
    return detours.toArray(Manoeuvre[]::new);
  }

  boolean needsLastPlan() {
    return opening == LAST_PLAN && share > 0;
  }
}
