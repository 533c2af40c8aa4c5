package foreguard;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ModelDraft;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.Rules;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Map;

/**
 * An immutable control system {@code x' = f(x, u)} with {@code u} in a set U, and the box of states
 * in which its barrier is wanted. f need not be affine in u. The box bounds no trajectory. If every
 * state has an {@link Axis}, the box is a grid, on which a table can be made.
 */
public final class Model {
  private final ModelDefinition definition;

  Model(ModelDefinition definition) {
    this.definition = definition;
  }

  /**
   * Returns what this model wraps.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public ModelDefinition definition() {
    return definition;
  }

  /** Starts a model with no states and no inputs. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns whether every state has points, as a table needs. */
  public boolean hasGrid() {
    return definition.hasGrid();
  }

  /**
   * Returns the states' names and axes.
   *
   * @throws InvalidInputException unless the model {@linkplain #hasGrid has a grid}
   */
  public Grid grid() {
    return definition.grid();
  }

  /** Returns the states' names, in order. */
  public List<String> stateNames() {
    return definition.stateNames();
  }

  /** Returns the parameters, in order, with the values that a table or a plain solve uses. */
  public Map<String, Double> parameters() {
    return definition.parameters();
  }

  /** Returns the parameter of this name, for use in h and F. */
  public Expr parameter(String name) {
    return variable("parameter", name, List.copyOf(parameters().keySet()));
  }

  /** Returns the time t, for use in h and F. A problem that uses it has no table. */
  public Expr time() {
    Rules.require(
        Parameters.hasClock(definition),
        "t",
        "a state, input or parameter has the time's name; rename it");
    return new Expr(Node.variable(Parameters.TIME));
  }

  /** Returns the states, in order, for use in expressions. */
  public List<Expr> states() {
    return Expr.all(definition.states());
  }

  /** Returns the state of this name, for use in expressions. */
  public Expr state(String name) {
    return variable("state", name, stateNames());
  }

  /** Returns the inputs, in order, for use in expressions. */
  public List<Expr> inputs() {
    return Expr.all(definition.inputs());
  }

  /** Returns the input of this name, for use in expressions. */
  public Expr input(String name) {
    return variable("input", name, inputNames());
  }

  /** Returns the inputs' names, in order. */
  public List<String> inputNames() {
    return definition.inputNames();
  }

  /** Returns whether any disturbance has a width. One without is just a constant. */
  public boolean isDisturbed() {
    return definition.isDisturbed();
  }

  /**
   * Returns f: the time derivative of each state, in order, at the parameters' values and the
   * midpoints of the disturbances and the uncertain constants.
   */
  public List<Expr> rates() {
    return Expr.all(definition.rates());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Model that && definition.equals(that.definition);
  }

  @Override
  public int hashCode() {
    return definition.hashCode();
  }

  @Override
  public String toString() {
    return "Model of states " + stateNames() + " and inputs " + inputNames();
  }

  private static Expr variable(String kind, String name, List<String> names) {
    if (!names.contains(name)) {
      throw new InvalidInputException(Names.unknown(kind, name, names));
    }
    return new Expr(Node.variable(name));
  }

  /** Collects a model's parts. Bad ones throw {@link InvalidInputException}. */
  public static final class Builder {
    final ModelDraft draft = new ModelDraft();

    private Builder() {}

    /** Adds the next state, and returns it. A name is a letter or _, then also digits. */
    public Expr state(String name, Axis axis) {
      return new Expr(draft.state(name, axis));
    }

    /** Adds the next state without points, and returns it. Its range scales and samples it. */
    public Expr state(String name, double min, double max) {
      return new Expr(draft.state(name, min, max, false));
    }

    /** Adds the next state without points, whose max is the same as its min, and returns it. */
    public Expr periodicState(String name, double min, double max) {
      return new Expr(draft.state(name, min, max, true));
    }

    /** Adds a number of f, h or F that an online filter may change, and returns it. */
    public Expr parameter(String name, double value) {
      return new Expr(draft.parameter(name, value));
    }

    /** Adds the next input with its finite bounds, which may be equal, and returns it. */
    public Expr input(String name, double min, double max) {
      return new Expr(draft.input(name, min, max));
    }

    /**
     * Adds an unknown input of the dynamics, which may change at any time within its finite bounds,
     * and returns it. A table of the model holds whatever it does.
     */
    public Expr disturbance(String name, double min, double max) {
      return new Expr(draft.disturbance(name, min, max));
    }

    /**
     * Adds a constant of the dynamics whose true value is fixed but unknown within its bounds, and
     * returns it. Barriers are computed at the middle of the bounds. A fallback and a scenario use
     * the stated value.
     */
    public Expr uncertainConstant(String name, double value, double min, double max) {
      return new Expr(draft.uncertainConstant(name, value, min, max));
    }

    /** Bounds the time until an input acts, which may differ from step to step. */
    public Builder delay(double min, double max) {
      draft.delay(min, max);
      return this;
    }

    /** Sets the most by which a measurement of a state errs. The error need not average out. */
    public Builder noise(Expr state, double bound) {
      draft.noise(state.node().name(), bound);
      return this;
    }

    /** Gives a state its time derivative, in the states and inputs. Each state needs one. */
    public Builder rate(Expr state, Expr rate) {
      draft.rate(state.node(), rate.node());
      return this;
    }

    /** Adds a relation on the inputs, such as a limit on their norm. */
    public Builder inputConstraint(Relation relation) {
      draft.inputConstraint(relation.inequality);
      return this;
    }

    /** Checks the parts and returns the model. */
    public Model build() {
      return new Model(draft.build());
    }
  }
}
