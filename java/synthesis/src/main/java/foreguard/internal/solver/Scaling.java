package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import java.util.List;

/**
 * All that brings a problem to the solver's scale, and the samples from which it was taken.
 *
 * @param terminal a scale for each relation of F
 * @param input a scale for each input constraint
 */
record Scaling(ScalingSamples samples, Units units, List<RowScale> terminal, List<RowScale> input) {
  static Scaling of(ProblemDefinition problem) {
    var samples = new ScalingSamples(problem);
    var units = new Units(problem, samples);
    return new Scaling(
        samples,
        units,
        problem.terminalSet().stream()
            .map(r -> RowScale.ofTerminal(r, problem, samples, units))
            .toList(),
        problem.model().inputConstraints().stream()
            .map(r -> RowScale.ofInput(r, problem, samples))
            .toList());
  }
}
