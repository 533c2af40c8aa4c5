package foreguard.benchmarks.export;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import foreguard.runtime.internal.watch.Watcher;
import java.util.Arrays;
import java.util.Optional;

/** Java's verifier, with a watcher of its own, which follows C's steps and judges its plans. */
final class Judge {
  final Predictor predictor;
  final Optional<FallbackPolicy> policy;
  final Watcher watcher;
  final PlanVerifier verifier;

  private final PlanTiming timing;
  private final DelayLine sent;
  private final Plan plan;

  Judge(Filter filter, Dynamics f, ConstraintSet constraints, TerminalSet terminalSet) {
    Model model = filter.model();
    Tuning tuning = filter.tuning();
    timing = filter.timing();
    predictor = new Predictor(model, timing, f);
    InputSet inputSet = predictor.inputSet();
    policy = filter.fallback().map(known -> new FallbackPolicy(known, inputSet));
    double delay = tuning.delayOf(model);
    sent =
        new DelayLine(
            Watcher.longestDelay(model, timing, delay),
            timing.period(),
            model.delay().isPresent() ? inputSet.middle() : inputSet.member());
    watcher = new Watcher(predictor, sent, policy, delay, tuning.watches());
    verifier =
        new PlanVerifier(
            predictor,
            sent,
            constraints,
            terminalSet,
            tuning.allowance(),
            policy.filter(unused -> predictor.integrator().cases() == 1));
    plan = verifier.newPlan();
  }

  /**
   * Follows C's answer to a step. Returns whether the verifier gives its plan the same safe status.
   *
   * @param time the one that was given, or the one that was due if that is not a number
   */
  boolean certifies(double time, double given, double[] state, double[] baseline, Answer c) {
    sent.moveTo(time);
    if (Double.isFinite(given) && RungeKutta.isFinite(state) && RungeKutta.isFinite(baseline)) {
      watcher.observe(time, state);
    } else {
      watcher.skip();
    }
    verifier.begin(time, state, new double[state.length]);
    plan.clear();
    boolean certified =
        c.knots().length > 0 && (c.isResumed() ? resumes(c) : replays(time, baseline, c));
    verifier.commit(plan);
    sent.send(c.input());
    return certified;
  }

  /** The feedback's input is Java's own, and C's must be the same but for rounding. */
  private boolean resumes(Answer c) {
    double[] input = c.input().clone();
    if (!verifier.resume(plan)) {
      return false;
    }
    plan.copyInput(0, input);
    return verifier.certify(plan, input, input).isSafe() && Answer.areNear(input, c.input());
  }

  /** Java's own fallback goes on from an opening, and must be seen to settle. */
  private boolean replays(double time, double[] baseline, Answer c) {
    int size = c.knots().length;
    ControlLaw replay = (k, x, ahead, u) -> System.arraycopy(c.knots()[k], 0, u, 0, u.length);
    if (!c.isFallback()) {
      return size == timing.knots() + 1
          && verifier.verify(replay, size, c.firstSpan(), 0, 0, plan)
          && agrees(time, baseline, c);
    }
    for (int opening : new int[] {1, Math.min(2, size), size}) {
      if (verifier.verifyWithFallback(replay, opening, c.firstSpan(), 0, 0, plan)
          && agrees(time, baseline, c)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns whether the plan has C's status, and reaches C's last knot at the same state and time.
   */
  private boolean agrees(double time, double[] baseline, Answer c) {
    int knot = c.knots().length - 1;
    double[] last = c.knots()[knot];
    return verifier.certify(plan, baseline, c.input()) == c.status()
        && c.status().isSafe()
        && knot < plan.size()
        && Answer.areNear(last[last.length - 1], time + plan.ahead(knot), 1e-6)
        && Answer.areNear(
            Arrays.copyOfRange(last, c.input().length, last.length - 1), plan.state(knot));
  }
}
