package foreguard.internal.solver;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Limit;
import foreguard.internal.problem.ProblemDefinition;
import java.util.SplittableRandom;

/**
 * How finely the solver sees one step. It decides how good the witnesses are, never whether their
 * values are true.
 *
 * @param checks the times at which the score has rows
 * @param substeps the RK4 steps, a multiple of the checks
 */
public record Resolution(int checks, int substeps) {
  private static final int SAMPLES = 24;

  /** The error of one step that counts, as a share of an axis's width. */
  private static final double GROSS = 0.05;

  /** A few samples may fall in a corner of the domain where the system runs away in any case. */
  private static final int MOST_FAULTS = SAMPLES / 4;

  /**
   * Returns the problem's own, with more substeps if RK4 would be unstable on much of the domain.
   */
  static Resolution of(ProblemDefinition problem, Simulator simulator) {
    int substeps = problem.substeps();
    while (2 * substeps <= Limit.SUBSTEPS.most() && !suffice(substeps, problem, simulator)) {
      substeps *= 2;
    }
    return new Resolution(problem.checksPerStep(), substeps);
  }

  private static boolean suffice(int substeps, ProblemDefinition problem, Simulator simulator) {
    Domain domain = problem.model().stateBox();
    var random = new SplittableRandom(1);
    int faults = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] state = domain.sample(random);
      double[] input = problem.model().inputBox().sample(random);
      double[] a = simulator.step(state, input, substeps);
      double[] b = simulator.step(state, input, 2 * substeps);
      boolean differ = false;
      for (int i = 0; i < a.length; i++) {
        differ |=
            (Double.isFinite(a[i]) || Double.isFinite(b[i]))
                && !(Math.abs(a[i] - b[i]) <= GROSS * domain.range(i).scale());
      }
      faults += differ ? 1 : 0;
    }
    return faults <= MOST_FAULTS;
  }

  // A record's own methods take milliseconds to link, which every run would pay.
  @Override
  public boolean equals(Object other) {
    return other instanceof Resolution that && checks == that.checks && substeps == that.substeps;
  }

  @Override
  public int hashCode() {
    return 31 * checks + substeps;
  }

  /** Returns one with a multiple of either or both, or this one if that would exceed the limit. */
  Resolution finer(int factor, boolean moreChecks, boolean moreSubsteps, long mostSubsteps) {
    int finerChecks = moreChecks ? factor * checks : checks;
    int wanted = moreSubsteps ? factor * substeps : substeps;
    int finerSubsteps = (wanted + finerChecks - 1) / finerChecks * finerChecks;
    return finerSubsteps <= mostSubsteps ? new Resolution(finerChecks, finerSubsteps) : this;
  }
}
