package foreguard.internal.verify;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.CompiledProblem;
import foreguard.runtime.internal.cbf.DefaultTuning;

/** Makes an online filter for each thread, with the solver in place of a table. */
public record OnlineFilterFactory(CompiledProblem compiled, DefaultTuning scales)
    implements FilterFactory {
  /** Compiles a problem for the solves that choose the starts. */
  public static OnlineFilterFactory of(ProblemDefinition problem) {
    ProblemDraft unsaturated = problem.variant(problem.model(), problem.parametricForm());
    return new OnlineFilterFactory(
        CompiledProblem.varying(ProblemAssembler.build(unsaturated)),
        OnlineSystem.of(problem).scales());
  }

  @Override
  public Workspace open(LoopSpec spec, double period) {
    return new OnlineWorkspace(compiled, largest(), spec, period);
  }

  @Override
  public double largest() {
    return scales.height();
  }

  @Override
  public LoopFilter.Settings defaults() {
    double slope = scales.slope();
    return new LoopFilter.Settings(
        scales.period(), slope, scales.margin(slope), scales.lookahead());
  }
}
