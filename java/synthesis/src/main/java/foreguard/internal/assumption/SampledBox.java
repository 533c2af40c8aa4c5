package foreguard.internal.assumption;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lets the checks sample a problem that has no table, since it lacks points or uses the time. */
public final class SampledBox {
  private static final int MOST_POINTS = 21;
  private static final double MOST_NODES = 2e9;

  private SampledBox() {}

  /** Returns the problem with any time as its last state, from 0 to the horizon. */
  public static ProblemDefinition withoutTime(ProblemDefinition problem) {
    if (!problem.dependsOnTime()) {
      return problem;
    }
    ModelDefinition model = problem.model();
    var times = new Domain.Range(Parameters.TIME, 0, problem.horizon(), false);
    ModelDefinition clocked =
        model.extended(
            model.stateBox().plus(List.of(times)),
            model.inputBox(),
            Stream.concat(model.rates().stream(), Stream.of(Node.constant(1))).toList());
    return ProblemAssembler.build(problem.variant(clocked, problem.fixedForm()));
  }

  /** Returns the model's grid, or else the finest that its box can have. Few nodes are visited. */
  public static Grid grid(ModelDefinition model) {
    if (model.hasGrid()) {
      return model.grid();
    }
    List<Domain.Range> ranges = model.stateBox().ranges();
    int[] points = ranges.stream().mapToInt(range -> 1).toArray();
    double nodes = 1;
    for (int count = 2; count <= MOST_POINTS; count++) {
      for (int i = 0; i < points.length; i++) {
        if (ranges.get(i).width() > 0 && nodes / points[i] * count <= MOST_NODES) {
          nodes = nodes / points[i] * count;
          points[i] = count;
        }
      }
    }
    return Grid.of(
        model.stateNames(),
        IntStream.range(0, points.length).mapToObj(i -> axis(ranges.get(i), points[i])).toList());
  }

  private static Axis axis(Domain.Range range, int points) {
    double first = points == 1 ? (range.min() + range.max()) / 2 : range.min();
    return range.periodic()
        ? Axis.periodic(first, range.max(), points)
        : Axis.of(first, range.max(), points);
  }
}
