package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.runtime.internal.measured.Curve;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds the places where formulas do something that samples would miss.
 *
 * <p>Sums, products and waves show a difference everywhere if they have one anywhere. Only an
 * operation that can be flat hides one, as a minimum hides a post and an exponential a jet. So each
 * such operation is sought out where it switches, and each term that holds one where it peaks.
 */
public final class Features {
  /** The most ranges away that a feature is sought, where states that far can be queried. */
  static final double FAR = 1e4;

  private static final int MOST_GOALS = 400;
  private static final int MOST_KNOTS = 32;

  /** A whole power up to this is not flat to within rounding. */
  private static final double GENTLE_POWER = 4;

  /** Formulas whose lowest points are sought. */
  private final Set<Node> goals = new LinkedHashSet<>();

  /** Formulas whose points below 0 are sought, wherever they lie. */
  private final Set<Node> sets = new LinkedHashSet<>();

  /**
   * Lists what is to be sought in some formulas.
   *
   * @param slacks those of which only the sign counts
   * @param moved the names of the states that matter; a term without any is left out
   */
  Features(List<Node> formulas, List<Node> slacks, Set<String> moved) {
    List<Node> roots = new ArrayList<>(formulas);
    roots.addAll(slacks);
    Set<Node> varying = new HashSet<>();
    Set<Node> sharp = new HashSet<>();
    for (Node node : Nodes.postOrder(roots)) {
      if ((node.isVariable() && moved.contains(node.name()))
          || node.operands().stream().anyMatch(varying::contains)) {
        varying.add(node);
        if (canBeFlat(node) || node.operands().stream().anyMatch(sharp::contains)) {
          sharp.add(node);
          addSwitches(node);
          addPeaks(node);
        }
      }
    }
    slacks.stream().filter(varying::contains).forEach(this::addPeaks);
  }

  /** Returns whether a formula holds an operation that can be flat, and so hide a feature. */
  public static boolean mayHide(Node formula) {
    return Nodes.postOrder(List.of(formula)).stream().anyMatch(Features::canBeFlat);
  }

  /** Returns points at the features within each of some boxes of the same variables. */
  List<double[]> within(List<Domain> boxes) {
    var random = new SplittableRandom(9);
    List<double[]> points = new ArrayList<>();
    for (Node set : spread(sets)) {
      var search = new IntervalSearch(boxes.get(0).names(), set, random);
      boxes.forEach(box -> points.addAll(search.belowZero(box)));
    }
    for (Node goal : spread(goals)) {
      var search = new IntervalSearch(boxes.get(0).names(), goal, random);
      boxes.forEach(box -> points.addAll(search.lowPoints(box)));
    }
    return points;
  }

  private static List<Node> spread(Set<Node> nodes) {
    List<Node> all = List.copyOf(nodes);
    int count = Math.min(MOST_GOALS, all.size());
    return IntStream.range(0, count).mapToObj(n -> all.get(n * all.size() / count)).toList();
  }

  private static boolean canBeFlat(Node node) {
    return switch (node.operator()) {
      case MIN, MAX, ABS, TANH, SIGMOID, ATAN, ATAN2, EXP, CALL, GAP -> true;
      case DIV -> !node.operand(1).isConstant();
      case POW -> {
        Node power = node.operand(1);
        yield !(power.isConstant() && power.value() >= 0 && power.value() <= GENTLE_POWER);
      }
      default -> false;
    };
  }

  private void addSwitches(Node node) {
    switch (node.operator()) {
      case MIN, MAX -> node.operands().forEach(operand -> addChoice(node, operand));
      case ABS, TANH, SIGMOID, ATAN, ATAN2 -> addCrossing(node.operand(0));
      case CALL -> {
        if (node.function() instanceof Curve curve) {
          bends(curve).forEach(knot -> addCrossing(node.operand(0).minus(knot)));
        }
      }
      default -> {}
    }
  }

  private void addChoice(Node extreme, Node chosen) {
    List<Node> others = new ArrayList<>(extreme.operands());
    others.remove(chosen);
    Node rest = others.size() == 1 ? others.get(0) : extreme.with(others);
    sets.add(extreme.operator() == Operator.MIN ? chosen.minus(rest) : rest.minus(chosen));
    addPeaks(chosen);
  }

  private void addCrossing(Node argument) {
    goals.add(Node.apply(Operator.ABS, argument));
    addPeaks(argument);
  }

  private void addPeaks(Node node) {
    if (!node.isConstant() && !node.isVariable()) {
      Collections.addAll(goals, node, node.negate());
    }
  }

  /** Returns the knots that lie furthest off the line between their neighbours. */
  private static List<Double> bends(Curve curve) {
    double[] x = curve.xs();
    double[] y = curve.ys();
    double[] offsets = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      int left = Math.max(0, i - 1);
      int right = Math.min(x.length - 1, i + 1);
      double line = y[left] + (y[right] - y[left]) * (x[i] - x[left]) / (x[right] - x[left]);
      offsets[i] = Math.abs(y[i] - line);
    }
    return IntStream.range(0, x.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -offsets[i]))
        .limit(MOST_KNOTS)
        .map(i -> x[i])
        .toList();
  }
}
