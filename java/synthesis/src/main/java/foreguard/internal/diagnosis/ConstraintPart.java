package foreguard.internal.diagnosis;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The least of those terms of h, an intersection, that depend on the same states. */
public record ConstraintPart(List<Node> terms, List<Integer> axes) {
  public static List<ConstraintPart> of(CheckContext context) {
    Map<List<Integer>, List<Node>> groups = new LinkedHashMap<>();
    Set<Node> seen = new HashSet<>();
    Deque<Node> pending = new ArrayDeque<>(List.of(context.problem.constraint()));
    while (!pending.isEmpty()) {
      Node node = pending.remove();
      if (!seen.add(node)) {
        continue;
      }
      if (node.operator() == Operator.MIN) {
        pending.addAll(node.operands());
      } else {
        List<Integer> axes =
            Nodes.variables(List.of(node)).stream()
                .map(context.grid.names()::indexOf)
                .sorted()
                .toList();
        groups.computeIfAbsent(axes, key -> new ArrayList<>()).add(node);
      }
    }
    return groups.entrySet().stream()
        .map(e -> new ConstraintPart(e.getValue(), e.getKey()))
        .toList();
  }

  public Node least() {
    return terms.size() == 1 ? terms.get(0) : Node.apply(Operator.MIN, terms);
  }
}
