package foreguard;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.Problems;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable control system {@code x' = f(x, u)} with {@code u} in a set U, and the box of states
 * in which its barrier is wanted. f need not be affine in u. The box bounds no trajectory. If every
 * state has an {@link Axis}, the box is a grid, on which a table can be made.
 */
public final class Model {
  static {
    Problems.install(new ProblemAccess());
  }

  final Domain states;
  final Domain inputs;
  final Domain disturbances;

  /** f, with its parameters and its disturbances as variables. */
  final List<Expr> disturbedRates;

  /** f, with its parameters as variables. */
  final List<Expr> writtenRates;

  private final List<Expr> rates;
  private final Map<String, Double> parameters;
  private final List<Relation> inputConstraints;
  private final Map<String, Axis> axes;
  private final @Nullable Grid grid;

  Model(
      Domain states,
      Domain inputs,
      Domain disturbances,
      List<Expr> rates,
      List<Relation> inputConstraints,
      Map<String, Double> parameters,
      Map<String, Axis> axes) {
    this.states = states;
    this.inputs = inputs;
    this.parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    this.disturbances = disturbances;
    disturbedRates = List.copyOf(rates);
    writtenRates = Givens.fix(disturbedRates, disturbances.midpoints());
    this.rates = Givens.fix(writtenRates, parameters);
    this.inputConstraints = List.copyOf(inputConstraints);
    this.axes = Map.copyOf(axes);
    grid =
        axes.size() < states.ranges().size()
            ? null
            : SettingException.at(
                "states",
                () -> Grid.of(states.names(), states.names().stream().map(axes::get).toList()));
    Rules.check(this);
  }

  /** Starts a model with no states and no inputs. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns whether every state has points, as a table needs. */
  public boolean hasGrid() {
    return grid != null;
  }

  /**
   * Returns the states' names and axes.
   *
   * @throws InvalidInputException unless the model {@linkplain #hasGrid has a grid}
   */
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
  Optional<Axis> axis(String state) {
    return Optional.ofNullable(axes.get(state));
  }

  /** Returns the states' names, in order. */
  public List<String> stateNames() {
    return states.names();
  }

  /** Returns the names of the states, the inputs and the parameters. */
  List<String> names() {
    return Stream.of(stateNames(), inputNames(), disturbanceNames(), parameters.keySet())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Returns the parameters, in order, with the values that a table or a plain solve uses. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  /** Returns the parameter of this name, for use in h and F. */
  public Expr parameter(String name) {
    return variable("parameter", name, List.copyOf(parameters.keySet()));
  }

  /** Returns the time t, for use in h and F. A problem that uses it has no table. */
  public Expr time() {
    Rules.require(
        Givens.hasClock(this), "t", "a state, input or parameter has the time's name; rename it");
    return Node.variable(Givens.TIME);
  }

  /** Returns the states, in order, for use in expressions. */
  public List<Expr> states() {
    return variables(states.names());
  }

  /** Returns the state of this name, for use in expressions. */
  public Expr state(String name) {
    return variable("state", name, states.names());
  }

  /** Returns the inputs, in order, for use in expressions. */
  public List<Expr> inputs() {
    return variables(inputNames());
  }

  /** Returns the input of this name, for use in expressions. */
  public Expr input(String name) {
    return variable("input", name, inputNames());
  }

  /** Returns the inputs' names, in order. */
  public List<String> inputNames() {
    return inputs.names();
  }

  /** Returns the lower bound of the input at this position. */
  public double inputMin(int position) {
    return inputs.range(position).min();
  }

  /** Returns the upper bound of the input at this position. */
  public double inputMax(int position) {
    return inputs.range(position).max();
  }

  /** Returns the names of the disturbances, in order. */
  public List<String> disturbanceNames() {
    return disturbances.names();
  }

  /** Returns the disturbance of this name, for use in expressions. */
  public Expr disturbance(String name) {
    return variable("disturbance", name, disturbanceNames());
  }

  /** Returns the lower bound of the disturbance at this position. */
  public double disturbanceMin(int position) {
    return disturbances.range(position).min();
  }

  /** Returns the upper bound of the disturbance at this position. */
  public double disturbanceMax(int position) {
    return disturbances.range(position).max();
  }

  /** Returns whether any disturbance has a width. One without is just a constant. */
  public boolean isDisturbed() {
    return disturbances.ranges().stream().anyMatch(range -> range.width() > 0);
  }

  Model withoutDisturbances() {
    return new Model(states, inputs, Domain.NONE, writtenRates, inputConstraints, parameters, axes);
  }

  /** Returns the relations that, together with the bounds, define U. */
  public List<Relation> inputConstraints() {
    return inputConstraints;
  }

  /**
   * Returns f: the time derivative of each state, in order, at the parameters' values and the
   * disturbances' midpoints.
   */
  public List<Expr> rates() {
    return rates;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Model that
        && states.equals(that.states)
        && axes.equals(that.axes)
        && List.copyOf(parameters.entrySet()).equals(List.copyOf(that.parameters.entrySet()))
        && inputs.equals(that.inputs)
        && disturbances.equals(that.disturbances)
        && disturbedRates.equals(that.disturbedRates)
        && inputConstraints.equals(that.inputConstraints);
  }

  @Override
  public int hashCode() {
    return Objects.hash(states, axes, inputs, rates, inputConstraints);
  }

  @Override
  public String toString() {
    return "Model of states " + states.names() + " and inputs " + inputNames();
  }

  private static List<Expr> variables(List<String> names) {
    return names.stream().<Expr>map(Node::variable).toList();
  }

  private static Expr variable(String kind, String name, List<String> names) {
    if (!names.contains(name)) {
      throw new InvalidInputException(Names.unknown(kind, name, names));
    }
    return Node.variable(name);
  }

  /** Collects a model's parts. Bad ones throw {@link InvalidInputException}. */
  public static final class Builder {
    private final Map<String, Domain.Range> states = new LinkedHashMap<>();
    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private final Map<String, Axis> axes = new LinkedHashMap<>();
    private final Map<String, Domain.Range> inputs = new LinkedHashMap<>();
    private final Map<String, Domain.Range> disturbances = new LinkedHashMap<>();
    private final Map<String, Expr> rates = new HashMap<>();
    private final List<Relation> inputConstraints = new ArrayList<>();

    private Builder() {}

    /** Adds the next state, and returns it. A name is a letter or _, then also digits. */
    public Expr state(String name, Axis axis) {
      Objects.requireNonNull(axis, "axis");
      Expr state = state(name, axis.min(), axis.max(), axis.isPeriodic());
      axes.put(name, axis);
      return state;
    }

    /** Adds the next state without points, and returns it. Its range scales and samples it. */
    public Expr state(String name, double min, double max) {
      return state(name, min, max, false);
    }

    private Expr state(String name, double min, double max, boolean periodic) {
      checkNew("states", name, Limit.STATES, states.size());
      Rules.range("states." + name, min, max, periodic);
      states.put(name, new Domain.Range(name, min + 0.0, max + 0.0, periodic));
      return Node.variable(name);
    }

    /** Adds the next state without points, whose max is the same as its min, and returns it. */
    public Expr periodicState(String name, double min, double max) {
      return state(name, min, max, true);
    }

    /** Adds a number of f, h or F that an online filter may change, and returns it. */
    public Expr parameter(String name, double value) {
      checkNew("parameters", name, Limit.PARAMETERS, parameters.size());
      Rules.atLeast("parameters." + name, value, -Double.MAX_VALUE);
      parameters.put(name, value + 0.0);
      return Node.variable(name);
    }

    /** Adds the next input with its finite bounds, which may be equal, and returns it. */
    public Expr input(String name, double min, double max) {
      checkNew("inputs", name, Limit.INPUTS, inputs.size());
      String key = "inputs." + name;
      Rules.require(
          Double.isFinite(max - min), key, "the bounds are not finite; give the actuator's range");
      Rules.require(min <= max, key, "min " + min + " is above max " + max + "; swap them");
      inputs.put(name, new Domain.Range(name, min + 0.0, max + 0.0, false));
      return Node.variable(name);
    }

    /**
     * Adds an unknown input of the dynamics, which may change at any time within its finite bounds,
     * and returns it. A table of the model holds whatever it does.
     */
    public Expr disturbance(String name, double min, double max) {
      checkNew("disturbances", name, Limit.DISTURBANCES, disturbances.size());
      Rules.range("disturbances." + name, min, max, false);
      disturbances.put(name, new Domain.Range(name, min + 0.0, max + 0.0, false));
      return Node.variable(name);
    }

    /** Gives a state its time derivative, in the states and inputs. Each state needs one. */
    public Builder rate(Expr state, Expr rate) {
      String name = Node.of(state).name();
      Rules.require(
          states.containsKey(name),
          "dynamics",
          state + " is not a state of this model; pass what state(...) returned");
      Rules.require(
          !rates.containsKey(name), "dynamics." + name, "the rate is given twice; remove one");
      rates.put(name, Node.of(rate));
      return this;
    }

    /** Adds a relation on the inputs, such as a limit on their norm. */
    public Builder inputConstraint(Relation relation) {
      inputConstraints.add(Objects.requireNonNull(relation, "relation"));
      return this;
    }

    /** Checks the parts and returns the model. */
    public Model build() {
      Rules.require(!states.isEmpty(), "states", "there is none; add at least 1 state");
      Rules.require(!inputs.isEmpty(), "inputs", "there is none; add at least one input");
      List<Expr> ordered = new ArrayList<>();
      for (String name : states.keySet()) {
        Expr rate = rates.get(name);
        if (rate == null) {
          throw new SettingException(
              "dynamics", "the state " + name + " has no rate; give it one, 0 if it is constant");
        }
        ordered.add(rate);
      }
      var bounds = new Domain(List.copyOf(inputs.values()));
      var box = new Domain(List.copyOf(states.values()));
      return new Model(
          box,
          bounds,
          new Domain(List.copyOf(disturbances.values())),
          ordered,
          inputConstraints,
          parameters,
          axes);
    }

    private void checkNew(String section, String name, Limit limit, int count) {
      String key = section + "." + name;
      SettingException.at(section, () -> limit.check(count + 1L));
      SettingException.at(key, () -> Names.check(name));
      Rules.require(
          !states.containsKey(name) && !inputs.containsKey(name),
          key,
          "a state or input already has this name; rename one");
      Rules.require(
          !parameters.containsKey(name), key, "a parameter already has this name; rename one");
      Rules.require(
          !disturbances.containsKey(name), key, "a disturbance already has this name; rename one");
    }
  }
}
