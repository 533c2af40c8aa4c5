package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Graph;
import foreguard.runtime.internal.tape.Op;

/**
 * The paper's objective: the p-norm of the terms 1 / (score_k + c).
 *
 * <p>The norm couples all stages, and its p-th power underflows. So the solver minimises {@code -s
 * + (c / p) sum ((s + c) / (score_k + c))^p} over one more variable s. For any trajectory the least
 * value over s grows with the norm, so both have the same minimisers.
 *
 * @param offset c, in the solver's units
 */
record PNorm(double p, double offset) {
  private static final double DEFAULT_P = 50;

  /** The default offset keeps the lowest sampled score, at the horizon, clear of 0. */
  static PNorm of(ProblemDefinition problem, ScalingSamples samples, Units units) {
    double lowest = ScalingSamples.quantile(samples.scores(problem.horizon()), 0);
    double offset = problem.offset().orElse((lowest < 0 ? -lowest : 0) + 4 * units.score);
    return new PNorm(problem.p().orElse(DEFAULT_P), offset / units.score);
  }

  /** Returns one score's term of the sum. */
  int term(Graph graph, int score, int level) {
    int c = graph.constant(offset);
    int logRatio =
        graph.sub(
            graph.apply(Op.LOG, graph.add(level, c)), graph.apply(Op.LOG, graph.add(score, c)));
    return graph.scale(Math.max(offset, 1) / p, graph.apply(Op.EXP, graph.scale(p, logRatio)));
  }
}
