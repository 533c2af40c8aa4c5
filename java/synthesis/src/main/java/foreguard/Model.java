package foreguard;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.file.SettingException;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * An immutable control system {@code x' = f(x, u)} with {@code u} in a set U, and the grid of
 * states on which its barrier is wanted. f need not be affine in u. The grid bounds the table, not
 * the trajectories.
 */
public final class Model {
  private final Grid grid;
  private final List<Input> inputs;
  private final List<Expr> rates;
  private final List<Relation> inputConstraints;

  private record Input(String name, double min, double max) {}

  private Model(Grid grid, List<Input> inputs, List<Expr> rates, List<Relation> inputConstraints) {
    this.grid = grid;
    this.inputs = List.copyOf(inputs);
    this.rates = List.copyOf(rates);
    this.inputConstraints = List.copyOf(inputConstraints);
  }

  /** Starts a model with no states and no inputs. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the states' names and axes. */
  public Grid grid() {
    return grid;
  }

  /** Returns the states, in order, for use in expressions. */
  public List<Expr> states() {
    return variables(grid.names());
  }

  /** Returns the state of this name, for use in expressions. */
  public Expr state(String name) {
    return variable("state", name, grid.names());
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
    return inputs.stream().map(Input::name).toList();
  }

  /** Returns the lower bound of the input at this position. */
  public double inputMin(int position) {
    return inputs.get(position).min();
  }

  /** Returns the upper bound of the input at this position. */
  public double inputMax(int position) {
    return inputs.get(position).max();
  }

  /** Returns the relations that, together with the bounds, define U. */
  public List<Relation> inputConstraints() {
    return inputConstraints;
  }

  /** Returns f: the time derivative of each state, in order. */
  public List<Expr> rates() {
    return rates;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Model that
        && grid.equals(that.grid)
        && inputs.equals(that.inputs)
        && rates.equals(that.rates)
        && inputConstraints.equals(that.inputConstraints);
  }

  @Override
  public int hashCode() {
    return Objects.hash(grid, inputs, rates, inputConstraints);
  }

  @Override
  public String toString() {
    return "Model of states " + grid.names() + " and inputs " + inputNames();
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
    private final Map<String, Axis> axes = new LinkedHashMap<>();
    private final Map<String, Input> inputs = new LinkedHashMap<>();
    private final Map<String, Expr> rates = new HashMap<>();
    private final List<Relation> inputConstraints = new ArrayList<>();

    private Builder() {}

    /** Adds the next state, and returns it. A name is a letter or _, then also digits. */
    public Expr state(String name, Axis axis) {
      checkNew("states", name, Limit.STATES, axes.size());
      axes.put(name, Objects.requireNonNull(axis, "axis"));
      return Node.variable(name);
    }

    /** Adds the next input with its finite bounds, which may be equal, and returns it. */
    public Expr input(String name, double min, double max) {
      checkNew("inputs", name, Limit.INPUTS, inputs.size());
      String key = "inputs." + name;
      Rules.require(
          Double.isFinite(max - min), key, "the bounds are not finite; give the actuator's range");
      Rules.require(min <= max, key, "min " + min + " is above max " + max + "; swap them");
      inputs.put(name, new Input(name, min + 0.0, max + 0.0));
      return Node.variable(name);
    }

    /** Gives a state its time derivative, in the states and inputs. Each state needs one. */
    public Builder rate(Expr state, Expr rate) {
      String name = Node.of(state).name();
      Rules.require(
          axes.containsKey(name),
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
      Grid grid =
          SettingException.at(
              "states", () -> Grid.of(List.copyOf(axes.keySet()), List.copyOf(axes.values())));
      Rules.require(!inputs.isEmpty(), "inputs", "there is none; add at least one input");
      List<Expr> ordered = new ArrayList<>();
      for (String name : axes.keySet()) {
        Expr rate = rates.get(name);
        if (rate == null) {
          throw new SettingException(
              "dynamics", "the state " + name + " has no rate; give it one, 0 if it is constant");
        }
        ordered.add(rate);
      }
      Model model = new Model(grid, List.copyOf(inputs.values()), ordered, inputConstraints);
      Rules.check(model);
      return model;
    }

    private void checkNew(String section, String name, Limit limit, int count) {
      String key = section + "." + name;
      SettingException.at(section, () -> limit.check(count + 1L));
      SettingException.at(key, () -> Names.check(name));
      Rules.require(
          !axes.containsKey(name) && !inputs.containsKey(name),
          key,
          "a state or input already has this name; rename one");
    }
  }
}
