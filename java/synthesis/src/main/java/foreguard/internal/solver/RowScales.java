package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import java.util.List;

/** One scale for each relation of F, and for each input constraint. */
record RowScales(List<RowScale> terminal, List<RowScale> input) {
  static RowScales of(ProblemDefinition problem, Samples samples, Units units) {
    return new RowScales(
        problem.terminalSet().stream()
            .map(r -> RowScale.ofTerminal(r, problem, samples, units))
            .toList(),
        problem.model().inputConstraints().stream()
            .map(r -> RowScale.ofInput(r, problem, samples))
            .toList());
  }
}
