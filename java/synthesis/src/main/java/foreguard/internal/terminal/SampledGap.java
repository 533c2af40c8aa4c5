package foreguard.internal.terminal;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.MeasuredGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.internal.measured.Proximity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A gap to a cloud, for all that must measure sizes before any points have come. Its stand-in is
 * the gap to one point amid the states' ranges. Its pose has no time.
 */
public record SampledGap(CloudGap gap, List<Double> point) implements MeasuredGap<Node> {
  /** A body is measured from this far away. */
  private static final double AFAR = 1e4;

  /** A body of no size counts as this share of the way from that point to the ranges' corner. */
  private static final double OF_RANGE = 0.02;

  /** Puts one in the place of each gap to a cloud. A robot's needs no size, and is left out. */
  public static Node in(Node formula, ModelDefinition model) {
    return Nodes.withGaps(
            List.of(formula),
            node ->
                node.gap() instanceof CloudGap gap
                    ? Node.gap(
                        new SampledGap(gap, place(node, model, 0.5)), node.operands().subList(0, 3))
                    : node.gap().fromPoint() instanceof CloudGap gap
                        ? gap.standIn(List.of())
                        : node)
        .get(0);
  }

  /** Undoes that. */
  public static Node undo(Node formula) {
    return Nodes.withGaps(
            List.of(formula),
            node ->
                node.gap() instanceof SampledGap sampled
                    ? Node.gap(
                        sampled.gap,
                        Stream.concat(
                                node.operands().stream(), Stream.of(Node.variable(CloudGap.TIME)))
                            .toList())
                    : node)
        .get(0);
  }

  /** Changes both sides of each relation. */
  public static List<Inequality> onSides(List<Inequality> relations, UnaryOperator<Node> change) {
    return relations.stream()
        .map(each -> new Inequality(change.apply(each.greater()), change.apply(each.lesser())))
        .toList();
  }

  /** Returns the gaps to clouds in a formula. */
  public static Stream<Node> cloudGaps(Node formula) {
    return Nodes.gaps(List.of(formula)).stream().filter(node -> node.gap() instanceof CloudGap);
  }

  /** Returns where a gap's shape is when each state is some share along its range. */
  public static List<Double> place(Node gap, ModelDefinition model, double share) {
    Map<String, Double> values = new HashMap<>(model.parameters());
    values.put(CloudGap.TIME, 0.0);
    for (Domain.Range range : model.stateBox().ranges()) {
      values.put(range.name(), range.min() + share * range.width());
    }
    return IntStream.range(0, 3)
        .mapToDouble(k -> gap.gap().isAngle(k) ? 0 : Nodes.evaluate(gap.operand(k), values))
        .mapToObj(value -> Double.isFinite(value) ? value : 0)
        .toList();
  }

  /** Returns the distance from that place at the ranges' middle to that at their corner, or 1. */
  public static double range(Node gap, ModelDefinition model) {
    List<Double> middle = place(gap, model, 0.5);
    List<Double> corner = place(gap, model, 0);
    double squared =
        IntStream.range(0, 3).mapToDouble(k -> middle.get(k) - corner.get(k)).map(x -> x * x).sum();
    return squared > 0 ? Math.sqrt(squared) : 1;
  }

  /**
   * Returns the length of the largest body that a formula keeps from a cloud, or infinity if there
   * is none. A cloud has no scale of its own, so the clearances that count are on this one.
   */
  public static double bodyLength(Node formula, ModelDefinition model) {
    return cloudGaps(formula)
        .mapToDouble(
            node -> {
              var gap = (CloudGap) node.gap();
              double length =
                  Math.max(
                      reach(gap, AFAR, 0) + reach(gap, -AFAR, 0),
                      reach(gap, 0, AFAR) + reach(gap, 0, -AFAR));
              return length > 1e-6 ? length : OF_RANGE * range(node, model);
            })
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static double reach(CloudGap gap, double x, double y) {
    Node distance = gap.toPoint(constants(List.of(0.0, 0.0, 0.0)), constants(List.of(x, y, 0.0)));
    return AFAR - Nodes.evaluate(distance, Map.of());
  }

  private static List<Node> constants(List<Double> numbers) {
    return numbers.stream().map(Node::constant).toList();
  }

  @Override
  public Proximity proximity() {
    throw new IllegalStateException("a sampled gap is never probed");
  }

  @Override
  public Node standIn(List<Node> pose) {
    return gap.toPoint(pose, constants(point));
  }

  @Override
  public boolean isAngle(int operand) {
    return gap.isAngle(operand);
  }

  @Override
  public String spelling() {
    return gap.spelling();
  }
}
