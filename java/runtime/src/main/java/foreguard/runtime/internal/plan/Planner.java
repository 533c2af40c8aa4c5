package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;

/** Finds plans by tactics that climb the tables. */
public final class Planner extends PlanSource {
  /** A plan must reach a height of 0 somewhere after this share of its knots. */
  private static final double LATE = 0.75;

  private final Surroundings surroundings;
  private final GreedyPolicy climber;
  private final PlanTiming pace;
  private final double[][] anchors;
  private final int knots;
  private final int span;
  private final Tactic[] detours;
  private final StepAside giveWay;

  /** Prepares all the working space. */
  public Planner(
      Surroundings surroundings,
      Flight flight,
      RungeKutta integrator,
      PlanTiming pace,
      InputSet inputSet) {
    super(flight, pace.knots(), inputSet.space().dimension());
    this.surroundings = surroundings;
    this.pace = pace;
    climber = new GreedyPolicy(surroundings, integrator, pace, inputSet, start.length);
    anchors = inputSet.anchors();
    knots = pace.knots();
    span = pace.span();
    detours = Tactic.detours(anchors.length);
    giveWay = new StepAside(surroundings, this, pace);
  }

  @Override
  boolean takesOver(double[] proposal, double floor) {
    return giveWay.takesOver(proposal, floor, detours);
  }

  @Override
  void watch(int binding) {
    giveWay.watch(binding);
  }

  @Override
  boolean findAfterProposal(double[] input, double floor) {
    return findAfter(input, floor, Tactic.DIRECT) || findAfter(input, floor, detours);
  }

  @Override
  boolean findBackup(double[] proposal, double floor) {
    return findAny(proposal, Tactic.REPAIRS)
        || findAny(proposal, Tactic.DIRECT)
        || findAny(proposal, detours);
  }

  @Override
  boolean findAfterBlend(double[] input, double floor) {
    return findAfter(input, floor, Tactic.DIRECT);
  }

  /** Looks for a plan that starts with an input, and stays above a floor. */
  private boolean findAfter(double[] input, double floor, Tactic[] tactics) {
    for (Tactic tactic : tactics) {
      if (attempt(tactic, input, true, floor, 0) && trial.isPlan()) {
        keepTrial();
        return true;
      }
    }
    return false;
  }

  /** Looks for any plan, or else for less harm. A climb starts its search from the hint. */
  boolean findAny(double[] hint, Tactic[] tactics) {
    for (int i = 0; i < tactics.length && !best.isPlan(); i++) {
      if (attempt(tactics[i], hint, false, 0, best.harm) && trial.isBetterThan(best)) {
        keepTrial();
      }
    }
    return best.isPlan();
  }

  /** Fills the trial, and returns whether its harm was bearable to the end. */
  boolean attempt(Tactic tactic, double[] input, boolean fixed, double floor, double bearable) {
    boolean reuses = tactic.needsLastPlan();
    if (reuses && last.size == 0) {
      return false;
    }
    int opening = (int) Math.ceil(tactic.share() * (knots + 1));
    opening = reuses ? Math.min(opening, last.size) : opening;
    trial.first = reuses ? last.first : span;
    flight.start(start, lead, floor, bearable);
    for (int k = 0; k <= knots; k++) {
      mark(k);
      double[] chosen = trial.inputs[k];
      if (k == 0 && fixed) {
        copy(input, chosen);
      } else if (k < opening) {
        copy(reuses ? last.inputs[k] : anchors[tactic.opening()], chosen);
      } else {
        copy(k == 0 ? input : trial.inputs[k - 1], chosen);
        double time = Math.max(1, tactic.foresight()) * pace.period() * span;
        climber.choose(flight.state, flight.ahead, time, tactic.foresight() > 0, chosen);
      }
      if (!flight.hold(chosen, pace.period() * (k == 0 ? 1 : k == 1 ? trial.first : span))) {
        culprit = fixed && flight.culprit >= 0 ? flight.culprit : culprit;
        return false;
      }
    }
    mark(knots + 1);
    judge();
    return true;
  }

  private void judge() {
    trial.size = knots + 1;
    trial.harm = flight.harm();
    trial.culprit = flight.culprit;
    trial.end = Double.NEGATIVE_INFINITY;
    for (int k = knots + 1; k > LATE * (knots + 1) && trial.end < 0; k--) {
      double height = surroundings.heightAsEnd(trial.states[k], trial.times[k]);
      trial.end = height > trial.end ? height : trial.end;
    }
  }
}
