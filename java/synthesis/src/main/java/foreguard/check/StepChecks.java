package foreguard.check;

import foreguard.internal.check.Motion;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;

/** Replays witnesses in fine steps, to see what the time discretisation hides. */
final class StepChecks {
  private static final int FINE_STEPS = 64;

  /** Errors that count, as shares of the problem's scale. */
  private static final double NOTABLE = 0.05;

  private static final double GROSS = 0.5;

  private final Survey survey;
  private final Largest dip = new Largest(0);
  private final Largest breach = new Largest(0);
  private final Largest drift = new Largest(0);

  StepChecks(Survey survey) {
    this.survey = survey;
    survey.witnesses().forEach(this::replay);
  }

  /** Returns how far a safe witness's score falls below its value, between time nodes. */
  double dip() {
    return dip.value();
  }

  Finding betweenSteps() {
    boolean crosses = breach.value() > survey.noise() / 4;
    Draft draft =
        survey
            .draft("between-steps")
            .at(crosses ? breach.state() : dip.state())
            .figure("dip", dip.value())
            .figure("breach", breach.value())
            .say("Between time nodes, the score dips up to %s below a safe H.", dip.value());
    if (crosses) {
      draft.say("A witness with H >= 0 reaches h = %s.", -breach.value());
    }
    return draft
        .warnIf(
            crosses || dip.value() > NOTABLE * survey.scale,
            "One step's travel is long beside the obstacle. Raise checks_per_step to %s or more,"
                + " or raise steps.",
            4 * survey.problem.checksPerStep())
        .done();
  }

  Finding integration() {
    String advice = "RK4 is inaccurate at this step. Raise substeps to %s or more.";
    int more = 2 * survey.problem.substeps();
    return survey
        .draft("integration")
        .at(drift.state())
        .figure("error", drift.value())
        .say("Finer integration moves h by up to %s along a witness.", drift.value())
        .failIf(drift.value() > GROSS * survey.scale, advice, more)
        .warnIf(drift.value() > survey.noise(), advice, more)
        .done();
  }

  /** Each step restarts on the witness, since unstable dynamics would magnify mere rounding. */
  private void replay(Solution witness) {
    ProblemDefinition problem = survey.problem;
    Motion motion = survey.motion;
    int fineSteps = Math.max(FINE_STEPS, 4 * problem.substeps());
    double fine = survey.stepLength() / fineSteps;
    double error = 0;
    for (int k = 0; k < problem.steps(); k++) {
      double[] input = witness.input(k);
      double[] x = witness.path[k];
      for (int n = 1; n <= fineSteps; n++) {
        x = motion.advance(x, input, fine, 1);
        if (witness.value >= 0) {
          dip.offer(witness.value - motion.score(x, (k * fineSteps + n) * fine), witness.start);
          breach.offer(-motion.constraint(x), witness.start);
        }
      }
      error += Math.abs(motion.constraint(x) - motion.constraint(witness.path[k + 1]));
    }
    drift.offer(Double.isNaN(error) ? Double.POSITIVE_INFINITY : error, witness.start);
  }
}
