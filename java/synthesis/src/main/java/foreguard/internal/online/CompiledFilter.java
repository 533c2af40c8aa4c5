package foreguard.internal.online;

import foreguard.internal.assumption.Assumptions;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.internal.filter.Rehearsal;
import foreguard.runtime.internal.online.FallbackGuide;
import foreguard.runtime.internal.online.Guide;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.online.OnlineState;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Function;

/** All that the copies of an online filter share. It is immutable. */
public record CompiledFilter(OnlineDesign design, Function<LiveProblem, Guide> guides) {
  /** Compiles a filter that has only the fallback's plans. */
  public static CompiledFilter withoutSolver(
      ProblemDefinition problem, FilterBuilder.Settings settings) {
    return new CompiledFilter(
        OnlineCompiler.withoutSolver(OnlineSystem.of(problem), settings), FallbackGuide::new);
  }

  /** Compiles one with the solver, and the user's budget of iterations if there is one. */
  public static CompiledFilter withSolver(
      ProblemDefinition problem, FilterBuilder.Settings settings, OptionalInt budget) {
    NativeLibrary.load();
    if (problem.clouds().isEmpty() || NoTerminalSet.isIn(problem)) {
      Assumptions.require(problem);
    }
    OnlineSystem system = OnlineSystem.of(problem);
    OnlineDesign design = OnlineCompiler.withSolver(system, settings);
    return new CompiledFilter(design, SolverGuide.compile(system, design, budget));
  }

  /** Returns the state of one more machine, whose guide the caller must close. */
  public OnlineState open() {
    return new OnlineState(design, guides);
  }

  /** Has a spare machine make some steps, so that the JVM compiles them. */
  public void rehearse(int states, int steps) {
    OnlineState spare = open();
    try {
      Rehearsal.run(
          design.filter(),
          (time, state, baseline, input) ->
              spare.step(time, Arrays.copyOf(state, states), baseline, input),
          spare::resetToSamples,
          steps);
    } finally {
      spare.guide().close();
    }
  }
}
