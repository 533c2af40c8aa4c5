package foreguard.internal.loop;

import foreguard.Model;
import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What an online loop runs in. The true parameters follow their expressions between samples too, so
 * the plant and its constraint have the time as one more state, the last.
 *
 * @param parameters those that differ from the problem's, in {@link Signal#TIME}
 * @param settings those of the filter that are not its defaults
 */
public record OnlineSetup(
    Problem problem, Map<String, Node> parameters, UnaryOperator<OnlineFilter.Builder> settings) {

  /** Returns the same setup with more settings of the filter. */
  public OnlineSetup with(UnaryOperator<OnlineFilter.Builder> more) {
    return new OnlineSetup(problem, parameters, builder -> more.apply(settings.apply(builder)));
  }

  /** Returns the true h, in the states and the time. */
  public Tape constraint() {
    return Tapes.compile(
        timedStates(),
        inTime(List.of(problem.definition().parametricForm().constraint()), problem));
  }

  /** Returns a plant with the dynamics of a problem, in which a changed parameter stays changed. */
  public TruePlant plant(TruePlant untimed, Problem own) {
    own.definition().requireUndisturbed("the online filter");
    List<Node> variables = timedStates();
    variables.addAll(own.definition().model().inputs());
    List<Node> rates =
        new ArrayList<>(inTime(own.definition().model().plant(Map.of()).parametricRates(), own));
    rates.add(Node.constant(1));
    List<Double> noise = new ArrayList<>(untimed.noise());
    noise.add(0.0);
    Tape dynamics = Tapes.compile(variables, rates);
    return new TruePlant(
        dynamics,
        untimed.modelStep(),
        untimed.delay(),
        noise,
        untimed.seed(),
        new DisturbanceSpec(
            new Disturbances(List.of(), List.of(), dynamics), List.of(), own.horizon()));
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

  private List<Node> inTime(List<Node> expressions, Problem own) {
    Model model = problem.model();
    Map<Node, Node> images = new LinkedHashMap<>();
    own.model()
        .parameters()
        .forEach(
            (name, value) -> {
              boolean kept = value.equals(model.parameters().get(name));
              Node fixed = Node.constant(value);
              images.put(Node.variable(name), kept ? parameters.getOrDefault(name, fixed) : fixed);
            });
    return Nodes.substitute(expressions, images);
  }
}
