package foreguard.internal.diagnosis;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.Grid;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One end of an axis that is not periodic. The side is -1 at the axis's min, and 1 at its max. */
public record GridFace(CheckContext context, int axis, int side) {
  private static final int DRAWS = 2000;
  private static final int PROBES = 32;

  public static List<GridFace> all(CheckContext context) {
    return IntStream.range(0, context.grid.dimension())
        .filter(i -> context.grid.axis(i).points() > 1 && !context.grid.axis(i).isPeriodic())
        .boxed()
        .flatMap(i -> Stream.of(new GridFace(context, i, -1), new GridFace(context, i, 1)))
        .filter(face -> context.problem.reduction().isEmpty() || !face.isFold())
        .toList();
  }

  /** Whether a reduction takes what is beyond the face back within it, as at a radius of 0. */
  private boolean isFold() {
    return nodes().stream().allMatch(state -> depth(beyond(state, width() / 1000)) >= 0);
  }

  public String name() {
    return context.grid.names().get(axis);
  }

  public boolean isPosition() {
    return context.isPosition(axis);
  }

  public double place() {
    return side < 0 ? context.grid.axis(axis).min() : context.grid.axis(axis).max();
  }

  public double width() {
    return context.grid.axis(axis).max() - context.grid.axis(axis).min();
  }

  /** Returns how far a state lies inside the face, as a share of the axis. */
  public double depth(double[] state) {
    return side * (place() - context.onGrid(state)[axis]) / width();
  }

  /** Returns {@link #depth(double[])} as a formula. */
  public Node depth() {
    Node state = Node.variable(name());
    Node image = context.problem.reduction().map(map -> map.image(state)).orElse(state);
    return Node.constant(place()).minus(image).times(side / width());
  }

  /** Returns a state moved along the axis, to this far beyond the face. */
  public double[] beyond(double[] state, double distance) {
    double[] moved = state.clone();
    moved[axis] = place() + side * distance;
    return moved;
  }

  /** Returns the face's nodes, or a seeded sample of them. */
  public List<double[]> nodes() {
    Grid grid = context.grid;
    int points = grid.axis(axis).points();
    long stride = grid.stride(axis);
    long count = grid.size() / points;
    long first = side < 0 ? 0 : (points - 1) * stride;
    LongStream numbers =
        count <= DRAWS
            ? LongStream.range(0, count)
            : new SplittableRandom(8).longs(DRAWS, 0, count).distinct();
    return numbers
        .mapToObj(n -> grid.state(first + n / stride * stride * points + n % stride))
        .toList();
  }

  /** Returns the least and the greatest speed out through the face that the inputs give. */
  public DoubleSummaryStatistics outwardRates(double[] state) {
    return context.inputs.stream()
        .mapToDouble(input -> side * context.motion().rates(state, input)[axis])
        .summaryStatistics();
  }

  /**
   * Returns an allowed state of the face that has a forbidden one straight beyond it, within a
   * horizon's travel: the grid ends before an obstacle.
   */
  public Optional<double[]> beforeObstacle(Predicate<double[]> isSafe) {
    if (!Nodes.variables(List.of(context.problem.constraint())).contains(name())) {
      return Optional.empty();
    }
    return nodes().stream()
        .filter(state -> context.motion().constraint(state) > context.noise() && isSafe.test(state))
        .filter(this::facesObstacle)
        .findFirst();
  }

  private boolean facesObstacle(double[] state) {
    double travel = outwardRates(state).getMax() * context.problem.horizon();
    return travel > 0
        && IntStream.rangeClosed(1, PROBES)
            .anyMatch(n -> context.motion().constraint(beyond(state, travel * n / PROBES)) < 0);
  }
}
