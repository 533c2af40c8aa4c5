package foreguard.internal.problem;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import java.util.ArrayList;
import java.util.List;

/** The time and the parameters: what expressions may use beside the states and the inputs. */
public final class Parameters {
  /** The time's name, unless the problem uses it for something else. */
  public static final String TIME = CloudGap.TIME;

  private Parameters() {}

  public static boolean hasClock(ModelDefinition model) {
    return !model.names().contains(TIME) && !model.uncertainty().stated().containsKey(TIME);
  }

  /** Returns the names that h and F may use. */
  public static List<String> namesInSets(
      ModelDefinition model, Node constraint, List<Inequality> terminalSet) {
    List<String> names = new ArrayList<>(model.stateNames());
    names.addAll(model.parameters().keySet());
    if (usesTime(model, constraint, terminalSet)) {
      names.add(TIME);
    }
    return names;
  }

  public static boolean usesTime(
      ModelDefinition model, Node constraint, List<Inequality> terminalSet) {
    List<Node> roots = new ArrayList<>(List.of(constraint));
    terminalSet.forEach(relation -> roots.add(relation.slack()));
    return hasClock(model) && Nodes.variables(roots).contains(TIME);
  }

  /** Puts the parameters' values in their place. */
  public static Node fix(Node expr, ModelDefinition model) {
    return Nodes.withValues(List.of(expr), model.parameters()).get(0);
  }

  static List<Inequality> fix(List<Inequality> relations, ModelDefinition model) {
    return relations.stream()
        .map(
            relation ->
                new Inequality(fix(relation.greater(), model), fix(relation.lesser(), model)))
        .toList();
  }
}
