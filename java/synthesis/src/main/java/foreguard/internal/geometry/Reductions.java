package foreguard.internal.geometry;

import foreguard.internal.expr.Node;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Sparse;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.geometry.Reduction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compiles maps of the states. */
public final class Reductions {
  private Reductions() {}

  /** Returns the map that gives the states these images, with its derivative. */
  public static Reduction compile(List<Node> states, List<Node> images) {
    int count = states.size();
    var graph = new Graph();
    int[] arguments = IntStream.range(0, 2 * count).map(graph::input).toArray();
    Map<Node, Integer> bindings = new HashMap<>();
    states.forEach(state -> bindings.put(state, arguments[bindings.size()]));
    Sparse jacobian =
        Derivatives.jacobian(
            graph, Lowering.lower(graph, images, bindings), Arrays.copyOf(arguments, count));
    int[] rows = jacobian.rows();
    int[] columns = jacobian.columns();
    int[] entries = jacobian.nodes();
    int[] sums = new int[count];
    Arrays.fill(sums, Graph.ZERO);
    for (int k = 0; k < entries.length; k++) {
      sums[rows[k]] =
          graph.add(sums[rows[k]], graph.mul(entries[k], arguments[count + columns[k]]));
    }
    return new Reduction(Tapes.compile(states, images), Tapes.compile(graph, 2 * count, sums));
  }
}
