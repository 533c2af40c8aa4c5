package foreguard;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.SettingException;
import foreguard.internal.file.TextFile;
import foreguard.internal.problem.Discretisation;
import foreguard.internal.problem.Mathematics;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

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
  final Mathematics mathematics;
  final SolverOptions options;
  final ProblemDraft draft;
  private final Discretisation discretisation;
  private final @Nullable ProblemFile file;

  private Problem(ProblemDraft draft, @Nullable ProblemFile file) {
    this.draft = draft.copy();
    this.file = file;
    mathematics = draft.mathematics();
    discretisation = draft.discretisation();
    options = draft.options();
    Rules.check(this);
    GeometryRules.check(this);
  }

  /** Starts a problem. It needs a constraint, a terminal set, a horizon, and gamma or alpha. */
  public static Builder of(Model model) {
    return new Builder(new ProblemDraft(model));
  }

  /** Reads a problem file, in YAML or JSON. */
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
    return read(file.toString(), file, TextFile.read(file), overrides);
  }

  /** Reads the text of a problem file. The paths of maps start at the working directory. */
  public static Problem parse(String text) {
    return parse(text, Map.of());
  }

  /** Reads the text of a problem file, with overrides as in {@link #load(Path, Map)}. */
  public static Problem parse(String text, Map<String, String> overrides) {
    return read("problem text", Path.of("problem"), text, overrides);
  }

  private static Problem read(
      String source, Path place, String text, Map<String, String> overrides) {
    ProblemFile file = new ProblemFile(source, text, overrides);
    try {
      ProblemDraft draft = new ProblemReader(file.root(), place).read().draft;
      if (draft.equilibrium.isEmpty()) {
        return new Problem(draft, file);
      }
      DerivedSet derived = DerivedSet.of(draft);
      return new Problem(
          derived.applyTo(draft), file.withTerminalSet(derived.relation(), derived.delta()));
    } catch (SettingException fault) {
      throw file.locate(fault);
    }
  }

  /** Adds the file and line to a fault found later, if this problem was read from a file. */
  InvalidInputException locate(SettingException fault) {
    return file == null ? fault : file.locate(fault);
  }

  /** Returns a builder that starts from this problem. */
  public Builder toBuilder() {
    return new Builder(draft.copy());
  }

  /** Returns this problem with each disturbance fixed at its midpoint. */
  public Problem withoutDisturbances() {
    Builder builder = toBuilder();
    builder.draft.model = model().withoutDisturbances();
    return builder.build();
  }

  /**
   * Returns a self-contained problem file that reads as this one. It has any overrides applied, a
   * derived F and delta as numbers, and the cells of any maps in place of their paths.
   */
  public String text() {
    return file != null
        ? Measurements.selfContained(file, draft.mapsOfFile)
        : new ProblemWriter(this).text();
  }

  /** Returns the label. */
  public String name() {
    return draft.name;
  }

  /** Returns the system and the grid. */
  public Model model() {
    return mathematics.model();
  }

  /** Returns the named numbers, in order. Scenarios may use them. */
  public Map<String, Double> constants() {
    return Collections.unmodifiableMap(draft.constants);
  }

  /** Returns whether h or F uses {@link Model#time}. */
  public boolean dependsOnTime() {
    return Givens.usesTime(model(), constraint(), terminalSet());
  }

  /**
   * Returns h, which is at least 0 on the allowed states. It holds any confined faces. Here and in
   * F, the parameters are replaced by their values.
   */
  public Expr constraint() {
    return mathematics.constraint();
  }

  /** Returns F, as relations that all hold in it. The last keep it clear of confined faces. */
  public List<Relation> terminalSet() {
    return mathematics.terminalSet();
  }

  /** Returns the states whose axes the witnesses stay within, in the model's order. */
  public List<Expr> confined() {
    return draft.confinedStates().stream().map(model()::state).toList();
  }

  /** Returns the maps that f, h or F use, in order of first use. */
  public List<OccupancyMap> maps() {
    return Measurements.mapsOf(this);
  }

  /** Returns when a trajectory must be in F. */
  public Reach reach() {
    return mathematics.reach();
  }

  /** Returns T. */
  public double horizon() {
    return mathematics.horizon();
  }

  /** Returns N, the number of steps with a constant input. */
  public int steps() {
    return discretisation.steps();
  }

  /** Returns the RK4 steps within each step, rounded up to a multiple of {@link #checksPerStep}. */
  public int substeps() {
    return discretisation.substeps();
  }

  /** Returns at how many evenly spaced times of each step h counts; 1 means the nodes only. */
  public int checksPerStep() {
    return discretisation.checksPerStep();
  }

  /** Returns gamma, in units of h per unit of time; 0 if the problem has an alpha. */
  public double gamma() {
    return mathematics.gamma();
  }

  /** Returns the chosen alpha, with which the score is {@code min(h, h + alpha(h) t)}. */
  public Optional<UnaryOperator<Expr>> alpha() {
    return mathematics.alpha();
  }

  /** Returns delta, a lower bound of h on an invariant set around F. */
  public OptionalDouble delta() {
    return mathematics.delta();
  }

  /** Returns Tbar, a bound on the time at which the inner minimum falls. */
  public OptionalDouble argminTime() {
    return mathematics.argminTime();
  }

  /** Returns whether values are capped at {@code delta - gamma Tbar}; T stands in for Tbar. */
  public boolean saturate() {
    return mathematics.saturate();
  }

  /** Returns the maps declared to leave the problem unchanged. */
  public List<Symmetry> symmetries() {
    return mathematics.symmetries();
  }

  /** Returns the states that turn with an obstacle, if they were declared. */
  public Optional<Pose> pose() {
    return draft.pose;
  }

  /** Returns the map that takes any state to one of equal H on the grid, if there is one. */
  public Optional<Symmetry> reduction() {
    return draft.reduction;
  }

  /** Returns how the solver treats the minimum over time. */
  public Objective objective() {
    return discretisation.objective();
  }

  /** Returns the exponent of {@link Objective#P_NORM}, unless the solver chooses it. */
  public OptionalDouble p() {
    return discretisation.p();
  }

  /** Returns the offset of {@link Objective#P_NORM}, unless the solver chooses it. */
  public OptionalDouble offset() {
    return discretisation.offset();
  }

  /** Returns the factor on the number of starts that the search tries. */
  public double effort() {
    return options.effort();
  }

  /** Returns how far below its optimum a node may be settled without IPOPT, in units of h. */
  public double tolerance() {
    return options.tolerance();
  }

  /** Returns the linear algebra inside IPOPT. */
  public LinearSolver linearSolver() {
    return options.linearSolver();
  }

  @Override
  public String toString() {
    return "Problem " + name();
  }

  /** Collects a problem's settings. Each call replaces what an earlier one set. */
  public static final class Builder {
    /** Not a valid name, so that it differs from a state called h. */
    private static final Expr ALPHA_ARGUMENT = Node.variable("<h>");

    final ProblemDraft draft;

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
      draft.constraint = Node.of(constraint);
      return this;
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(Relation... relations) {
      return terminalSet(List.of(relations));
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(List<Relation> relations) {
      draft.terminalSet = List.copyOf(relations);
      draft.equilibrium = Map.of();
      return this;
    }

    /** Derives F from an equilibrium, as {@link #equilibrium(Map, Map)} with every weight 1. */
    public Builder equilibrium(Map<String, Double> point) {
      return equilibrium(point, Map.of());
    }

    /**
     * Derives F, and delta unless it is set, when the problem is built. F is the largest level set
     * of a linear-quadratic regulator's cost that sampled simulations show to be invariant. The
     * problem holds the numbers, so call this again after a change through {@link #toBuilder}.
     *
     * @param point the value of every state and input, by name, at which all rates are 0
     * @param weights factors on the regulator's costs, by name; 1 for any that is left out
     */
    public Builder equilibrium(Map<String, Double> point, Map<String, Double> weights) {
      Rules.require(!point.isEmpty(), Equilibrium.KEY, "it is empty; give every state and input");
      draft.equilibrium = Map.copyOf(point);
      draft.weights = Map.copyOf(weights);
      return this;
    }

    /**
     * Keeps witnesses within the axes of these states, whose faces join h. Each face's term reaches
     * delta at an eighth of the axis, or sooner if F lies nearer, and F is cut off there.
     */
    public Builder confined(Expr... states) {
      draft.confined = Arrays.stream(states).map(state -> Node.of(state).toString()).toList();
      return this;
    }

    /** Sets when a trajectory must be in F; {@link Reach#ANY} by default. */
    public Builder reach(Reach reach) {
      draft.reach = Objects.requireNonNull(reach, "reach");
      return this;
    }

    /** Sets T, and the number of steps with a constant input. */
    public Builder horizon(double horizon, int steps) {
      draft.horizon = horizon;
      draft.steps = steps;
      return this;
    }

    /** Sets the RK4 steps within each step; 4 by default. */
    public Builder substeps(int substeps) {
      draft.substeps = substepCount("substeps", substeps);
      return this;
    }

    /** Holds h at this many evenly spaced times of each step; 1, the nodes, by default. */
    public Builder checksPerStep(int checks) {
      draft.checksPerStep = substepCount("checks_per_step", checks);
      return this;
    }

    /** Sets gamma, at least 0, in place of any alpha. */
    public Builder gamma(double gamma) {
      draft.gamma = OptionalDouble.of(gamma + 0.0);
      draft.alpha = Optional.empty();
      return this;
    }

    /** Sets alpha in place of gamma: increasing and 0 at 0, such as {@code h -> h.times(0.5)}. */
    public Builder alpha(UnaryOperator<Expr> alpha) {
      Expr formula = alpha.apply(ALPHA_ARGUMENT);
      Rules.usesOnly("alpha", formula, "argument", List.of(ALPHA_ARGUMENT.toString()));
      draft.alpha = Optional.of(h -> Nodes.substitute(formula, Map.of(ALPHA_ARGUMENT, h)));
      draft.gamma = OptionalDouble.empty();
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
      draft.symmetries = List.of(symmetries);
      return this;
    }

    /** Declares the states that turn with an obstacle. {@link #build} refuses a false pose. */
    public Builder pose(Pose pose) {
      draft.pose = Optional.of(pose);
      return this;
    }

    /**
     * Declares a map that takes any state to one of equal H on the grid, which then needs only one
     * point on an axis that the map fixes. {@link #build} refuses a false map.
     */
    public Builder reduce(Symmetry map) {
      draft.reduction = Optional.of(map);
      return this;
    }

    /** Sets the objective; {@link Objective#EPIGRAPH} by default. */
    public Builder objective(Objective objective) {
      draft.objective = Objects.requireNonNull(objective, "objective");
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

    /** Sets {@link Problem#tolerance}; 0.005 by default. At 0, IPOPT solves every node. */
    public Builder tolerance(double tolerance) {
      draft.tolerance = tolerance + 0.0;
      return this;
    }

    /** Sets the linear algebra; {@link LinearSolver#RICCATI} by default. */
    public Builder linearSolver(LinearSolver linearSolver) {
      draft.linearSolver = Objects.requireNonNull(linearSolver, "linearSolver");
      return this;
    }

    /** Checks the settings and returns the problem. */
    public Problem build() {
      var problem =
          new Problem(
              draft.equilibrium.isEmpty() ? draft : DerivedSet.of(draft).applyTo(draft), null);
      ProblemWriter.checkOperations(problem);
      return problem;
    }

    private static int substepCount(String key, int count) {
      Rules.atLeast(key, count, 1);
      SettingException.at(key, () -> Limit.SUBSTEPS.check(count));
      return count;
    }
  }
}
