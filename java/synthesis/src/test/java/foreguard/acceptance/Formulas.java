package foreguard.acceptance;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Evaluates expressions as they are written, without the product's simplifier or tapes. */
final class Formulas {
  private final List<Node> nodes;
  private final int[][] operands;
  private final int[] variableOf;
  private final int[] results;

  Formulas(List<Node> variables, List<Node> formulas) {
    nodes = Nodes.postOrder(formulas);
    Map<Node, Integer> position = new HashMap<>();
    operands = new int[nodes.size()][];
    for (int i = 0; i < nodes.size(); i++) {
      operands[i] = nodes.get(i).operands().stream().mapToInt(position::get).toArray();
      position.put(nodes.get(i), i);
    }
    variableOf = nodes.stream().mapToInt(variables::indexOf).toArray();
    results = formulas.stream().mapToInt(position::get).toArray();
  }

  double[] at(double... variables) {
    double[] values = new double[nodes.size()];
    for (int i = 0; i < values.length; i++) {
      Node node = nodes.get(i);
      if (node.operator() == Operator.CALL) {
        double[] at = pick(values, operands[i]);
        values[i] = node.function().at(at[0], at[at.length - 1]);
      } else if (operands[i].length > 0) {
        values[i] = node.operator().evaluate(pick(values, operands[i]));
      } else {
        values[i] = node.isVariable() ? variables[variableOf[i]] : node.value();
      }
    }
    return pick(values, results);
  }

  double least(double... variables) {
    return Arrays.stream(at(variables)).reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private static double[] pick(double[] values, int[] positions) {
    double[] picked = new double[positions.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[positions[i]];
    }
    return picked;
  }
}
