package foreguard.internal.diagnosis;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.List;
import java.util.stream.IntStream;

/** Gives the checks a grid to draw nodes from, also for a problem that has no points. */
public final class SampleGrid {
  private static final int MOST_POINTS = 21;
  private static final double MOST_NODES = 2e9;

  private SampleGrid() {}

  /** Returns the model's grid, or else the finest that its box can have. Few nodes are visited. */
  public static Grid of(ModelDefinition model) {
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
