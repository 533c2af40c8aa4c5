package foreguard;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemWriter;
import foreguard.internal.file.SettingException;
import foreguard.internal.file.TextFile;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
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
  private final Builder settings;
  private final @Nullable ProblemFile file;
  private final String text;

  private Problem(Builder settings, @Nullable ProblemFile file) {
    this.settings = new Builder(settings);
    Rules.check(this);
    this.file = file;
    this.text = file != null ? file.text() : ProblemWriter.write(this);
  }

  /** Starts a problem. It needs a constraint, a terminal set, a horizon, and gamma or alpha. */
  public static Builder of(Model model) {
    return new Builder(model);
  }

  /** Reads a problem file, in YAML or JSON. */
  public static Problem load(Path file) {
    return load(file, Map.of());
  }

  /**
   * Reads a problem file with some keys replaced, in the map's order.
   *
   * @param overrides values as a file would give them, by a dotted key such as {@code
   *     states.x.points} or by a constant's name. The value {@code null}, as text, removes a key.
   */
  public static Problem load(Path file, Map<String, String> overrides) {
    return read(file.toString(), TextFile.read(file), overrides);
  }

  /** Reads the text of a problem file. */
  public static Problem parse(String text) {
    return parse(text, Map.of());
  }

  /** Reads the text of a problem file, with overrides as in {@link #load(Path, Map)}. */
  public static Problem parse(String text, Map<String, String> overrides) {
    return read("problem text", text, overrides);
  }

  private static Problem read(String source, String text, Map<String, String> overrides) {
    ProblemFile file = new ProblemFile(source, text, overrides);
    try {
      return file.settings().build(file);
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
    return new Builder(settings);
  }

  /** Returns a self-contained problem file, with any overrides applied, that reads as this one. */
  public String text() {
    return text;
  }

  /** Returns the label. */
  public String name() {
    return settings.name;
  }

  /** Returns the system and the grid. */
  public Model model() {
    return settings.model;
  }

  /** Returns the named numbers, in order. Scenarios may use them. */
  public Map<String, Double> constants() {
    return Collections.unmodifiableMap(settings.constants);
  }

  /** Returns h, which is at least 0 on the allowed states. */
  public Expr constraint() {
    return Objects.requireNonNull(settings.constraint);
  }

  /** Returns F, as relations that all hold in it. */
  public List<Relation> terminalSet() {
    return settings.terminalSet;
  }

  /** Returns when a trajectory must be in F. */
  public Reach reach() {
    return settings.reach;
  }

  /** Returns T. */
  public double horizon() {
    return settings.horizon;
  }

  /** Returns N, the number of steps with a constant input. */
  public int steps() {
    return settings.steps;
  }

  /** Returns the RK4 steps within each step, rounded up to a multiple of {@link #checksPerStep}. */
  public int substeps() {
    int checks = settings.checksPerStep;
    return (settings.substeps + checks - 1) / checks * checks;
  }

  /** Returns at how many evenly spaced times of each step h counts; 1 means the nodes only. */
  public int checksPerStep() {
    return settings.checksPerStep;
  }

  /** Returns gamma, in units of h per unit of time; 0 if the problem has an alpha. */
  public double gamma() {
    return settings.gamma.orElse(0);
  }

  /** Returns the chosen alpha, with which the score is {@code min(h, h + alpha(h) t)}. */
  public Optional<UnaryOperator<Expr>> alpha() {
    return Optional.ofNullable(settings.alpha)
        .map(alpha -> h -> Nodes.substitute(alpha, Map.of(Builder.ALPHA_ARGUMENT, h)));
  }

  /** Returns delta, a lower bound of h on an invariant set around F. */
  public OptionalDouble delta() {
    return settings.delta;
  }

  /** Returns Tbar, a bound on the time at which the inner minimum falls. */
  public OptionalDouble argminTime() {
    return settings.argminTime;
  }

  /** Returns whether values are capped at {@code delta - gamma Tbar}; T stands in for Tbar. */
  public boolean saturate() {
    return settings.saturate;
  }

  /** Returns the maps declared to leave the problem unchanged. */
  public List<Symmetry> symmetries() {
    return settings.symmetries;
  }

  /** Returns how the solver treats the minimum over time. */
  public Objective objective() {
    return settings.objective;
  }

  /** Returns the exponent of {@link Objective#P_NORM}, unless the solver chooses it. */
  public OptionalDouble p() {
    return settings.p;
  }

  /** Returns the offset of {@link Objective#P_NORM}, unless the solver chooses it. */
  public OptionalDouble offset() {
    return settings.offset;
  }

  /** Returns the factor on the number of starts that the search tries. */
  public double effort() {
    return settings.effort;
  }

  /** Returns how far below its optimum a node may be settled without IPOPT, in units of h. */
  public double tolerance() {
    return settings.tolerance;
  }

  /** Returns the linear algebra inside IPOPT. */
  public LinearSolver linearSolver() {
    return settings.linearSolver;
  }

  @Override
  public String toString() {
    return "Problem " + name();
  }

  /** Collects a problem's settings. Each call replaces what an earlier one set. */
  public static final class Builder {
    /** Not a valid name, so that it differs from a state called h. */
    private static final Expr ALPHA_ARGUMENT = Node.variable("<h>");

    private final Model model;
    private final Map<String, Double> constants = new LinkedHashMap<>();
    private String name = "problem";
    private Reach reach = Reach.ANY;
    private double horizon;
    private int steps;
    private int substeps = 4;
    private int checksPerStep = 1;
    private OptionalDouble gamma = OptionalDouble.empty();
    private @Nullable Expr alpha;
    private OptionalDouble delta = OptionalDouble.empty();
    private OptionalDouble argminTime = OptionalDouble.empty();
    private boolean saturate;
    private List<Relation> terminalSet = List.of();
    private List<Symmetry> symmetries = List.of();
    private Objective objective = Objective.EPIGRAPH;
    private OptionalDouble p = OptionalDouble.empty();
    private OptionalDouble offset = OptionalDouble.empty();
    private double effort = 1;
    private double tolerance = 0.005;
    private LinearSolver linearSolver = LinearSolver.RICCATI;
    private @Nullable Expr constraint;

    private Builder(Model model) {
      this.model = Objects.requireNonNull(model, "model");
    }

    private Builder(Builder other) {
      this(other.model);
      constants.putAll(other.constants);
      name = other.name;
      reach = other.reach;
      horizon = other.horizon;
      steps = other.steps;
      substeps = other.substeps;
      checksPerStep = other.checksPerStep;
      gamma = other.gamma;
      alpha = other.alpha;
      delta = other.delta;
      argminTime = other.argminTime;
      saturate = other.saturate;
      terminalSet = other.terminalSet;
      symmetries = other.symmetries;
      objective = other.objective;
      p = other.p;
      offset = other.offset;
      effort = other.effort;
      tolerance = other.tolerance;
      linearSolver = other.linearSolver;
      constraint = other.constraint;
    }

    /** Sets the label. */
    public Builder name(String name) {
      this.name = Objects.requireNonNull(name, "name");
      return this;
    }

    /** Records a named number for scenarios. It changes no expression of the problem. */
    public Builder constant(String name, double value) {
      constants.put(name, value + 0.0);
      return this;
    }

    /** Sets h, in the states. Combine several with {@link Expr#min}. */
    public Builder constraint(Expr constraint) {
      this.constraint = Node.of(constraint);
      return this;
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(Relation... relations) {
      return terminalSet(List.of(relations));
    }

    /** Sets F, as relations in the states that all hold in it. */
    public Builder terminalSet(List<Relation> relations) {
      terminalSet = List.copyOf(relations);
      return this;
    }

    /** Sets when a trajectory must be in F; {@link Reach#ANY} by default. */
    public Builder reach(Reach reach) {
      this.reach = Objects.requireNonNull(reach, "reach");
      return this;
    }

    /** Sets T, and the number of steps with a constant input. */
    public Builder horizon(double horizon, int steps) {
      this.horizon = horizon;
      this.steps = steps;
      return this;
    }

    /** Sets the RK4 steps within each step; 4 by default. */
    public Builder substeps(int substeps) {
      this.substeps = substepCount("substeps", substeps);
      return this;
    }

    /** Holds h at this many evenly spaced times of each step; 1, the nodes, by default. */
    public Builder checksPerStep(int checks) {
      checksPerStep = substepCount("checks_per_step", checks);
      return this;
    }

    /** Sets gamma, at least 0, in place of any alpha. */
    public Builder gamma(double gamma) {
      this.gamma = OptionalDouble.of(gamma + 0.0);
      alpha = null;
      return this;
    }

    /** Sets alpha in place of gamma: increasing and 0 at 0, such as {@code h -> h.times(0.5)}. */
    public Builder alpha(UnaryOperator<Expr> alpha) {
      Expr formula = alpha.apply(ALPHA_ARGUMENT);
      Rules.usesOnly("alpha", formula, "argument", List.of(ALPHA_ARGUMENT.toString()));
      this.alpha = formula;
      gamma = OptionalDouble.empty();
      return this;
    }

    /** Sets delta, above 0, for saturation and the checks. */
    public Builder delta(double delta) {
      this.delta = OptionalDouble.of(delta);
      return this;
    }

    /** Sets Tbar, which takes the place of T in saturation and in the bound on gamma. */
    public Builder argminTime(double time) {
      argminTime = OptionalDouble.of(time + 0.0);
      return this;
    }

    /** Caps the values, which saves the solves inside F. It needs delta. */
    public Builder saturate(boolean saturate) {
      this.saturate = saturate;
      return this;
    }

    /** Declares maps that leave the problem unchanged. Their compositions follow. */
    public Builder symmetries(Symmetry... symmetries) {
      this.symmetries = List.of(symmetries);
      return this;
    }

    /** Sets the objective; {@link Objective#EPIGRAPH} by default. */
    public Builder objective(Objective objective) {
      this.objective = Objects.requireNonNull(objective, "objective");
      return this;
    }

    /** Sets the exponent of {@link Objective#P_NORM}, at least 1. */
    public Builder p(double p) {
      this.p = OptionalDouble.of(p);
      return this;
    }

    /** Sets the offset of {@link Objective#P_NORM}, which must keep every score positive. */
    public Builder offset(double offset) {
      this.offset = OptionalDouble.of(offset + 0.0);
      return this;
    }

    /** Scales the number of starts, trading time for a better search; 1 by default. */
    public Builder effort(double effort) {
      this.effort = effort;
      return this;
    }

    /** Sets {@link Problem#tolerance}; 0.005 by default. At 0, IPOPT solves every node. */
    public Builder tolerance(double tolerance) {
      this.tolerance = tolerance + 0.0;
      return this;
    }

    /** Sets the linear algebra; {@link LinearSolver#RICCATI} by default. */
    public Builder linearSolver(LinearSolver linearSolver) {
      this.linearSolver = Objects.requireNonNull(linearSolver, "linearSolver");
      return this;
    }

    /** Checks the settings and returns the problem. */
    public Problem build() {
      return build(null);
    }

    private Problem build(@Nullable ProblemFile file) {
      Rules.require(constraint != null, "constraint", "it is missing; give h, with h >= 0 allowed");
      Rules.require(
          gamma.isPresent() || alpha != null, "gamma", "it is missing; give gamma or alpha");
      return new Problem(this, file);
    }

    private static int substepCount(String key, int count) {
      Rules.atLeast(key, count, 1);
      SettingException.at(key, () -> Limit.SUBSTEPS.check(count));
      return count;
    }
  }
}
