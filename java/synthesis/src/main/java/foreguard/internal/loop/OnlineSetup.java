package foreguard.internal.loop;

import foreguard.Model;
import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

/**
 * What an online loop runs in. The true parameters follow their expressions between samples too, so
 * the plant and its constraint have the time as one more state, the last.
 *
 * @param parameters those that differ from the problem's, in {@link Signal#TIME}
 * @param settings those of the filter that are not its defaults
 * @param sensors what feeds the problem's clouds
 */
public record OnlineSetup(
    Problem problem,
    Map<String, Node> parameters,
    UnaryOperator<OnlineFilter.Builder> settings,
    List<CloudSensor> sensors) {

  /** Returns the same setup for a variant of the problem. */
  public OnlineSetup of(Problem variant) {
    return new OnlineSetup(variant, parameters, settings, sensors);
  }

  /** Returns the same setup, in which every cloud stands for an empty world. */
  public OnlineSetup withoutSensors() {
    return new OnlineSetup(problem, parameters, settings, List.of());
  }

  /** Returns the same setup with more settings of the filter. */
  public OnlineSetup with(UnaryOperator<OnlineFilter.Builder> more) {
    return new OnlineSetup(
        problem, parameters, builder -> more.apply(settings.apply(builder)), sensors);
  }

  /**
   * Returns the true h, in the states and then the time, for one thread. Its gaps are exact, and
   * are to the world that a cloud stands for.
   */
  public Constraint newConstraint() {
    Node h = problem.definition().parametricForm().constraint();
    for (CloudSensor sensor : sensors) {
      h = sensor.judging(h);
    }
    return new ProbedConstraint(
        Tapes.probed(timedStates(), inTime(List.of(h), problem.definition().model())),
        timedStates().size());
  }

  /** Returns the same as a function of the time and a state. */
  public ToDoubleBiFunction<Double, double[]> newClearance() {
    Constraint h = newConstraint();
    int states = problem.model().states().size();
    return (time, state) -> {
      double[] timed = Arrays.copyOf(state, states + 1);
      timed[states] = time;
      return h.value(timed);
    };
  }

  /**
   * Returns a plant's f, from the states, the time, the inputs and any disturbances. A parameter
   * that the plant has changed stays changed.
   */
  Tape dynamics(ModelDefinition own) {
    List<Node> variables = timedStates();
    variables.addAll(own.inputs());
    own.disturbanceBox().names().forEach(name -> variables.add(Node.variable(name)));
    List<Node> rates = new ArrayList<>(inTime(own.writtenRates(), own));
    rates.add(Node.constant(1));
    return Tapes.compile(variables, rates);
  }

  /** Returns the parameters that the filter must be told. */
  public Map<String, Signal> signals() {
    Map<String, Signal> signals = new LinkedHashMap<>();
    parameters.forEach((name, expression) -> signals.put(name, Signal.of(expression)));
    return signals;
  }

  /** A problem may use the time's name for a state, and then has no need of the time. */
  private List<Node> timedStates() {
    List<Node> variables = new ArrayList<>(problem.definition().model().states());
    variables.add(problem.definition().parametricForm().clock());
    return variables;
  }

  /** Puts the formulas of the parameters in their place. */
  List<Node> inTime(List<Node> expressions, ModelDefinition own) {
    Model model = problem.model();
    Map<Node, Node> images = new LinkedHashMap<>();
    own.parameters()
        .forEach(
            (name, value) -> {
              boolean kept = value.equals(model.parameters().get(name));
              Node fixed = Node.constant(value);
              images.put(Node.variable(name), kept ? parameters.getOrDefault(name, fixed) : fixed);
            });
    return Nodes.substitute(expressions, images);
  }
}
