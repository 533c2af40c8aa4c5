package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;

import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;

/** Rounds off kinks, with |x| replaced by sqrt(x^2 + w^2). */
final class Smoothing {
  /** The width w. It moves an abs by at most w, and a min or max by at most w / 2. */
  static final double WIDTH = 1e-3;

  private final Graph graph;

  /** By entry, for the nodes under the root. */
  private final int[] images;

  Smoothing(Graph graph, int root) {
    this.graph = graph;
    this.images = new int[graph.table.size()];
    for (int node : graph.table.below(root)) {
      images[entry(node)] = graph.table.isOperation(node) ? rebuild(node) : node;
    }
  }

  /** Returns a node under the root with all its kinks rounded off. */
  int of(int node) {
    return negateIf(isNegated(node), images[entry(node)]);
  }

  /** Returns a smooth function of the rows that is never above their minimum. */
  int softMinimum(int[] rows) {
    int[] level = rows.clone();
    for (int count = level.length; count > 1; count = (count + 1) / 2) {
      for (int i = 0; i < count; i += 2) {
        level[i / 2] = i + 1 < count ? softMin(level[i], level[i + 1]) : level[i];
      }
    }
    return level[0];
  }

  private int rebuild(int node) {
    Op op = graph.table.op(node);
    int[] x = new int[op.arity()];
    boolean changed = false;
    for (int i = 0; i < x.length; i++) {
      x[i] = of(graph.table.operand(node, i));
      changed |= x[i] != graph.table.operand(node, i);
    }
    return switch (op) {
      case ABS -> softAbs(x[0]);
      case MIN -> softMin(x[0], x[1]);
      case MAX -> graph.neg(softMinimum(Arrays.stream(x).map(graph::neg).toArray()));
      default -> changed ? graph.apply(op, x) : node;
    };
  }

  private int softMin(int a, int b) {
    return graph.scale(0.5, graph.sub(graph.add(a, b), softAbs(graph.sub(a, b))));
  }

  private int softAbs(int a) {
    return graph.apply(Op.SQRT, graph.add(graph.mul(a, a), graph.constant(WIDTH * WIDTH)));
  }
}
