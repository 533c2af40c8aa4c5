package foreguard;

import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.derive.Derivation;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.VariableMap;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * An immutable definition of the barrier
 *
 * <pre>
 * H(x0) = max over u(.) of  min over t in [0, T] of  h(x(t)) - gamma t
 * </pre>
 *
 * where the trajectory starts at x0, keeps u in U and reaches the terminal set F (Wiltz and
 * Dimarogonas, arXiv 2504.15830). Build one with {@link #of}, or read one with {@link #load}. Bad
 * input throws {@link InvalidInputException}, whose message names the place, the cause and the fix.
 */
public final class Problem {
  private final ProblemDefinition definition;

  Problem(ProblemDefinition definition) {
    this.definition = definition;
  }

  /**
   * Returns what this problem wraps.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public ProblemDefinition definition() {
    return definition;
  }

  /** Starts a problem. It needs a constraint, and what else is left out is derived. */
  public static Builder of(Model model) {
    return new Builder(new ProblemDraft(model.definition()));
  }

  /**
   * Reads a problem file, in YAML or JSON, and derives the settings that it leaves out. That loads
   * the native solver only if the file has its own terminal set, but lacks a horizon or gamma. The
   * override {@code terminal: none} avoids it, for an online filter without the solver.
   */
  public static Problem load(Path file) {
    return load(file, Map.of());
  }

  /**
   * Reads a problem file with some keys replaced, in the map's order.
   *
   * @param overrides values as a file would give them, by a dotted key such as {@code
   *     states.x.points} or by a constant's or parameter's name. The value {@code null}, as text,
   *     removes a key.
   */
  public static Problem load(Path file, Map<String, String> overrides) {
    return new Problem(Derivation.load(file, overrides));
  }

  /** Reads the text of a problem file. The paths of maps start at the working directory. */
  public static Problem parse(String text) {
    return parse(text, Map.of());
  }

  /** Reads the text of a problem file, with overrides as in {@link #load(Path, Map)}. */
  public static Problem parse(String text, Map<String, String> overrides) {
    return new Problem(Derivation.parse(text, overrides));
  }

  /** Returns a builder that starts from this problem as it was given, and so derives anew. */
  public Builder toBuilder() {
    return new Builder(definition.given());
  }

  /** Returns this problem with each disturbance fixed at its midpoint. */
  public Problem withoutDisturbances() {
    var builder = new Builder(definition.draft());
    builder.draft.model = definition.model().withoutDisturbances();
    return builder.build();
  }

  /**
   * Returns a self-contained problem file that reads as this one. It has any overrides applied, all
   * that was derived as numbers, and the cells of any maps in place of their paths.
   */
  public String text() {
    return ProblemWriter.text(definition);
  }

  /** Returns what was derived and why, a line for each choice; none if all was given. */
  public List<String> explanation() {
    return definition.notes();
  }

  /** Returns the label. */
  public String name() {
    return definition.name();
  }

  /** Returns the system and the grid. */
  public Model model() {
    return new Model(definition.model());
  }

  /** Returns the states that turn with an obstacle, if they were declared. */
  public Optional<Pose> pose() {
    return definition.pose().map(states -> new Pose(states.pairs(), states.heading()));
  }

  /** Returns the named numbers, in order. Scenarios may use them. */
  public Map<String, Double> constants() {
    return definition.constants();
  }

  /** Returns whether h or F uses {@link Model#time}. */
  public boolean dependsOnTime() {
    return definition.dependsOnTime();
  }

  /**
   * Returns h, which is at least 0 on the allowed states. It holds any confined faces. Here and in
   * F, the parameters are replaced by their values.
   */
  public Expr constraint() {
    return new Expr(definition.constraint());
  }

  /** Returns F, as relations that all hold in it. The last keep it clear of confined faces. */
  public List<Relation> terminalSet() {
    return definition.terminalSet().stream().map(Relation::new).toList();
  }

  /** Returns the maps that f, h or F use, in order of first use. */
  public List<OccupancyMap> maps() {
    return definition.maps().stream().map(OccupancyMap::new).toList();
  }

  /** Returns the clouds that h or F use, in order of first use. */
  public List<CloudSource> clouds() {
    return definition.clouds().stream().map(CloudSource::new).toList();
  }

  /** Returns T. */
  public double horizon() {
    return definition.horizon();
  }

  /** Returns N, the number of steps with a constant input. */
  public int steps() {
    return definition.steps();
  }

  /** Returns gamma, in units of h per unit of time; 0 if the problem has an alpha. */
  public double gamma() {
    return definition.gamma();
  }

  /** Returns delta, a lower bound of h on an invariant set around F. */
  public OptionalDouble delta() {
    return definition.delta();
  }

  @Override
  public String toString() {
    return "Problem " + name();
  }

  /** Collects a problem's settings. Each call replaces what an earlier one set. */
  public static final class Builder {
    private final ProblemDraft draft;

    private Builder(ProblemDraft draft) {
      this.draft = draft;
    }

    /** Sets the label. */
    public Builder name(String name) {
      draft.name = Objects.requireNonNull(name, "name");
      return this;
    }

    /** Records a named number for scenarios. It changes no expression of the problem. */
    public Builder constant(String name, double value) {
      draft.constants.put(name, value + 0.0);
      return this;
    }

    /**
     * Sets h, in the states, the parameters and the time. Combine several with {@link Expr#min}.
     */
    public Builder constraint(Expr constraint) {
      draft.constraint = constraint.node();
      return this;
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(Relation... relations) {
      return terminalSet(List.of(relations));
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(List<Relation> relations) {
      draft.terminalSet = relations.stream().map(relation -> relation.inequality).toList();
      draft.state("set");
      draft.equilibrium = Map.of();
      return this;
    }

    /**
     * Leaves out F, as {@code terminal: none} does in a file. Only an online filter without the
     * solver can use such a problem, and building it loads no native code.
     */
    public Builder noTerminalSet() {
      return terminalSet(new Relation(NoTerminalSet.NEVER));
    }

    /** Derives F from an equilibrium, as {@link #equilibrium(Map, Map)} with every weight 1. */
    public Builder equilibrium(Map<String, Double> point) {
      return equilibrium(point, Map.of());
    }

    /**
     * Derives F, and delta unless it is set, when the problem is built. F is the largest level set
     * of a linear-quadratic regulator's cost that sampled simulations show to be invariant.
     *
     * @param point the value of every state and input, by name, at which all rates are 0
     * @param weights factors on the regulator's costs, by name; 1 for any that is left out
     */
    public Builder equilibrium(Map<String, Double> point, Map<String, Double> weights) {
      draft.equilibrium(point, weights);
      return this;
    }

    /**
     * Keeps witnesses within the axes of these states, whose faces join h. Each face's term reaches
     * delta at an eighth of the axis, or sooner if F lies nearer, and F is cut off there.
     */
    public Builder confined(Expr... states) {
      draft.confined = Arrays.stream(states).map(Expr::toString).toList();
      return this;
    }

    /** Sets when a trajectory must be in F; {@link Reach#ANY} by default. */
    public Builder reach(Reach reach) {
      draft.reachesAtEnd = reach.equals(Reach.END);
      draft.state("reach");
      return this;
    }

    /** Sets T, and the number of steps with a constant input. */
    public Builder horizon(double horizon, int steps) {
      return horizon(horizon).steps(steps);
    }

    /**
     * Sets T. By default it is a little more than the longest time that a state needs to reach F.
     */
    public Builder horizon(double horizon) {
      draft.horizon = horizon;
      draft.state("horizon");
      return this;
    }

    /**
     * Sets the number of steps with a constant input. By default they follow f's quickest motion.
     */
    public Builder steps(int steps) {
      draft.steps = steps;
      draft.state("steps");
      return this;
    }

    /** Sets the RK4 steps within each step with which the search begins; 4 by default. */
    public Builder substeps(int substeps) {
      draft.substeps(substeps);
      draft.state("substeps");
      return this;
    }

    /**
     * Counts h only at this many evenly spaced times of each step. By default it counts at all
     * times.
     */
    public Builder checksPerStep(int checks) {
      draft.checksPerStep(checks);
      return this;
    }

    /** Sets gamma, at least 0, in place of any alpha. */
    public Builder gamma(double gamma) {
      draft.gamma(gamma);
      return this;
    }

    /** Sets alpha in place of gamma: increasing and 0 at 0, such as {@code h -> h.times(0.5)}. */
    public Builder alpha(UnaryOperator<Expr> alpha) {
      draft.alpha(h -> alpha.apply(new Expr(h)).node());
      return this;
    }

    /** Sets delta, above 0, for saturation and the checks. */
    public Builder delta(double delta) {
      draft.delta = OptionalDouble.of(delta);
      return this;
    }

    /** Sets Tbar, which takes the place of T in saturation and in the bound on gamma. */
    public Builder argminTime(double time) {
      draft.argminTime = OptionalDouble.of(time + 0.0);
      return this;
    }

    /** Caps the values, which saves the solves inside F. It needs delta. */
    public Builder saturate(boolean saturate) {
      draft.saturate = saturate;
      return this;
    }

    /** Declares maps that leave the problem unchanged. Their compositions follow. */
    public Builder symmetries(Symmetry... symmetries) {
      draft.symmetries = Arrays.stream(symmetries).map(symmetry -> symmetry.map).toList();
      return this;
    }

    /** Declares the states that turn with an obstacle. {@link #build} refuses a false pose. */
    public Builder pose(Pose pose) {
      draft.pose = Optional.of(pose.states);
      return this;
    }

    /**
     * Declares a map that takes any state to one of equal H on the grid, which then needs only one
     * point on an axis that the map fixes. {@link #build} refuses a false map.
     */
    public Builder reduce(Symmetry map) {
      draft.reduction = Optional.of(map.map);
      return this;
    }

    /**
     * Declares what the fallback does with one input, as a formula in the states. The fallback is
     * what the machine does when in doubt, such as to stop. Declare it for every input, or for none
     * to have it derived.
     */
    public Builder fallback(Expr input, Expr formula) {
      Node law =
          Nodes.withValues(List.of(formula.node()), draft.model.uncertainty().stated()).get(0);
      draft.fallback =
          Optional.of(draft.fallback.orElse(VariableMap.IDENTITY).and(input.node(), law));
      return this;
    }

    /** Sets the objective; {@link Objective#EPIGRAPH} by default. */
    public Builder objective(Objective objective) {
      draft.usesPNorm = objective.equals(Objective.P_NORM);
      return this;
    }

    /** Sets the exponent of {@link Objective#P_NORM}, at least 1. */
    public Builder p(double p) {
      draft.p = OptionalDouble.of(p);
      return this;
    }

    /** Sets the offset of {@link Objective#P_NORM}, which must keep every score positive. */
    public Builder offset(double offset) {
      draft.offset = OptionalDouble.of(offset + 0.0);
      return this;
    }

    /** Scales the number of starts, trading time for a better search; 1 by default. */
    public Builder effort(double effort) {
      draft.effort = effort;
      return this;
    }

    /**
     * Sets how far below its optimum a node may be settled without IPOPT, in units of h; 0.005 by
     * default. At 0, IPOPT solves every node.
     */
    public Builder tolerance(double tolerance) {
      draft.tolerance = tolerance + 0.0;
      draft.state("tolerance");
      return this;
    }

    /** Sets the linear algebra; {@link LinearSolver#RICCATI} by default. */
    public Builder linearSolver(LinearSolver linearSolver) {
      draft.usesMumps = linearSolver.equals(LinearSolver.MUMPS);
      return this;
    }

    /** Checks the settings and returns the problem. */
    public Problem build() {
      draft.requireClockForClouds();
      return new Problem(Derivation.build(draft));
    }
  }
}
