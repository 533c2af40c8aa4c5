package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;

import foreguard.runtime.internal.tape.Op;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a function g as a minimum of rows, so that {@code g >= s} becomes constraints that a
 * smooth solver can hold.
 *
 * <p>A concave kink (min, -max, -abs) attracts the optimum, so it must go: it is lifted through
 * monotone operations and split. A convex kink (max, abs) repels the optimum, and stays exact. A
 * kink that cannot be told apart, or would multiply the rows past the cap, is rounded off instead.
 *
 * <p>A kink that occurs twice takes the same side in both places. So k distinct kinks give at most
 * 2^k rows, however often each is used.
 */
public final class Pieces {
  private static final int MOST_ROWS = 64;

  private final Graph graph;
  private final NodeTable table;
  private final Smoothing smoothing;
  private final BitSet kinked = new BitSet();
  private final Map<Integer, List<Piece>> rows = new HashMap<>();

  private Pieces(Graph graph, int root) {
    this.graph = graph;
    this.table = graph.table;
    this.smoothing = new Smoothing(graph, root);
    for (int node : table.below(root)) {
      boolean kink = table.is(node, Op.ABS) || table.is(node, Op.MIN) || table.is(node, Op.MAX);
      for (int i = 0; i < table.arity(node); i++) {
        kink |= isKinked(table.operand(node, i));
      }
      kinked.set(entry(node), kink);
    }
  }

  /** Returns distinct nodes whose minimum is the node, to within any rounding of kinks. */
  public static int[] split(Graph graph, int node) {
    var pieces = new Pieces(graph, node);
    if (!pieces.isKinked(node)) {
      return new int[] {node};
    }
    Deque<Integer> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      int next = pending.element();
      int[] missing =
          Arrays.stream(pieces.parts(next)).filter(p -> !pieces.rows.containsKey(p)).toArray();
      Arrays.stream(missing).forEach(pending::push);
      if (missing.length == 0 && !pieces.rows.containsKey(pending.pop())) {
        pieces.rows.put(next, Piece.distinct(pieces.assemble(next)));
      }
    }
    return Piece.nodes(pieces.rowsOf(node));
  }

  /** Returns the nodes from whose rows this node's rows are made. */
  private int[] parts(int node) {
    if (!isKinked(node)) {
      return new int[0];
    }
    if (isMinimum(node)) {
      return leavesOfMinimum(node);
    }
    if (isMaximum(node)) {
      return sides(node);
    }
    return IntStream.range(0, table.arity(node))
        .filter(i -> isKinked(table.operand(node, i)))
        .map(i -> negateIf(slope(node, i) < 0, table.operand(node, i)))
        .toArray();
  }

  private Stream<Piece> assemble(int node) {
    if (!isKinked(node)) {
      return Stream.of(Piece.whole(node));
    }
    if (isMinimum(node)) {
      return Arrays.stream(leavesOfMinimum(node))
          .boxed()
          .flatMap(leaf -> rowsOf(leaf).stream().map(row -> row.taking(node, leaf)));
    }
    if (isMaximum(node)) {
      int[] sides = sides(node);
      return pairs(rowsOf(sides[0]), rowsOf(sides[1]), this::max);
    }
    List<List<Piece>> choices = Arrays.asList(only(Graph.ZERO), only(Graph.ZERO));
    for (int i = 0; i < table.arity(node); i++) {
      int operand = table.operand(node, i);
      if (table.is(node, Op.SELECT) || (isKinked(operand) && slope(node, i) == 0)) {
        return Stream.of(Piece.whole(smoothing.of(node)));
      }
      choices.set(i, isKinked(operand) ? rowsWithinDomain(node, i) : only(operand));
    }
    if (isSquare(node)) {
      return choices.get(0).stream()
          .map(a -> a.with(negateIf(isNegated(node), graph.mul(a.node(), a.node()))));
    }
    return pairs(choices.get(0), choices.get(1), (a, b) -> withOperands(node, a, b));
  }

  /**
   * Returns the rows of an operand, negated first if the node falls with it. Where the node is only
   * monotone while the operand keeps its sign, rows that might lose it are merged into one.
   */
  private List<Piece> rowsWithinDomain(int node, int i) {
    int operand = table.operand(node, i);
    int part = negateIf(slope(node, i) < 0, operand);
    List<Piece> found = rowsOf(part);
    boolean signMatters =
        switch (table.op(node)) {
          case ADD, EXP, ATAN, TANH -> false;
          case MUL -> isKinked(table.operand(node, 1 - i));
          case DIV -> i == 1 || isKinked(table.operand(node, 1));
          default -> true;
        };
    boolean product = table.is(node, Op.MUL) || table.is(node, Op.DIV);
    boolean partIsPositive = product ? graph.signs.of(part) > 0 : part == operand;
    if (signMatters && !partIsPositive && found.stream().anyMatch(this::mayBePositive)) {
      return merged(found);
    }
    return found;
  }

  private int withOperands(int node, int first, int second) {
    int[] operands = Arrays.copyOf(new int[] {first, second}, table.arity(node));
    for (int i = 0; i < operands.length; i++) {
      boolean negated = isKinked(table.operand(node, i)) && slope(node, i) < 0;
      operands[i] = negateIf(negated, operands[i]);
    }
    return negateIf(isNegated(node), graph.apply(table.op(node), operands));
  }

  /** Returns 1 if the node rises with its operand number i, -1 if it falls, and 0 if unknown. */
  private int slope(int node, int i) {
    int a = table.operand(node, 0);
    int b = table.operand(node, 1);
    int slope =
        switch (table.op(node)) {
          case ADD, SQRT, EXP, LOG, ATAN, TANH -> 1;
          case MUL -> graph.signs.of(i == 0 ? b : a);
          case DIV -> i == 0 ? graph.signs.of(b) : -graph.signs.of(a) * Math.abs(graph.signs.of(b));
          case POW ->
              graph.isConstant(b) && (graph.signs.of(a) > 0 || graph.value(b) % 1 != 0)
                  ? graph.signs.of(b)
                  : 0;
          default -> 0;
        };
    return isNegated(node) ? -slope : slope;
  }

  /** Combines each row of one list with those of the other that agree with it, within the cap. */
  private Stream<Piece> pairs(List<Piece> left, List<Piece> right, IntBinaryOperator combine) {
    long count = left.stream().mapToLong(a -> right.stream().filter(a::agrees).count()).sum();
    if (count > Math.max(MOST_ROWS, Math.max(left.size(), right.size()))) {
      return left.size() < right.size()
          ? pairs(merged(left), right, combine)
          : pairs(left, merged(right), combine);
    }
    return left.stream()
        .flatMap(a -> right.stream().filter(a::agrees).map(b -> a.join(b, combine)));
  }

  private List<Piece> merged(List<Piece> pieces) {
    return only(smoothing.softMinimum(Piece.nodes(pieces)));
  }

  private static List<Piece> only(int node) {
    return List.of(Piece.whole(node));
  }

  /** Flattens nested minima in one pass, which keeps a long list of obstacles linear. */
  private int[] leavesOfMinimum(int node) {
    Set<Integer> seen = new LinkedHashSet<>();
    Deque<Integer> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      int next = pending.pop();
      if (seen.add(next) && isMinimum(next)) {
        pending.push(sides(next)[1]);
        pending.push(sides(next)[0]);
      }
    }
    return seen.stream().mapToInt(Integer::intValue).filter(next -> !isMinimum(next)).toArray();
  }

  /** Returns the two nodes of which a kink is the minimum or the maximum. */
  private int[] sides(int kink) {
    int a = table.operand(kink, 0);
    int b = table.is(kink, Op.ABS) ? graph.neg(a) : table.operand(kink, 1);
    return new int[] {negateIf(isNegated(kink), a), negateIf(isNegated(kink), b)};
  }

  private int max(int a, int b) {
    return a == graph.neg(b) ? graph.apply(Op.ABS, a) : graph.apply(Op.MAX, a, b);
  }

  private boolean isMinimum(int node) {
    return isNegated(node)
        ? table.is(node, Op.MAX) || table.is(node, Op.ABS)
        : table.is(node, Op.MIN);
  }

  private boolean isMaximum(int node) {
    return isMinimum(node ^ 1);
  }

  private boolean isSquare(int node) {
    return table.is(node, Op.MUL) && table.operand(node, 0) == table.operand(node, 1);
  }

  private boolean mayBePositive(Piece piece) {
    return piece.node() != Graph.ZERO && graph.signs.of(piece.node()) >= 0;
  }

  private boolean isKinked(int node) {
    return kinked.get(entry(node));
  }

  private List<Piece> rowsOf(int node) {
    return Objects.requireNonNull(rows.get(node));
  }
}
