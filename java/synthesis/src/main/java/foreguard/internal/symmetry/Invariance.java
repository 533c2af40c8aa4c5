package foreguard.internal.symmetry;

import foreguard.internal.domain.PointText;
import foreguard.internal.domain.SampledSet;
import foreguard.internal.domain.Tolerance;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Tries, at sampled points, whether a map g leaves a problem unchanged: h(g x) = h(x), g keeps F
 * and U, and f(g x, g u) = Dg(x) f(x, u), so that trajectories go to trajectories.
 */
final class Invariance {
  private static final int SAMPLES = 256;

  private final ModelDefinition model;
  private final List<String> names;
  private final List<double[]> points;
  private final List<String> confined;
  private final TapeFunction constraint;
  private final TapeFunction rates;
  private final SampledSet terminalSet;
  private final SampledSet inputSet;

  Invariance(ProblemDefinition problem) {
    model = problem.model();
    confined = problem.confined();
    names = model.variableNames();
    points = PointMap.samples(model, SAMPLES);
    List<Node> variables = model.variables();
    constraint = Tapes.function(variables, List.of(problem.constraint()));
    rates = Tapes.function(variables, model.rates());
    terminalSet = new SampledSet(Tapes.slacks(variables, problem.terminalSet()), points);
    inputSet = new SampledSet(Tapes.slacks(variables, inputRelations()), points);
  }

  private List<Inequality> inputRelations() {
    List<Inequality> relations = new ArrayList<>(model.inputConstraints());
    for (int i = 0; i < model.inputs().size(); i++) {
      relations.add(Inequality.atLeast(model.inputs().get(i), model.inputMin(i)));
      relations.add(new Inequality(Node.constant(model.inputMax(i)), model.inputs().get(i)));
    }
    return relations;
  }

  /** Returns, in words, a point at which the map changes the problem, if one is found. */
  Optional<String> violation(PointMap map) {
    TapeFunction image = Tapes.function(model.variables(), map.images());
    return changedConstraint(image)
        .map(
            fault ->
                confined.isEmpty()
                    ? fault
                    : fault
                        + " (it holds the faces of the confined axes "
                        + confined
                        + ", which the map must take to one another)")
        .or(() -> changedDynamics(image, map))
        .or(() -> terminalSet.escape(image).map(point -> leavesTerminalSet(point, image)))
        .or(() -> inputSet.escape(image).map(point -> leavesInputSet(point, image)));
  }

  private Optional<String> changedConstraint(TapeFunction image) {
    List<double[]> values = points.stream().map(constraint::apply).toList();
    var tolerance = new Tolerance(values);
    for (int n = 0; n < points.size(); n++) {
      double[] mapped = image.apply(points.get(n));
      double before = values.get(n)[0];
      double after = constraint.apply(mapped)[0];
      if (!tolerance.agree(0, before, after)) {
        return Optional.of(
            "the constraint is %s at %s, but %s at its image %s"
                .formatted(
                    PointText.number(before),
                    state(points.get(n)),
                    PointText.number(after),
                    state(mapped)));
      }
    }
    return Optional.empty();
  }

  private Optional<String> changedDynamics(TapeFunction image, PointMap map) {
    var derivative = new TapeFunction(Tapes.derivative(model.states(), map.states()));
    int states = model.states().size();
    List<double[]> needed =
        points.stream()
            .map(x -> derivative.apply(Arrays.copyOf(x, states), rates.apply(x)))
            .toList();
    var tolerance = new Tolerance(needed);
    for (int n = 0; n < points.size(); n++) {
      double[] mapped = image.apply(points.get(n));
      double[] actual = rates.apply(mapped);
      for (int i = 0; i < actual.length; i++) {
        if (!tolerance.agree(i, needed.get(n)[i], actual[i])) {
          return Optional.of(
              "at %s the image of %s moves at the rate %s, but at the image %s the dynamics give %s"
                  .formatted(
                      PointText.describe(names, points.get(n)),
                      names.get(i),
                      PointText.number(needed.get(n)[i]),
                      PointText.describe(names, mapped),
                      PointText.number(actual[i])));
        }
      }
    }
    return Optional.empty();
  }

  private String leavesTerminalSet(double[] point, TapeFunction image) {
    return "the state %s is in the terminal set, but its image %s is not"
        .formatted(state(point), state(image.apply(point)));
  }

  private String leavesInputSet(double[] point, TapeFunction image) {
    return "the input %s is allowed, but its image %s is not"
        .formatted(input(point), input(image.apply(point)));
  }

  private String state(double[] point) {
    return PointText.describe(names.subList(0, model.states().size()), point);
  }

  private String input(double[] point) {
    double[] input = Arrays.copyOfRange(point, model.states().size(), point.length);
    return PointText.describe(model.inputNames(), input);
  }
}
