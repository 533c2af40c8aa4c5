package foreguard;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.Varying;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The time and the parameters: what expressions may use beside the states and the inputs. */
final class Givens {
  /** The time's name, unless the problem uses it for something else. */
  static final String TIME = "t";

  private Givens() {}

  static boolean hasClock(Model model) {
    return !model.names().contains(TIME);
  }

  /** Returns the names that h and F may use. */
  static List<String> namesInSets(Model model, Expr constraint, List<Relation> terminalSet) {
    List<String> names = new ArrayList<>(model.stateNames());
    names.addAll(model.parameters().keySet());
    if (usesTime(model, constraint, terminalSet)) {
      names.add(TIME);
    }
    return names;
  }

  static boolean usesTime(Model model, Expr constraint, List<Relation> terminalSet) {
    List<Expr> roots = new ArrayList<>(List.of(constraint));
    terminalSet.forEach(relation -> roots.add(relation.slack()));
    return hasClock(model) && Nodes.variables(roots).contains(TIME);
  }

  /** Puts the parameters' values in their place. */
  static List<Expr> fix(List<Expr> exprs, Map<String, Double> parameters) {
    Map<Expr, Expr> values = new LinkedHashMap<>();
    parameters.forEach((name, value) -> values.put(Node.variable(name), Expr.of(value)));
    return values.isEmpty() ? exprs : Nodes.substitute(exprs, values);
  }

  static Expr fix(Expr expr, Model model) {
    return fix(List.of(expr), model.parameters()).get(0);
  }

  static List<Relation> fix(List<Relation> relations, Model model) {
    return relations.stream()
        .map(relation -> fix(relation.greater(), model).atLeast(fix(relation.lesser(), model)))
        .toList();
  }

  static Varying varying(Model model, Expr constraint, List<Relation> terminalSet) {
    Expr clock = Node.variable(hasClock(model) ? TIME : "<t>");
    Map<Expr, Double> givens = new LinkedHashMap<>(Map.of(clock, 0.0));
    model.parameters().forEach((name, value) -> givens.put(Node.variable(name), value));
    return new Varying(
        model,
        clock,
        Collections.unmodifiableMap(givens),
        model.writtenRates,
        constraint,
        terminalSet);
  }

  /** Refuses a problem that cannot have a table. */
  static void requireTable(Problem problem) {
    if (problem.dependsOnTime()) {
      boolean inConstraint = usesTime(problem.model(), problem.constraint(), List.of());
      throw problem.locate(
          new SettingException(
              inConstraint ? "constraint" : "terminal.set",
              "it depends on the time t, and a table has no time; use solve or the online filter,"
                  + " or add a state t whose rate is 1, or make a table of the obstacle at rest"
                  + " and move it in the filter"));
    }
    if (!problem.model().hasGrid()) {
      throw problem.locate(problem.model().noGrid());
    }
  }
}
