package foreguard.internal.problem;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Collects a model's parts. Bad ones throw {@link InvalidInputException}. */
public final class ModelDraft {
  private final Map<String, Domain.Range> states = new LinkedHashMap<>();
  private final Map<String, Double> parameters = new LinkedHashMap<>();
  private final Map<String, Axis> axes = new LinkedHashMap<>();
  private final Map<String, Domain.Range> inputs = new LinkedHashMap<>();
  private final Map<String, Domain.Range> disturbances = new LinkedHashMap<>();
  private final Map<String, Node> rates = new HashMap<>();
  private final List<Inequality> inputConstraints = new ArrayList<>();
  private UncertaintyBounds uncertainty = UncertaintyBounds.NONE;

  private Optional<RobotDefinition> robot = Optional.empty();

  /** Adds a robot's states, inputs and rates. */
  public void robot(RobotDefinition added) {
    requireOnlyRobot(states.isEmpty() && inputs.isEmpty());
    added
        .stateRanges()
        .forEach(range -> state(range.name(), range.min(), range.max(), range.periodic()));
    added.inputRanges().forEach(range -> input(range.name(), range.min(), range.max()));
    var names = states.keySet().iterator();
    added.rates().forEach(rate -> rates.put(names.next(), rate));
    robot = Optional.of(added);
  }

  private static void requireOnlyRobot(boolean holds) {
    Rules.require(holds, "robot", "its model can have no other states or inputs; remove them");
  }

  public Node state(String name, Axis axis) {
    Objects.requireNonNull(axis, "axis");
    Node state = state(name, axis.min(), axis.max(), axis.isPeriodic());
    axes.put(name, axis);
    return state;
  }

  public Node state(String name, double min, double max, boolean periodic) {
    requireOnlyRobot(robot.isEmpty());
    checkNew("states", name, Limit.STATES, states.size());
    Rules.range("states." + name, min, max, periodic);
    states.put(name, new Domain.Range(name, min + 0.0, max + 0.0, periodic));
    return Node.variable(name);
  }

  public Node parameter(String name, double value) {
    checkNew("parameters", name, Limit.PARAMETERS, parameters.size());
    Rules.atLeast("parameters." + name, value, -Double.MAX_VALUE);
    parameters.put(name, value + 0.0);
    return Node.variable(name);
  }

  public Node input(String name, double min, double max) {
    requireOnlyRobot(robot.isEmpty());
    checkNew("inputs", name, Limit.INPUTS, inputs.size());
    String key = "inputs." + name;
    Rules.require(
        Double.isFinite(max - min), key, "the bounds are not finite; give the actuator's range");
    Rules.require(min <= max, key, "min " + min + " is above max " + max + "; swap them");
    inputs.put(name, new Domain.Range(name, min + 0.0, max + 0.0, false));
    return Node.variable(name);
  }

  public Node disturbance(String name, double min, double max) {
    checkNew("disturbances", name, Limit.DISTURBANCES, disturbances.size());
    Rules.range("disturbances." + name, min, max, false);
    disturbances.put(name, new Domain.Range(name, min + 0.0, max + 0.0, false));
    return Node.variable(name);
  }

  public Node uncertainConstant(String name, double value, double min, double max) {
    checkUnused("uncertainty.constants." + name, name);
    uncertainty = uncertainty.withConstant(name, value, min, max);
    return Node.variable(name);
  }

  public void delay(double min, double max) {
    uncertainty = uncertainty.withDelay(min, max);
  }

  public void noise(String state, double bound) {
    Rules.require(
        states.containsKey(state),
        "uncertainty.noise",
        "only a state of this model has noise; pass what state(...) returned");
    uncertainty = uncertainty.withNoise(state, bound);
  }

  public void rate(Node state, Node rate) {
    String name = state.name();
    Rules.require(
        states.containsKey(name),
        "dynamics",
        Printer.describe(state) + " is not a state of this model; pass what state(...) returned");
    Rules.require(
        !rates.containsKey(name), "dynamics." + name, "the rate is given twice; remove one");
    rates.put(name, rate);
  }

  public void inputConstraint(Inequality relation) {
    inputConstraints.add(relation);
  }

  public ModelDefinition build() {
    Rules.require(!states.isEmpty(), "states", "there is none; add at least 1 state");
    Rules.require(!inputs.isEmpty(), "inputs", "there is none; add at least one input");
    List<Node> ordered = new ArrayList<>();
    for (String name : states.keySet()) {
      Node rate = rates.get(name);
      if (rate == null) {
        throw new SettingException(
            "dynamics", "the state " + name + " has no rate; give it one, 0 if it is constant");
      }
      ordered.add(rate);
    }
    var model =
        ModelDefinition.of(
            box(states),
            box(inputs),
            box(disturbances),
            uncertainty,
            ordered,
            inputConstraints,
            parameters,
            axes,
            robot);
    check(model);
    return model;
  }

  private static Domain box(Map<String, Domain.Range> ranges) {
    return new Domain(List.copyOf(ranges.values()));
  }

  private void checkNew(String section, String name, Limit limit, int count) {
    String key = section + "." + name;
    Rules.within(section, limit, count + 1L);
    SettingException.at(key, () -> Names.check(name));
    checkUnused(key, name);
  }

  private void checkUnused(String key, String name) {
    Rules.require(
        !uncertainty.stated().containsKey(name),
        key,
        "an uncertain constant already has this name; rename one");
    Rules.require(
        Stream.of(states, inputs, parameters, disturbances).noneMatch(map -> map.containsKey(name)),
        key,
        "a state, input, parameter or disturbance already has this name; rename one");
  }

  private static void check(ModelDefinition model) {
    Map<String, Double> usual = new LinkedHashMap<>(model.parameters());
    usual.putAll(model.disturbanceBox().plus(model.uncertainty().constants().ranges()).midpoints());
    model.robot().ifPresent(robot -> robot.checkPayload(usual));
    List<String> all = model.names();
    for (int i = 0; i < model.rates().size(); i++) {
      String key = "dynamics." + all.get(i);
      Node rate = model.rates().get(i);
      Rules.usesNoCloud(key, rate);
      Rules.require(
          !Parameters.usesTime(model, rate, List.of()),
          key,
          "it depends on the time t, which only constraint and terminal.set may use; add a state"
              + " t whose rate is 1, or use a parameter");
      Rules.usesOnly(key, rate, "states and inputs", all);
    }
    model
        .uncertainty()
        .requireCertain("input_constraints", Inequality.slacks(model.inputConstraints()));
    InputLimits.checkConstraints(model);
    Rules.useOnly("input_constraints", model.inputConstraints(), "inputs", model.inputNames());
  }
}
