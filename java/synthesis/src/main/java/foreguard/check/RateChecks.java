package foreguard.check;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Whether gamma is small enough for H to rise at that rate wherever it is low. */
final class RateChecks {
  private static final int ASCENTS = 32;

  /** A score this near its minimum, as a share of delta, may still have reached it in effect. */
  private static final double SHALLOW = 0.1;

  private final Survey survey;
  private final ProblemDefinition problem;

  /** The measured Tbar: the latest time at which a score first comes near its minimum. */
  private final Largest measured;

  /** The same with a wide tolerance, and so a time that Tbar surely exceeds. */
  private final Largest certain;

  RateChecks(Survey survey) {
    this.survey = survey;
    problem = survey.problem;
    var minima = new Minima(survey, problem, survey.barrier, survey.solutions);
    measured = minima.latest(survey.noise());
    certain = minima.latest(Math.max(survey.noise(), SHALLOW * survey.delta));
  }

  Finding argminTime() {
    Draft draft =
        survey
            .draft("argmin-time")
            .at(measured.state())
            .figure("measured", measured.value())
            .say("The least score falls by Tbar = %s.", measured.value());
    if (problem.argminTime().isEmpty()) {
      return draft.done();
    }
    double declared = problem.argminTime().getAsDouble();
    double limit = declared + survey.stepLength();
    String advice = "Raise argmin_time to at least %s, and mind the bound on gamma.";
    return draft
        .figure("argmin_time", declared)
        .say("argmin_time is %s.", declared)
        .failIf(certain.value() > limit, advice, measured.value())
        .warnIf(measured.value() > limit, advice, measured.value())
        .done();
  }

  /** Where only a false argmin_time hides the breach, that finding is the one to fail. */
  Finding gamma() {
    Draft draft = survey.draft("gamma");
    double gamma = problem.gamma();
    double delta = survey.delta;
    if (problem.alpha().isPresent()) {
      return draft.say("A chosen alpha needs no bound.").done();
    }
    draft.figure("gamma", gamma);
    if (!(delta > 0)) {
      return draft
          .say("No gamma is valid without a delta above 0.")
          .warnIf(true, "Mend F first.")
          .done();
    }
    double always = delta / problem.horizon();
    boolean valid = gamma * measured.value() < delta;
    double largest = GammaSearch.largest(survey, valid, measured.value());
    String advice =
        "Lower gamma to %s or less; any gamma below %s is valid whatever Tbar is. Or move F outward"
            + " and raise delta.";
    return draft
        .at(measured.state())
        .figure("largest_gamma", largest)
        .figure("largest_gamma_for_horizon", always)
        .say(
            "gamma is %s; the largest that was tried and stayed below delta / Tbar is %s (delta / T = %s).",
            gamma, largest, always)
        .failIf(
            survey.ascentLevel() <= 0 && gamma * certain.value() >= delta, advice, largest, always)
        .failIf(
            problem.saturate() && survey.ascentLevel() < 0,
            "Saturation caps H at delta - gamma Tbar = %s, so no state is safe. Lower gamma, give"
                + " argmin_time, or turn saturate off.",
            survey.ascentLevel())
        .warnIf(!valid, advice, largest, always)
        .warnIf(
            gamma == 0,
            "With gamma = 0 no input need raise H, so a filter has nothing to spend on errors."
                + " Choose a gamma up to %s.",
            always)
        .done();
  }

  /** Follows witnesses for one step, and solves again: H must have risen by gamma per unit time. */
  Finding ascent() {
    double step = survey.stepLength();
    double level = Math.max(survey.ascentLevel(), 0);
    List<Solution> before =
        survey.witnesses().stream()
            .filter(witness -> witness.value + promisedGain(witness) <= level)
            .sorted(Comparator.comparingDouble(witness -> Math.abs(witness.value)))
            .limit(ASCENTS)
            .toList();
    Draft draft = survey.draft("ascent").figure("samples", before.size());
    if (before.isEmpty()) {
      return draft.say("No sampled state has H below %s, where it must rise.", level).done();
    }
    Solves.Doubt shortfall =
        (i, after) -> before.get(i).value + promisedGain(before.get(i)) - after.value;
    List<Solution> after =
        survey.barrier.from(
            before.stream().map(witness -> witness.path[1]).toList(),
            before.stream().map(Solution::shiftedInputs).toList(),
            (i, next) -> shortfall.of(i, next) - survey.noise());
    int worst =
        IntStream.range(0, before.size())
            .boxed()
            .max(Comparator.comparingDouble(i -> shortfall.of(i, after.get(i))))
            .orElseThrow();
    double gain = after.get(worst).value - before.get(worst).value;
    double promised = promisedGain(before.get(worst));
    String advice = "Mend the findings above on F, the horizon and gamma; or raise steps.";
    return draft
        .at(before.get(worst).start)
        .figure("rate", gain / step)
        .figure("promised", promised / step)
        .say(
            "At the worst of %s states, H rises at %s where %s is promised.",
            before.size(), gain / step, promised / step)
        .failIf(gain < -survey.noise() - promised, advice)
        .warnIf(gain < promised - survey.noise(), advice)
        .done();
  }

  /** With a chosen alpha, H' >= -alpha(H) slows down within the step, and ends at H = 0. */
  private double promisedGain(Solution witness) {
    double step = survey.stepLength();
    if (problem.alpha().isEmpty()) {
      return problem.gamma() * step;
    }
    // The score's own h is nearer 0 than H by up to the factor 1 + T alpha'.
    double rate = Math.max(0, survey.motion.ascent(witness.value));
    double stiffness = witness.value < 0 ? rate / -witness.value : 0;
    return rate * step / (1 + stiffness * problem.horizon());
  }
}
