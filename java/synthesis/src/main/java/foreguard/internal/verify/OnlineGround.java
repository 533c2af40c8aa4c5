package foreguard.internal.verify;

import foreguard.Problem;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.problem.Problems;
import foreguard.internal.problem.Varying;
import foreguard.internal.solver.CompiledProblem;
import foreguard.runtime.internal.cbf.DefaultTuning;

/** The solver in place of a table. */
public record OnlineGround(CompiledProblem compiled, DefaultTuning scales) implements Ground {
  /** Compiles a problem for the solves that choose the starts. */
  public static OnlineGround of(Problem problem) {
    Varying form = Varying.of(problem);
    Problem unsaturated =
        Problems.access()
            .variant(problem, problem.model())
            .constraint(form.constraint())
            .terminalSet(form.terminalSet())
            .build();
    return new OnlineGround(
        CompiledProblem.varying(unsaturated), OnlineSystem.of(problem).scales());
  }

  @Override
  public Bench open(Subject subject, double period) {
    return new OnlineBench(this, subject, period);
  }

  @Override
  public double largest() {
    return scales.height();
  }

  @Override
  public double usualPeriod() {
    return scales.period();
  }

  @Override
  public double usualMargin() {
    return scales.margin(scales.slope());
  }
}
