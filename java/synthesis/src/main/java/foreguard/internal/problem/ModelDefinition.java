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
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An immutable control system, with the boxes of its states, inputs and disturbances.
 *
 * @param stateBox it does not bound the trajectories
 * @param parameters in order, with the values that a table or a plain solve uses
 * @param names those of the states, inputs, disturbances and parameters, in order
 * @param writtenRates f, with its parameters and its disturbances as variables
 * @param parametricRates f, at the disturbances' midpoints
 * @param rates f, at the disturbances' midpoints and the parameters' values
 * @param inputConstraints the relations that, together with the bounds, define U
 * @param axes those of the states that have points
 */
public record ModelDefinition(
    Domain stateBox,
    Domain inputBox,
    Domain disturbanceBox,
    Map<String, Double> parameters,
    List<String> names,
    List<Node> writtenRates,
    List<Node> parametricRates,
    List<Node> rates,
    List<Inequality> inputConstraints,
    Map<String, Axis> axes,
    Optional<Grid> nodes) {
  static ModelDefinition of(
      Domain states,
      Domain inputs,
      Domain disturbances,
      List<Node> rates,
      List<Inequality> inputConstraints,
      Map<String, Double> parameters,
      Map<String, Axis> axes) {
    List<Node> parametric = Nodes.withValues(List.copyOf(rates), disturbances.midpoints());
    List<Axis> ordered = states.names().stream().map(axes::get).toList();
    return new ModelDefinition(
        states,
        inputs,
        disturbances,
        Collections.unmodifiableMap(new LinkedHashMap<>(parameters)),
        Stream.of(states.names(), inputs.names(), disturbances.names(), parameters.keySet())
            .flatMap(Collection::stream)
            .toList(),
        List.copyOf(rates),
        parametric,
        Nodes.withValues(parametric, parameters),
        List.copyOf(inputConstraints),
        Map.copyOf(axes),
        axes.size() < ordered.size()
            ? Optional.empty()
            : Optional.of(SettingException.at("states", () -> Grid.of(states.names(), ordered))));
  }

  /** Returns this model with each disturbance fixed at its midpoint. */
  public ModelDefinition withoutDisturbances() {
    return of(stateBox, inputBox, Domain.NONE, parametricRates, inputConstraints, parameters, axes);
  }

  /** Returns f, with its disturbances as variables. */
  public List<Node> disturbedRates() {
    return Nodes.withValues(writtenRates, parameters);
  }

  /** Returns a model with more variables and other rates, and no grid. The rest is kept. */
  public ModelDefinition extended(Domain allStates, Domain allInputs, List<Node> allRates) {
    return of(allStates, allInputs, Domain.NONE, allRates, inputConstraints, parameters, Map.of());
  }

  public boolean hasGrid() {
    return nodes.isPresent();
  }

  public Grid grid() {
    return nodes.orElseThrow(this::noGrid);
  }

  SettingException noGrid() {
    String first =
        stateNames().stream().filter(n -> !axes.containsKey(n)).findFirst().orElseThrow();
    return new SettingException(
        "states." + first,
        "it has no points, so the problem has no grid and no table; give every state points, or"
            + " use solve, check or the online filter, which need none");
  }

  public List<String> stateNames() {
    return stateBox.names();
  }

  public List<Node> states() {
    return variables(stateNames());
  }

  public List<Node> inputs() {
    return variables(inputNames());
  }

  /** Returns the states and then the inputs, which are the arguments of f. */
  public List<Node> variables() {
    return variables(variableNames());
  }

  public List<String> variableNames() {
    return stateBox.plus(inputBox.ranges()).names();
  }

  public List<String> inputNames() {
    return inputBox.names();
  }

  public double inputMin(int position) {
    return inputBox.range(position).min();
  }

  public double inputMax(int position) {
    return inputBox.range(position).max();
  }

  /** Returns whether any disturbance has a width. One without is just a constant. */
  public boolean isDisturbed() {
    return disturbanceBox.ranges().stream().anyMatch(range -> range.width() > 0);
  }

  private static List<Node> variables(List<String> names) {
    return names.stream().map(Node::variable).toList();
  }
}
