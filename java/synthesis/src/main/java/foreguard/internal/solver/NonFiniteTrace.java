package foreguard.internal.solver;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Printer;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the expression that makes a node invalid, by following the middle input from it. */
public final class NonFiniteTrace {
  private static final String FIX =
      " Guard it with max or min, or keep the grid and the trajectories away from there.";
  private static final String RUNAWAY_FIX =
      " The simulation has run far out of the states' ranges. Stiff dynamics need more substeps."
          + " If the machine itself runs away from that state, -inf rightly marks it unsafe.";

  /** A state this many times its range's width outside that range has run away. */
  private static final double RUNAWAY_WIDTHS = 1e6;

  private final ProblemDefinition problem;
  private final ModelDefinition model;
  private final Map<String, Double> point = new LinkedHashMap<>();

  private NonFiniteTrace(ProblemDefinition problem) {
    this.problem = problem;
    this.model = problem.model();
  }

  /** Says which expression is not finite on the way from a state, and where. */
  public static String explain(ProblemDefinition problem, double[] state) {
    return new NonFiniteTrace(problem).follow(state.clone());
  }

  /** Euler steps, finer than the solver's, pass near every state at which RK4 evaluates f. */
  private String follow(double[] state) {
    List<String> names = model.stateNames();
    boolean timed = problem.dependsOnTime();
    int steps = Math.min(4000, 2 * problem.steps() * problem.substeps());
    for (int k = 0; k <= steps; k++) {
      if (timed) {
        point.put(Parameters.TIME, k * problem.horizon() / steps);
      }
      for (int i = 0; i < state.length; i++) {
        point.put(names.get(i), state[i]);
      }
      for (int j = 0; j < model.inputs().size(); j++) {
        point.put(model.inputNames().get(j), model.inputMin(j) / 2 + model.inputMax(j) / 2);
      }
      Optional<String> fault = fault("the constraint", problem.constraint());
      for (int i = 0; i < state.length && fault.isEmpty(); i++) {
        Node rate = model.rates().get(i);
        fault = fault("the rate of " + names.get(i), rate);
        state[i] += problem.horizon() / steps * Nodes.evaluate(rate, point);
      }
      if (fault.isPresent()) {
        return fault.get();
      }
    }
    return "The simulation overflows, or alpha or an input constraint is not finite on it."
        + " Stiff dynamics need more substeps.";
  }

  private Optional<String> fault(String role, Node expr) {
    if (Double.isFinite(Nodes.evaluate(expr, point))) {
      return Optional.empty();
    }
    Node culprit =
        Nodes.postOrder(List.of(expr)).stream()
            .filter(node -> !Double.isFinite(Nodes.evaluate(node, point)))
            .findFirst()
            .orElseThrow();
    String outcome =
        Double.isNaN(Nodes.evaluate(culprit, point)) ? " is NaN at " : " overflows at ";
    String place =
        point.entrySet().stream()
            .map(entry -> entry.getKey() + "=" + Printer.number(entry.getValue()))
            .collect(Collectors.joining(", "));
    String fix = hasRunAway() ? RUNAWAY_FIX : FIX;
    return Optional.of(
        "In " + role + ", " + Printer.describe(culprit) + outcome + place + "." + fix);
  }

  private boolean hasRunAway() {
    return model.stateBox().ranges().stream()
        .anyMatch(
            range -> {
              double value = point.getOrDefault(range.name(), range.min());
              double outside = Math.max(range.min() - value, value - range.max());
              return outside > RUNAWAY_WIDTHS * range.width();
            });
  }
}
