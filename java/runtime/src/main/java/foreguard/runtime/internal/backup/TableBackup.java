package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import java.util.Arrays;

/** The backup policy of tables: it tries {@link Manoeuvre}s in turn, the cheapest first. */
public final class TableBackup implements BackupPolicy {
  final Manoeuvre[] detours;

  private final GreedyPolicy greedy;

  private final double[][] anchors;
  private final double[] middle;
  private final int size;
  private final int span;
  private final Attempt attempt = new Attempt();

  /** Prepares all the working memory. */
  public TableBackup(Predictor predictor, BarrierSet barriers) {
    PlanTiming timing = predictor.timing();
    greedy = new GreedyPolicy(predictor, barriers);
    anchors = predictor.inputSet().anchors();
    middle = predictor.inputSet().middle();
    size = timing.knots() + 1;
    span = timing.span();
    detours = Manoeuvre.detours(anchors.length);
  }

  @Override
  public boolean findAfterProposal(Candidates candidates, double[] proposal, double floor) {
    return findAfter(candidates, proposal, floor, Manoeuvre.HURRIED)
        || findAfter(candidates, proposal, floor, detours);
  }

  @Override
  public boolean findBackup(Candidates candidates, double[] proposal, double floor) {
    return findAny(candidates, proposal, Manoeuvre.REPAIRS)
        || findAny(candidates, proposal, Manoeuvre.DIRECT)
        || findAny(candidates, proposal, detours);
  }

  @Override
  public boolean findAfterBlend(Candidates candidates, double[] input, double floor) {
    return findAfter(candidates, input, floor, Manoeuvre.DIRECT);
  }

  /** Looks for a plan that starts with an input, and stays above a floor. */
  private boolean findAfter(
      Candidates candidates, double[] input, double floor, Manoeuvre[] manoeuvres) {
    for (Manoeuvre manoeuvre : manoeuvres) {
      if (candidates.keepIfPassed(attempt(candidates, manoeuvre, input, true, floor, 0))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Looks for any plan, or else for less harm. The greedy policy starts its search from the hint.
   */
  boolean findAny(Candidates candidates, double[] hint, Manoeuvre[] manoeuvres) {
    for (int i = 0; i < manoeuvres.length && !candidates.best().passed(); i++) {
      if (attempt(candidates, manoeuvres[i], hint, false, 0, candidates.best().harm())
          && candidates.trial().isBetterThan(candidates.best())) {
        candidates.keepTrial();
      }
    }
    return candidates.best().passed();
  }

  /**
   * Has a manoeuvre verified, and returns whether it was simulated to its end.
   *
   * @param fixed whether the plan must start with the input, which is otherwise only a hint
   */
  boolean attempt(
      Candidates candidates,
      Manoeuvre manoeuvre,
      double[] input,
      boolean fixed,
      double floor,
      double harmLimit) {
    Plan last = candidates.last();
    boolean reuses = manoeuvre.needsLastPlan();
    if (reuses && last.size() == 0) {
      return false;
    }
    attempt.manoeuvre = manoeuvre;
    attempt.first = input;
    attempt.fixed = fixed;
    attempt.last = last;
    attempt.opening =
        Math.min((int) Math.ceil(manoeuvre.share() * size), reuses ? last.size() : size);
    boolean complete =
        candidates.verify(attempt, size, reuses ? last.firstSpan() : span, floor, harmLimit);
    if (!complete && fixed && candidates.trial().culprit() >= 0) {
      candidates.blame(candidates.trial().culprit());
    }
    return complete;
  }

  /**
   * A manoeuvre as a control law. There is one, set anew for each use, as a step may not allocate.
   */
  @SuppressWarnings("NullAway.Init")
  private final class Attempt implements ControlLaw {
    Manoeuvre manoeuvre;
    Plan last;
    double[] first;
    boolean fixed;
    int opening;
    int knots;

    @Override
    public void choose(int knot, double[] state, double ahead, double[] input) {
      knots = 1;
      if (knot == 0) {
        copy(first, input);
        if (fixed) {
          return;
        }
      }
      if (knot >= opening) {
        knots = manoeuvre.stride();
        if (knots > 1) {
          // The middle of U mostly goes straight on, which takes the fewest steps to trace.
          knots *= knot > 1 && Arrays.equals(input, middle) ? 2 : 1;
          copy(middle, input);
        }
        greedy.choose(
            state, ahead, Math.max(knots, manoeuvre.foresight()), manoeuvre.foresight() > 0, input);
      } else if (manoeuvre.needsLastPlan()) {
        last.copyInput(knot, input);
        knots = knot == 0 ? 1 : Math.min(last.knotsAlike(knot), opening - knot);
      } else {
        copy(anchors[manoeuvre.opening()], input);
        knots = opening - knot;
      }
    }

    @Override
    public int knots() {
      return knots;
    }
  }
}
