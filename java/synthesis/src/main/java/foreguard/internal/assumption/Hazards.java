package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.geometry.Features;
import foreguard.internal.geometry.IntervalSearch;
import foreguard.internal.problem.ProblemDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds states of F just before what samples would miss: a thin wall in it, or a peak of a rate.
 */
final class Hazards {
  /** How far from a peak states are drawn, as shares of the ranges. */
  private static final double[] OFFSETS = {0, 0, 0.001, 0.003, 0.01, 0.03};

  private Hazards() {}

  static List<double[]> of(ProblemDefinition problem, TerminalRegion region) {
    var random = new SplittableRandom(1);
    List<Node> terms = new ArrayList<>(List.of(problem.constraint()));
    problem.terminalSet().forEach(relation -> terms.add(relation.slack().negate()));
    List<double[]> states = new ArrayList<>();
    new IntervalSearch(region.box().names(), Node.apply(Operator.MAX, terms), random)
        .belowZero(region.box())
        .forEach(forbidden -> states.add(region.beside(forbidden)));
    for (Node rate : problem.model().rates()) {
      if (Features.mayHide(rate)) {
        states.addAll(beforePeak(problem, region, rate, random));
        states.addAll(beforePeak(problem, region, rate.negate(), random));
      }
    }
    return states;
  }

  /** Returns states from which the first step may cross the lowest point of a formula. */
  private static List<double[]> beforePeak(
      ProblemDefinition problem, TerminalRegion region, Node formula, SplittableRandom random) {
    Domain box = region.box().plus(problem.model().inputBox().ranges());
    List<double[]> points = new IntervalSearch(box.names(), formula, random).lowPoints(box);
    Set<String> used = Nodes.variables(List.of(formula));
    List<String> names = region.box().names();
    return IntStream.range(0, points.isEmpty() ? 0 : OFFSETS.length)
        .mapToObj(n -> region.box().near(points.get(points.size() - 1), OFFSETS[n], random))
        .map(state -> region.around(state, axis -> used.contains(names.get(axis))))
        .toList();
  }
}
