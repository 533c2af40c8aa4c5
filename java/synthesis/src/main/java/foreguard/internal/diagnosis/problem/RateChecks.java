package foreguard.internal.diagnosis.problem;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import java.util.Comparator;
import java.util.List;

/** Whether gamma is small enough for H to rise at that rate wherever it is low. */
public final class RateChecks {
  private static final int ASCENTS = 32;
  private static final double WIDEST_RATIO = 16;

  /** A score this near its minimum, as a share of delta, may still have reached it in effect. */
  private static final double SHALLOW = 0.1;

  private final CheckContext context;
  private final ProblemDefinition problem;
  private final ArgminTimes minima;

  /** The measured Tbar: the latest time at which a score first comes near its minimum. */
  private final Maximum measured;

  /** The same with a wide tolerance, and so a time that Tbar surely exceeds. */
  private final Maximum certain;

  public RateChecks(CheckContext context) {
    this.context = context;
    problem = context.problem;
    minima = new ArgminTimes(context, problem, context.solutions, context.barrier::confirm);
    measured = minima.latest(context.noise());
    certain = minima.latest(Math.max(context.noise(), SHALLOW * context.delta));
  }

  public FindingBuilder argminTime() {
    FindingBuilder finding =
        context
            .finding("argmin-time")
            .at(measured.state())
            .figure("measured", measured.value())
            .say("The least score falls by Tbar = %s.", measured.value());
    if (problem.argminTime().isEmpty()) {
      return finding;
    }
    double declared = problem.argminTime().getAsDouble();
    double limit = declared + context.stepLength();
    String advice = "Raise argmin_time to at least %s, and mind the bound on gamma.";
    return finding
        .figure("argmin_time", declared)
        .say("argmin_time is %s.", declared)
        .failIf(certain.value() > limit, advice, measured.value())
        .warnIf(measured.value() > limit, advice, measured.value());
  }

  /** Where only a false argmin_time hides the breach, that finding is the one to fail. */
  public FindingBuilder gamma() {
    FindingBuilder finding = context.finding("gamma");
    double gamma = problem.gamma();
    double delta = context.delta;
    if (problem.alpha().isPresent()) {
      return finding.say("A chosen alpha needs no bound.");
    }
    finding.figure("gamma", gamma);
    if (!(delta > 0)) {
      return finding.say("No gamma is valid without a delta above 0.").warn("Mend F first.");
    }
    double always = delta / problem.horizon();
    boolean valid = gamma * measured.value() < delta;
    double largest = largestGamma(valid);
    String advice =
        "Lower gamma to %s or less; any gamma below %s is valid whatever Tbar is. Or move F outward"
            + " and raise delta.";
    return finding
        .at(measured.state())
        .figure("largest_gamma", largest)
        .figure("largest_gamma_for_horizon", always)
        .say(
            "gamma is %s; the largest that was tried and stayed below delta / Tbar is %s (delta / T = %s).",
            gamma, largest, always)
        .failIf(
            context.ascentLevel() <= 0 && gamma * certain.value() >= delta, advice, largest, always)
        .failIf(
            problem.saturate() && context.ascentLevel() < 0,
            "Saturation caps H at delta - gamma Tbar = %s, so no state is safe. Lower gamma, give"
                + " argmin_time, or turn saturate off.",
            context.ascentLevel())
        .warnIf(!valid, advice, largest, always)
        .warnIf(
            gamma == 0,
            "With gamma = 0 no input need raise H, so a filter has nothing to spend on errors."
                + " Choose a gamma up to %s.",
            always);
  }

  /** Follows witnesses for one step, and solves again: H must have risen by gamma per unit time. */
  public FindingBuilder ascent() {
    double step = context.stepLength();
    double level = Math.max(context.ascentLevel(), 0);
    List<Solution> before =
        context.witnesses().stream()
            .filter(witness -> witness.value + promisedGain(witness) <= level)
            .sorted(Comparator.comparingDouble(witness -> Math.abs(witness.value)))
            .limit(ASCENTS)
            .toList();
    FindingBuilder finding = context.finding("ascent").figure("samples", before.size());
    if (before.isEmpty()) {
      return finding.say("No sampled state has H below %s, where it must rise.", level);
    }
    VariantSolver.Severity shortfall =
        (i, after) -> before.get(i).value + promisedGain(before.get(i)) - after.value;
    List<Solution> after =
        context.barrier.confirm(
            context.barrier.from(
                before.stream().map(witness -> witness.path[1]).toList(),
                before.stream().map(Solution::shiftedInputs).toList()),
            shortfall.beyond(context.noise()));
    int worst = Maximum.indexAmong(before.size(), i -> shortfall.of(i, after.get(i)));
    double gain = after.get(worst).value - before.get(worst).value;
    double promised = promisedGain(before.get(worst));
    String advice = "Mend the findings above on F, the horizon and gamma; or raise steps.";
    finding.say(
        "%s", ascentText(before.size(), gain / step, promised / step, context.noise() / step));
    return finding
        .at(before.get(worst).start)
        .figure("rate", gain / step)
        .figure("promised", promised / step)
        .failIf(gain < -context.noise() - promised, advice)
        .warnIf(gain < promised - context.noise(), advice);
  }

  /** A fall that the solves cannot resolve is not reported as one. */
  static String ascentText(int states, double rate, double promised, double resolved) {
    boolean passes = rate >= promised - resolved;
    if (passes && rate <= 0) {
      return sentence(
          "H falls measurably at none of %s states. The promised rise, at %s, is below the %s that the solves can resolve.",
          states, promised, resolved);
    }
    String text =
        sentence(
            "At the worst of %s states, H changes at a rate of %s, where a rise at %s is promised.",
            states, rate, promised);
    // A shortfall that passes is explained, unless the printed digits hide it.
    return passes && rate < 0.995 * promised
        ? text + sentence(" The solves cannot resolve a difference below %s.", resolved)
        : text;
  }

  /** With a chosen alpha, H' >= -alpha(H) slows down within the step, and ends at H = 0. */
  private double promisedGain(Solution witness) {
    double step = context.stepLength();
    if (problem.alpha().isEmpty()) {
      return problem.gamma() * step;
    }
    // The score's own h is nearer 0 than H by up to the factor 1 + T alpha'.
    double rate = Math.max(0, context.motion().ascent(witness.value));
    double stiffness = witness.value < 0 ? rate / -witness.value : 0;
    return rate * step / (1 + stiffness * problem.horizon());
  }

  /** Finds the largest gamma that meets its own bound, given whether the problem's does. */
  private double largestGamma(boolean valid) {
    double always = GammaSearch.rounded(context.delta / problem.horizon() * (1 - 1e-9));
    double low = valid ? Math.max(always, problem.gamma()) : always;
    double high =
        valid ? Math.min(WIDEST_RATIO * low, context.delta / measured.value()) : problem.gamma();
    if (problem.saturate()) {
      high = Math.min(high, context.delta / problem.argminTime().orElse(problem.horizon()));
      low = low < high ? low : always;
    }
    return new GammaSearch(context, minima).largest(low, high);
  }
}
