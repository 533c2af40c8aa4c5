package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds points at which a formula is below a level, by branch and bound. A box is dropped only if
 * interval arithmetic shows that it has none, so a narrow dip is found as soon as a wide one. The
 * halves are visited in random order, so that repeated searches end in different dips.
 */
public final class IntervalSearch {
  private static final int SAMPLES = 16;
  private static final int MEMBERS = 12;
  private static final int DESCENTS = 2;
  private static final int LEVELS = 24;

  /** The boxes that one search for a point may visit. */
  private static final int MOST_BOXES = 600;

  private static final int HALVINGS_OF_AN_AXIS = 32;

  private final TapeFunction value;
  private final IntervalTape bounds;
  private final int[] axes;
  private final SplittableRandom random;
  private int boxesLeft;

  /** Compiles a formula of the named variables. */
  public IntervalSearch(List<String> names, Node formula, SplittableRandom random) {
    Tape tape = Tapes.compile(names.stream().map(Node::variable).toList(), List.of(formula));
    value = new TapeFunction(tape);
    bounds = new IntervalTape(tape);
    Set<String> used = Nodes.variables(List.of(formula));
    axes = IntStream.range(0, names.size()).filter(i -> used.contains(names.get(i))).toArray();
    this.random = random;
  }

  /** Returns some points at which the formula is below 0. */
  public List<double[]> belowZero(Domain box) {
    List<double[]> points = new ArrayList<>();
    double[] point = new double[box.ranges().size()];
    while (points.size() < MEMBERS && find(box, 0, point)) {
      points.add(point.clone());
    }
    return points;
  }

  /** Returns ever lower points, from below the least of a few samples. */
  public List<double[]> lowPoints(Domain box) {
    List<double[]> points = new ArrayList<>();
    double[] point = new double[box.ranges().size()];
    for (int descent = 0; descent < DESCENTS; descent++) {
      double level = Double.POSITIVE_INFINITY;
      for (int n = 0; n < SAMPLES; n++) {
        double sampled = value.applyAsDouble(box.sample(random));
        level = sampled < level ? sampled : level;
      }
      for (int n = 0; n < LEVELS && find(box, level, point); n++) {
        level = value.applyAsDouble(point);
        points.add(point.clone());
      }
    }
    return points;
  }

  private boolean find(Domain box, double level, double[] point) {
    boxesLeft = MOST_BOXES;
    double[] low = box.ranges().stream().mapToDouble(Domain.Range::min).toArray();
    double[] high = box.ranges().stream().mapToDouble(Domain.Range::max).toArray();
    return axes.length > 0 && visit(low, high, 0, level, point);
  }

  private boolean visit(double[] low, double[] high, int depth, double level, double[] point) {
    if (boxesLeft-- <= 0 || !(bounds.lowerBound(low, high) < level)) {
      return false;
    }
    for (int i = 0; i < point.length; i++) {
      point[i] = low[i] + (high[i] - low[i]) * random.nextDouble();
    }
    if (value.applyAsDouble(point) < level) {
      return true;
    }
    int axis = axes[depth % axes.length];
    double middle = (low[axis] + high[axis]) / 2;
    boolean found = false;
    int first = random.nextInt(2);
    for (int n = 0; n < 2 && !found && depth < HALVINGS_OF_AN_AXIS * axes.length; n++) {
      double[] side = n == first ? low : high;
      double end = side[axis];
      side[axis] = middle;
      found = visit(low, high, depth + 1, level, point);
      side[axis] = end;
    }
    return found;
  }
}
