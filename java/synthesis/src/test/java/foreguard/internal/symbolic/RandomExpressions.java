package foreguard.internal.symbolic;

import foreguard.Expr;
import foreguard.Model;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Lowering.Mode;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Expressions in x, y and z with shared parts, which are defined everywhere and stay moderate. */
final class RandomExpressions {
  static final Expr X = Model.builder().state("x", -2, 2);
  static final Expr Y = Model.builder().state("y", -2, 2);
  static final Expr Z = Model.builder().state("z", -2, 2);
  static final List<Expr> VARIABLES = List.of(X, Y, Z);

  private RandomExpressions() {}

  /** Returns the last {@code count} of {@code size} nodes, each made from earlier ones. */
  static List<Expr> draw(Random random, int size, int count) {
    List<Expr> pool = new ArrayList<>(VARIABLES);
    for (int i = 0; i < size; i++) {
      Expr a = pool.get(pool.size() - 1 - random.nextInt(3));
      Expr b = pool.get(random.nextInt(pool.size()));
      pool.add(random.nextBoolean() ? combine(random, a, b) : combine(random, b, a));
    }
    return pool.subList(pool.size() - count, pool.size());
  }

  private static Expr combine(Random random, Expr a, Expr b) {
    Expr bounded = Expr.tanh(a).times(0.8);
    Expr positive = Expr.abs(b).plus(0.5);
    return switch (random.nextInt(28)) {
      case 0, 1, 2 -> a.plus(b);
      case 3, 4 -> a.minus(b);
      case 5, 6 -> a.times(Expr.sin(b));
      case 7 -> a.times(b).times(0.25);
      case 8 -> a.dividedBy(positive);
      case 9 -> a.negate();
      case 10 -> a.times(random.nextInt(5) - 2).plus(random.nextDouble());
      case 11 -> Expr.cos(a).minus(Expr.sin(a.negate()));
      case 12 -> Expr.tan(bounded);
      case 13 -> random.nextBoolean() ? Expr.asin(bounded) : Expr.acos(bounded);
      case 14 -> Expr.atan(a);
      case 15 -> Expr.atan2(a, positive);
      case 16 -> Expr.exp(bounded);
      case 17 -> Expr.log(positive);
      case 18 -> Expr.sigmoid(a);
      case 19 -> Expr.sqrt(positive);
      case 20 -> Expr.hypot(a, b, Expr.of(0.5));
      case 21 -> positive.pow(bounded);
      case 22 -> positive.pow(new double[] {-2, -1.5, 0.3, 0.5, 1.5}[random.nextInt(5)]);
      case 23 -> bounded.pow(random.nextInt(6));
      case 24 -> Expr.abs(a);
      case 25, 26 -> Expr.min(a, b);
      default -> Expr.max(a, b);
    };
  }

  static List<Node> nodes(List<Expr> exprs) {
    return exprs.stream().map(Expr::node).toList();
  }

  static double[] point(Random random) {
    return random.doubles(3, -2, 2).toArray();
  }

  static int[] variables(Graph graph) {
    return new int[] {graph.input(0), graph.input(1), graph.input(2)};
  }

  static int[] lower(Graph graph, List<Expr> exprs, Mode mode) {
    int[] inputs = variables(graph);
    return Lowering.lower(
        graph,
        nodes(exprs),
        Map.of(X.node(), inputs[0], Y.node(), inputs[1], Z.node(), inputs[2]),
        mode);
  }

  /** Evaluates the expression as written, without a graph or a tape. */
  static double interpret(Expr expr, double[] point) {
    return Nodes.evaluate(expr.node(), Map.of("x", point[0], "y", point[1], "z", point[2]));
  }

  static double[] evaluate(Graph graph, int[] nodes, double... point) {
    Tape tape = Tapes.compile(graph, point.length, nodes);
    double[] values = new double[nodes.length];
    tape.evaluate(point, values, tape.newWorkspace());
    return values;
  }
}
