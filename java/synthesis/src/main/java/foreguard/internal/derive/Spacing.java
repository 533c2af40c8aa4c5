package foreguard.internal.derive;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.Axis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The cells along each axis of a grid that is being chosen. Their number is even, or on a periodic
 * axis a multiple of four, so that mirrors and quarter turns take nodes to nodes.
 */
final class Spacing {
  private static final int LEAST_CELLS = 4;
  private static final int MOST_CELLS = 400;

  /** A smaller table costs little, and may seem exact only because it misses an obstacle. */
  private static final double WANTED_NODES = 1e4;

  /** A coarse table may miss what an axis holds, so none counts for less of the largest error. */
  private static final double LEAST_SHARE = 0.05;

  private final ProblemDefinition problem;
  private final ModelDefinition model;
  private final int[] cells;

  private Spacing(ProblemDefinition problem, int[] cells) {
    this.problem = problem;
    model = problem.model();
    this.cells = cells;
  }

  /** Returns the coarsest grid that is worth a table, with the points that were given. */
  static Spacing coarsest(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    return new Spacing(
        problem,
        model.stateBox().ranges().stream()
            .mapToInt(
                range ->
                    Optional.ofNullable(model.axes().get(range.name()))
                        .map(axis -> axis.points() - 1)
                        .orElse(range.width() == 0 ? 0 : (range.periodic() ? 2 : 1) * LEAST_CELLS))
            .toArray());
  }

  double nodes() {
    return IntStream.of(cells).mapToDouble(count -> count + 1).reduce(1, (a, b) -> a * b);
  }

  Map<String, Axis> axes() {
    Map<String, Axis> axes = new LinkedHashMap<>();
    for (int i = 0; i < cells.length; i++) {
      Domain.Range range = model.stateBox().range(i);
      axes.put(
          range.name(),
          range.periodic()
              ? Axis.periodic(range.min(), range.max(), cells[i] + 1)
              : Axis.of(range.min(), range.max(), cells[i] + 1));
    }
    return axes;
  }

  /** Returns the errors of a coarser grid as they would be on this one: as the cells squared. */
  double[] errors(Spacing coarser, double[] measured) {
    double[] errors = measured.clone();
    Arrays.setAll(
        errors, i -> errors[i] * square((double) coarser.cells[i] / Math.max(1, cells[i])));
    return errors;
  }

  private static double square(double number) {
    return number * number;
  }

  /** Adds cells where the error is greatest, until that is small enough or the nodes are spent. */
  Spacing refined(double[] measured, double enough, double mostNodes) {
    double floor = LEAST_SHARE * Math.max(enough, DoubleStream.of(measured).max().orElse(0));
    double[] assumed = DoubleStream.of(measured).map(error -> Math.max(error, floor)).toArray();
    Spacing best = this;
    while (true) {
      Spacing last = best;
      double[] errors = last.errors(this, assumed);
      Optional<Spacing> finer =
          IntStream.range(0, cells.length)
              .filter(i -> isOpen(i) && last.cells[i] < MOST_CELLS)
              .filter(i -> errors[i] > enough || last.nodes() < WANTED_NODES)
              .boxed()
              .max(Comparator.comparingDouble(i -> errors[i]))
              .map(last::finerAlong)
              .filter(next -> next.nodes() <= mostNodes);
      if (finer.isEmpty()) {
        return best;
      }
      best = finer.get();
    }
  }

  private boolean isOpen(int axis) {
    return cells[axis] > 0 && !model.axes().containsKey(model.stateNames().get(axis));
  }

  /** Axes that a symmetry exchanges are refined together. */
  private Spacing finerAlong(int axis) {
    int[] finer = cells.clone();
    for (int i = 0; i < finer.length; i++) {
      if (i == axis || (isOpen(i) && cells[i] == cells[axis] && (maps(i, axis) || maps(axis, i)))) {
        finer[i] += model.stateBox().range(i).periodic() ? 4 : 2;
      }
    }
    return new Spacing(problem, finer);
  }

  private boolean maps(int from, int to) {
    return problem.symmetries().stream()
        .map(map -> Nodes.variables(List.of(map.image(model.states().get(from)))))
        .anyMatch(names -> names.contains(model.stateNames().get(to)));
  }
}
