package foreguard.runtime.internal.plan;

import java.util.ArrayList;
import java.util.List;

/**
 * One way to look for a plan: an opening, followed by climbing.
 *
 * @param opening {@link #LAST_PLAN}, or the number of the anchor of U that is held
 * @param share for how much of the horizon the opening lasts
 * @param foresight how many knots ahead the climb looks; 0 for a quick climb
 */
record Tactic(int opening, double share, int foresight) {
  static final int LAST_PLAN = -1;

  /** The last plan, and climbing from the start. They nearly always suffice. */
  static final Tactic[] DIRECT = {
    new Tactic(LAST_PLAN, 1, 0), new Tactic(LAST_PLAN, 0, 0), new Tactic(LAST_PLAN, 0, 1)
  };

  /** Ever less of the last plan, for one whose end has gone wrong. */
  static final Tactic[] REPAIRS = {
    new Tactic(LAST_PLAN, 1, 1),
    new Tactic(LAST_PLAN, 0.75, 1),
    new Tactic(LAST_PLAN, 0.5, 1),
    new Tactic(LAST_PLAN, 0.25, 1),
    new Tactic(LAST_PLAN, 0.1, 1)
  };

  /** Returns the ways round what climbing cannot see: another barrier, or a moving obstacle. */
  static Tactic[] detours(int anchors) {
    List<Tactic> tactics = new ArrayList<>(List.of(new Tactic(LAST_PLAN, 0, 3)));
    for (double share : new double[] {0.125, 0.4}) {
      for (int anchor = 0; anchor < anchors; anchor++) {
        tactics.add(new Tactic(anchor, share, 0));
      }
    }
    return tactics.toArray(Tactic[]::new);
  }

  boolean needsLastPlan() {
    return opening == LAST_PLAN && share > 0;
  }
}
