package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.internal.terminal.SampledGap;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.cbf.PartScales;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings the parts of h to one unit for the solver. H is the least of them, so it would otherwise
 * see only the part with the smallest numbers. Parts are only ever divided, so h keeps its sign and
 * a positive H is not overstated.
 */
final class PartUnits {
  private PartUnits() {}

  /**
   * Returns a problem's h, with its parameters free. It is the same node if no part needs a change.
   */
  static Node evened(ProblemDefinition problem, ModelTapes plant, List<Axis> axes) {
    Node h = problem.parametricForm().constraint();
    List<Node> parts = Nodes.termsOfMinimum(h);
    if (parts.size() == 1) {
      return h;
    }
    var samples =
        new Samples(new StateRoles(axes), plant.newInputSet(), new TapeDynamics(plant.dynamics()));
    ModelDefinition model = problem.model();
    var values =
        new TapeFunction(
            Tapes.compile(
                model.states(),
                Nodes.withValues(
                    parts.stream().map(part -> SampledGap.in(part, model)).toList(),
                    model.parameters())));
    double moment = problem.horizon() / problem.steps() / 10;
    PartScales scales =
        PartScales.of(
            parts.size(), (state, out) -> copy(values.values(state), out), samples, moment);
    List<Node> evened =
        IntStream.range(0, parts.size())
            .mapToObj(
                i -> scales.unit(i) == 1 ? parts.get(i) : parts.get(i).times(1 / scales.unit(i)))
            .toList();
    return evened.equals(parts) ? h : Node.apply(Operator.MIN, evened);
  }
}
