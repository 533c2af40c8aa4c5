package foreguard.internal.expr;

import foreguard.runtime.internal.measured.Measured;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks over expression graphs, without recursion and in time linear in the number of nodes. */
public final class Nodes {
  private Nodes() {}

  /** A node on a walk's path, with how many of its operands have been visited. */
  private static final class Visit {
    final Node node;
    final @Nullable Visit parent;
    int visited;

    Visit(Node node, @Nullable Visit parent) {
      this.node = node;
      this.parent = parent;
    }
  }

  /** Lists every node under the roots once (by identity), operands before their users. */
  public static List<Node> postOrder(List<Node> roots) {
    List<Node> order = new ArrayList<>();
    IdentityHashMap<Node, Node> seen = new IdentityHashMap<>();
    for (Node root : roots) {
      Visit visit = seen.put(root, root) == null ? new Visit(root, null) : null;
      while (visit != null) {
        List<Node> operands = visit.node.operands();
        if (visit.visited < operands.size()) {
          Node operand = operands.get(visit.visited++);
          visit = seen.put(operand, operand) == null ? new Visit(operand, visit) : visit;
        } else {
          order.add(visit.node);
          visit = visit.parent;
        }
      }
    }
    return order;
  }

  /** Computes a result for each node from those of its operands, and returns the roots' results. */
  public static <T> List<T> fold(List<Node> roots, BiFunction<Node, List<T>, T> step) {
    IdentityHashMap<Node, T> results = new IdentityHashMap<>();
    for (Node node : postOrder(roots)) {
      results.put(node, step.apply(node, lookUp(results, node.operands())));
    }
    return lookUp(results, roots);
  }

  private static <T> List<T> lookUp(Map<Node, T> results, List<Node> keys) {
    List<T> found = new ArrayList<>(keys.size());
    for (int i = 0; i < keys.size(); i++) {
      found.add(Objects.requireNonNull(results.get(keys.get(i))));
    }
    return found;
  }

  /** Returns the names of the variables under the roots, in order of first use. */
  public static Set<String> variables(List<Node> roots) {
    Set<String> names = new LinkedHashSet<>();
    for (Node node : postOrder(roots)) {
      if (node.isVariable()) {
        names.add(node.name());
      }
    }
    return names;
  }

  /** Returns the maps and lookups under the roots, in order of first use. */
  public static List<Measured> functions(List<Node> roots) {
    return postOrder(withStandIns(roots)).stream()
        .filter(node -> node.operator() == Operator.CALL)
        .map(Node::function)
        .distinct()
        .toList();
  }

  /** Returns the different measured gaps under the roots, in order of first use. */
  public static List<Node> gaps(List<Node> roots) {
    Set<Node> gaps = new LinkedHashSet<>();
    for (Node node : postOrder(roots)) {
      if (node.operator() == Operator.GAP) {
        gaps.add(node);
      }
    }
    return List.copyOf(gaps);
  }

  /** Puts each measured gap's stand-in in its place. */
  public static List<Node> withStandIns(List<Node> roots) {
    return withGaps(roots, gap -> gap.gap().standIn(gap.operands()));
  }

  /** Puts a formula in the place of each measured gap, from the innermost on. */
  public static List<Node> withGaps(List<Node> roots, UnaryOperator<Node> image) {
    if (gaps(roots).isEmpty()) {
      return roots;
    }
    return Nodes.<Node>fold(
        roots,
        (node, operands) -> {
          Node same = operands.isEmpty() ? node : node.with(operands);
          return same.operator() == Operator.GAP ? image.apply(same) : same;
        });
  }

  /** Replaces variables by their images, all at once. Other variables stay. */
  public static Node substitute(Node root, Map<Node, Node> images) {
    return substitute(List.of(root), images).get(0);
  }

  /** Replaces variables in several expressions, keeping what they share shared. */
  public static List<Node> substitute(List<Node> roots, Map<Node, Node> images) {
    return Nodes.<Node>fold(
        roots,
        (node, operands) ->
            operands.isEmpty() ? images.getOrDefault(node, node) : node.with(operands));
  }

  /** Puts numbers in the place of the variables that they name. */
  public static List<Node> withValues(List<Node> roots, Map<String, Double> values) {
    Map<Node, Node> images = new HashMap<>();
    values.forEach((name, value) -> images.put(Node.variable(name), Node.constant(value)));
    return images.isEmpty() ? roots : substitute(roots, images);
  }

  /** Evaluates one expression. This is for occasional use: loops compile a tape. */
  public static double evaluate(Node root, Map<String, Double> variables) {
    return Nodes.<Double>fold(
            List.of(root),
            (node, operands) ->
                switch (node.operator()) {
                  case CONSTANT -> node.value();
                  case VARIABLE -> Objects.requireNonNull(variables.get(node.name()), node.name());
                  default -> node.evaluate(operands.stream().mapToDouble(x -> x).toArray());
                })
        .get(0);
  }

  /** Returns the different terms of which a formula is the least, or else the formula alone. */
  public static List<Node> termsOfMinimum(Node root) {
    return root.operator() == Operator.MIN
        ? root.operands().stream()
            .flatMap(term -> termsOfMinimum(term).stream())
            .distinct()
            .toList()
        : List.of(root);
  }
}
