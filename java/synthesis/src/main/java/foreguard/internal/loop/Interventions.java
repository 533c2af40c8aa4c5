package foreguard.internal.loop;

import foreguard.internal.domain.ReportText;
import foreguard.internal.problem.ModelDefinition;

/**
 * Counts how much a filter intervened, in one run or many. Each input is measured in shares of its
 * range, and the baseline is taken within the input bounds.
 *
 * @param changed the steps in which an input is over 2 % from the baseline's
 * @param jolts the steps in which the largest move of an input, since the step before, exceeds the
 *     baseline's largest by over a quarter
 * @param fallbacks the steps in which the fallback acted
 */
public record Interventions(long runs, long steps, long changed, long jolts, long fallbacks) {
  /** The counts of no runs. */
  public static final Interventions NONE = new Interventions(0, 0, 0, 0, 0);

  private static final double CHANGE = 0.02;
  private static final double JOLT = 0.25;

  /** Counts one step. Before a run's first step comes that step itself. */
  static Interventions of(ModelDefinition model, Step before, Step step) {
    boolean changed = false;
    double move = 0;
    double askedMove = 0;
    for (int i = 0; i < step.input().length; i++) {
      double min = model.inputMin(i);
      double max = model.inputMax(i);
      if (max > min) {
        double asked = Math.max(min, Math.min(max, step.baseline()[i]));
        double askedBefore = Math.max(min, Math.min(max, before.baseline()[i]));
        // A baseline that is NaN is changed, and excuses no move.
        changed |= !(Math.abs(step.input()[i] - asked) <= CHANGE * (max - min));
        double own = Math.abs(asked - askedBefore) / (max - min);
        askedMove = own > askedMove ? own : askedMove;
        move = Math.max(move, Math.abs(step.input()[i] - before.input()[i]) / (max - min));
      }
    }
    return new Interventions(
        step.index() == 0 ? 1 : 0,
        1,
        changed ? 1 : 0,
        move - askedMove > JOLT ? 1 : 0,
        step.fallbackActs() ? 1 : 0);
  }

  /** Returns the sum of both counts. */
  public Interventions plus(Interventions more) {
    return new Interventions(
        runs + more.runs,
        steps + more.steps,
        changed + more.changed,
        jolts + more.jolts,
        fallbacks + more.fallbacks);
  }

  /** Returns the share of steps that were changed, or 0 if there were none. */
  public double changedShare() {
    return share(changed, steps);
  }

  /** Returns the share of jolts, among the steps that follow another. */
  public double joltShare() {
    return share(jolts, steps - runs);
  }

  /** Returns the share of steps in which the fallback acted. */
  public double fallbackShare() {
    return share(fallbacks, steps);
  }

  /** Returns the three shares as a report prints them. */
  public static String text(double changedShare, double joltShare, double fallbackShare) {
    return ReportText.sentence(
        "%s %% of steps changed, %s %% jolt, the fallback acts in %s %%",
        100 * changedShare, 100 * joltShare, 100 * fallbackShare);
  }

  private static double share(long count, long total) {
    return (double) count / Math.max(1, total);
  }
}
