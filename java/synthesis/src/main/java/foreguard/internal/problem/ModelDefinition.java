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
 * @param uncertainty how the plant may differ from this model
 * @param parameters in order, with the values that a table or a plain solve uses
 * @param names those of the states, inputs, disturbances and parameters, in order
 * @param writtenRates f, with its parameters, disturbances and uncertain constants as variables
 * @param parametricRates f, at the midpoints of the disturbances and the uncertain constants
 * @param rates f, at those midpoints and the parameters' values
 * @param inputConstraints the relations that, together with the bounds, define U
 * @param axes those of the states that have points
 * @param robot the one whose states, inputs and rates these are
 */
public record ModelDefinition(
    Domain stateBox,
    Domain inputBox,
    Domain disturbanceBox,
    UncertaintyBounds uncertainty,
    Map<String, Double> parameters,
    List<String> names,
    List<Node> writtenRates,
    List<Node> parametricRates,
    List<Node> rates,
    List<Inequality> inputConstraints,
    Map<String, Axis> axes,
    Optional<Grid> nodes,
    Optional<RobotDefinition> robot) {
  static ModelDefinition of(
      Domain states,
      Domain inputs,
      Domain disturbances,
      UncertaintyBounds uncertainty,
      List<Node> rates,
      List<Inequality> inputConstraints,
      Map<String, Double> parameters,
      Map<String, Axis> axes,
      Optional<RobotDefinition> robot) {
    List<Node> parametric =
        Nodes.withValues(
            List.copyOf(rates), disturbances.plus(uncertainty.constants().ranges()).midpoints());
    List<Axis> ordered = states.names().stream().map(axes::get).toList();
    return new ModelDefinition(
        states,
        inputs,
        disturbances,
        uncertainty,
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
            : Optional.of(SettingException.at("states", () -> Grid.of(states.names(), ordered))),
        robot);
  }

  /** Returns this model with each disturbance fixed at its midpoint. */
  public ModelDefinition withoutDisturbances() {
    return with(
        Domain.NONE, uncertainty, Nodes.withValues(writtenRates, disturbanceBox.midpoints()));
  }

  /**
   * Returns one plant of this model, of which nothing is uncertain. It keeps the disturbances.
   *
   * @param constants values of uncertain constants, which may be beyond their bounds. The others
   *     have their stated values
   */
  public ModelDefinition plant(Map<String, Double> constants) {
    Map<String, Double> values = new LinkedHashMap<>(uncertainty.stated());
    values.replaceAll(constants::getOrDefault);
    return with(disturbanceBox, UncertaintyBounds.NONE, Nodes.withValues(writtenRates, values));
  }

  /** Returns this model with other axes, which have the same ranges. */
  public ModelDefinition withAxes(Map<String, Axis> others) {
    return of(
        stateBox,
        inputBox,
        disturbanceBox,
        uncertainty,
        writtenRates,
        inputConstraints,
        parameters,
        others,
        robot);
  }

  /** Returns this model with other written rates. */
  public ModelDefinition withRates(List<Node> others) {
    return with(disturbanceBox, uncertainty, others);
  }

  private ModelDefinition with(Domain disturbances, UncertaintyBounds bounds, List<Node> written) {
    return of(
        stateBox,
        inputBox,
        disturbances,
        bounds,
        written,
        inputConstraints,
        parameters,
        axes,
        robot);
  }

  /** Returns this model, without a grid, with a last state that is an exact clock. */
  public ModelDefinition withClock(Domain.Range clock) {
    return of(
        stateBox.plus(List.of(clock)),
        inputBox,
        disturbanceBox,
        uncertainty.isDeclared() || isDisturbed()
            ? uncertainty.withNoise(clock.name(), 0)
            : uncertainty,
        Stream.concat(writtenRates.stream(), Stream.of(Node.constant(1))).toList(),
        inputConstraints,
        parameters,
        Map.of(),
        robot);
  }

  /** Returns f, with its disturbances as variables. */
  public List<Node> disturbedRates() {
    return Nodes.withValues(
        Nodes.withValues(writtenRates, uncertainty.constants().midpoints()), parameters);
  }

  /**
   * Returns a model with more variables and other rates, and no grid, disturbances or uncertainty.
   */
  public ModelDefinition extended(Domain allStates, Domain allInputs, List<Node> allRates) {
    return of(
        allStates,
        allInputs,
        Domain.NONE,
        UncertaintyBounds.NONE,
        allRates,
        inputConstraints,
        parameters,
        Map.of(),
        Optional.empty());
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
        "it has no points, so the problem has no grid; give every state points, or take the"
            + " problem of a table that synthesize made");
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
