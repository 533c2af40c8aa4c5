package foreguard.internal.problem;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable control system, with the boxes of its states, inputs and disturbances. */
public final class ModelDefinition {

  private final Domain states;
  private final Domain inputs;
  private final Domain disturbances;

  private final List<Node> writtenRates;

  /** f, with its parameters as variables. */
  final List<Node> parametricRates;

  private final List<Node> rates;
  private final Map<String, Double> parameters;
  private final List<Inequality> inputConstraints;
  private final Map<String, Axis> axes;
  private final @Nullable Grid grid;

  ModelDefinition(
      Domain states,
      Domain inputs,
      Domain disturbances,
      List<Node> rates,
      List<Inequality> inputConstraints,
      Map<String, Double> parameters,
      Map<String, Axis> axes) {
    this.states = states;
    this.inputs = inputs;
    this.parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    this.disturbances = disturbances;
    writtenRates = List.copyOf(rates);
    parametricRates = Nodes.withValues(writtenRates, disturbances.midpoints());
    this.rates = Nodes.withValues(parametricRates, parameters);
    this.inputConstraints = List.copyOf(inputConstraints);
    this.axes = Map.copyOf(axes);
    grid =
        axes.size() < states.ranges().size()
            ? null
            : SettingException.at(
                "states",
                () -> Grid.of(states.names(), states.names().stream().map(axes::get).toList()));
  }

  /** Returns the box of the states. It does not bound the trajectories. */
  public Domain stateBox() {
    return states;
  }

  public Domain inputBox() {
    return inputs;
  }

  public Domain disturbanceBox() {
    return disturbances;
  }

  /** Returns f, with its parameters and its disturbances as variables. */
  public List<Node> writtenRates() {
    return writtenRates;
  }

  /** Returns f, with its disturbances as variables. */
  public List<Node> disturbedRates() {
    return Nodes.withValues(writtenRates, parameters);
  }

  /** Returns a model with more variables and other rates, and no grid. The rest is kept. */
  public ModelDefinition extended(Domain allStates, Domain allInputs, List<Node> allRates) {
    return new ModelDefinition(
        allStates, allInputs, Domain.NONE, allRates, inputConstraints, parameters, Map.of());
  }

  public boolean hasGrid() {
    return grid != null;
  }

  public Grid grid() {
    if (grid == null) {
      throw noGrid();
    }
    return grid;
  }

  SettingException noGrid() {
    String first =
        stateNames().stream().filter(n -> !axes.containsKey(n)).findFirst().orElseThrow();
    return new SettingException(
        "states." + first,
        "it has no points, so the problem has no grid and no table; give every state points, or"
            + " use solve, check or the online filter, which need none");
  }

  /** Returns the axis of a state that has points. */
  public Optional<Axis> axis(String state) {
    return Optional.ofNullable(axes.get(state));
  }

  public List<String> stateNames() {
    return states.names();
  }

  /** Returns the names of the states, the inputs and the parameters. */
  public List<String> names() {
    return Stream.of(stateNames(), inputNames(), disturbanceNames(), parameters.keySet())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Returns the parameters, in order, with the values that a table or a plain solve uses. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  public List<Node> states() {
    return variables(states.names());
  }

  public List<Node> inputs() {
    return variables(inputNames());
  }

  /** Returns the states and then the inputs, which are the arguments of f. */
  public List<Node> variables() {
    return variables(states.plus(inputs.ranges()).names());
  }

  public List<String> inputNames() {
    return inputs.names();
  }

  public double inputMin(int position) {
    return inputs.range(position).min();
  }

  public double inputMax(int position) {
    return inputs.range(position).max();
  }

  public List<String> disturbanceNames() {
    return disturbances.names();
  }

  /** Returns whether any disturbance has a width. One without is just a constant. */
  public boolean isDisturbed() {
    return disturbances.ranges().stream().anyMatch(range -> range.width() > 0);
  }

  /** Returns this model with each disturbance fixed at its midpoint. */
  public ModelDefinition withoutDisturbances() {
    return new ModelDefinition(
        states, inputs, Domain.NONE, parametricRates, inputConstraints, parameters, axes);
  }

  /** Returns the relations that, together with the bounds, define U. */
  public List<Inequality> inputConstraints() {
    return inputConstraints;
  }

  /**
   * Returns f: the time derivative of each state, in order, at the parameters' values and the
   * disturbances' midpoints.
   */
  public List<Node> rates() {
    return rates;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ModelDefinition that
        && states.equals(that.states)
        && axes.equals(that.axes)
        && List.copyOf(parameters.entrySet()).equals(List.copyOf(that.parameters.entrySet()))
        && inputs.equals(that.inputs)
        && disturbances.equals(that.disturbances)
        && writtenRates.equals(that.writtenRates)
        && inputConstraints.equals(that.inputConstraints);
  }

  @Override
  public int hashCode() {
    return Objects.hash(states, axes, inputs, rates, inputConstraints);
  }

  private static List<Node> variables(List<String> names) {
    return names.stream().map(Node::variable).toList();
  }
}
