package foreguard.internal.assumption;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.ReportText;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Finds dynamics that are too fast for the problem's RK4 step. The optimiser would use the error as
 * if it were motion, and give values that the real system cannot reach.
 */
public final class StepError {
  private static final int SAMPLES = 24;
  private static final int REFINEMENT = 8;

  /** The error of one step that counts, as a share of an axis's width. */
  private static final double GROSS = 0.05;

  /** A few samples may fall in a corner of the domain where the system runs away in any case. */
  private static final int ENOUGH = SAMPLES / 4;

  private StepError() {}

  /** Returns a warning if finer integration moves the end of a step from many sampled states. */
  public static Optional<String> warning(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    var motion = new ProblemFunctions(problem);
    Domain domain = model.stateBox();
    var random = new SplittableRandom(1);
    double step = problem.horizon() / problem.steps();
    int faults = 0;
    for (int n = 0; n < SAMPLES; n++) {
      double[] state = domain.sample(random);
      double[] input = model.inputBox().sample(random);
      double[] coarse = motion.advance(state, input, step, problem.substeps());
      double[] fine = motion.advance(state, input, step, REFINEMENT * problem.substeps());
      int axis = axisInError(domain, coarse, fine);
      if (axis >= 0 && ++faults >= ENOUGH) {
        return Optional.of(
            sentence(
                "the dynamics are too fast for RK4 steps of %s, so values may be too high: one step"
                    + " from %s ends at %s = %s, but at %s with finer integration. Raise substeps"
                    + " from %s until this warning goes, and run check.",
                step / problem.substeps(),
                ReportText.state(ReportText.named(domain.names(), state)),
                domain.names().get(axis),
                coarse[axis],
                fine[axis],
                problem.substeps()));
      }
    }
    return Optional.empty();
  }

  /** A coarse step that is not finite gives no witness, and so no false value. */
  private static int axisInError(Domain domain, double[] coarse, double[] fine) {
    for (int i = 0; i < coarse.length; i++) {
      double scale = domain.range(i).scale();
      if (Double.isFinite(coarse[i]) && !(Math.abs(coarse[i] - fine[i]) <= GROSS * scale)) {
        return i;
      }
    }
    return -1;
  }
}
