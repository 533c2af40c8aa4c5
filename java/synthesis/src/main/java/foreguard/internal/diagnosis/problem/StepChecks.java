package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemFunctions;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;

/** Replays witnesses in fine steps, to see what {@code checks_per_step} hides. */
public final class StepChecks {
  private static final int FINE_STEPS = 64;

  /** A dip that counts, as a share of the problem's scale. */
  private static final double NOTABLE = 0.05;

  private final CheckContext context;
  private final Maximum dip = new Maximum(0);
  private final Maximum breach = new Maximum(0);

  public StepChecks(CheckContext context) {
    this.context = context;
    if (!context.problem.scoresAtAllTimes()) {
      context.witnesses().forEach(this::replay);
    }
  }

  /** Returns how far a safe witness's score falls below its value, between time nodes. */
  public double dip() {
    return dip.value();
  }

  public FindingBuilder betweenSteps() {
    boolean crosses = breach.value() > context.noise() / 4;
    FindingBuilder finding =
        context
            .finding("between-steps")
            .at(crosses ? breach.state() : dip.state())
            .figure("dip", dip.value())
            .figure("breach", breach.value())
            .say("Between time nodes, the score dips up to %s below a safe H.", dip.value());
    if (crosses) {
      finding.say("A witness with H >= 0 reaches h = %s.", -breach.value());
    }
    return finding.warnIf(
        crosses || dip.value() > NOTABLE * context.scale,
        "One step's travel is long beside the obstacle. Remove checks_per_step, so that h counts at all times.");
  }

  /** Each step restarts on the witness, since unstable dynamics would magnify mere rounding. */
  private void replay(Solution witness) {
    ProblemDefinition problem = context.problem;
    ProblemFunctions motion = context.motion();
    double fine = context.stepLength() / FINE_STEPS;
    for (int k = 0; k < problem.steps(); k++) {
      double[] input = witness.input(k);
      double[] x = witness.path[k];
      for (int n = 1; n <= FINE_STEPS; n++) {
        x = motion.advance(x, input, fine, 1);
        if (witness.value >= 0) {
          dip.offer(witness.value - motion.score(x, (k * FINE_STEPS + n) * fine), witness.start);
          breach.offer(-motion.constraint(x), witness.start);
        }
      }
    }
  }
}
