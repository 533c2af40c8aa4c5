package foreguard.internal.problem;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.measured.DistanceMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem's settings as they were written, with their defaults. A copy has them all, without
 * naming any.
 */
public final class ProblemDraft implements Cloneable {
  /** Not a valid name, so that it differs from a state called h. */
  private static final Node ALPHA_ARGUMENT = Node.variable("<h>");

  public ModelDefinition model;
  public String name = "problem";
  public Map<String, Double> constants = new LinkedHashMap<>();
  public @Nullable Node constraint;
  public List<Inequality> terminalSet = List.of();
  public Map<String, Double> equilibrium = Map.of();
  public Map<String, Double> weights = Map.of();
  public List<String> confined = List.of();
  public boolean reachesAtEnd;
  public double horizon;
  public OptionalDouble gamma = OptionalDouble.empty();
  public Optional<UnaryOperator<Node>> alpha = Optional.empty();
  public OptionalDouble delta = OptionalDouble.empty();
  public OptionalDouble argminTime = OptionalDouble.empty();
  public boolean saturate;
  public List<VariableMap> symmetries = List.of();
  public Optional<PoseStates> pose = Optional.empty();
  public Optional<VariableMap> reduction = Optional.empty();

  /** Each input as a formula in the states. Without it, a fallback is derived. */
  public Optional<VariableMap> fallback = Optional.empty();

  /** The gaps that a file spelled with shapes. They only serve pictures. */
  public List<Gap> gaps = List.of();

  public int steps;
  int substeps = 4;
  int checksPerStep = 1;

  /** Whether h also counts between the checks, as it does until their number is given. */
  public boolean scoresAtAllTimes = true;

  public boolean usesPNorm;
  public OptionalDouble p = OptionalDouble.empty();
  public OptionalDouble offset = OptionalDouble.empty();
  public double tolerance = 0.005;
  public double effort = 1;
  public boolean usesMumps;

  /** All the maps that a file names, for its text. */
  public List<DistanceMap> mapsOfFile = List.of();

  /** The keys that were given, of those for which no value means that they were not. */
  private Set<String> stated = Set.of();

  public ProblemDraft(ModelDefinition model) {
    this.model = model;
    // A robot's limits are constraint enough.
    constraint = model.robot().flatMap(robot -> robot.limits().stream().findFirst()).orElse(null);
    UncertaintyBounds bounds = model.uncertainty();
    bounds.constants().names().forEach(key -> constants.put(key, bounds.stated().get(key)));
  }

  public ProblemDraft copy() {
    try {
      var copy = (ProblemDraft) clone();
      copy.constants = new LinkedHashMap<>(constants);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Records that a key was given, so that nothing is derived in its place. */
  public void state(String key) {
    stated = Stream.concat(stated.stream(), Stream.of(key)).collect(Collectors.toSet());
  }

  /** Returns whether {@code horizon}, {@code steps}, {@code reach} or the like was given. */
  public boolean states(String key) {
    return stated.contains(key);
  }

  /** Returns whether gamma or alpha was given. */
  public boolean hasRate() {
    return gamma.isPresent() || alpha.isPresent();
  }

  /** Returns whether F was given, as a set or by an equilibrium. */
  public boolean hasTerminalSet() {
    return states("set") || !terminalSet.isEmpty() || !equilibrium.isEmpty();
  }

  /** Returns whether nothing is left to derive, but perhaps the set round an equilibrium. */
  public boolean isComplete() {
    return hasTerminalSet() && hasRate() && states("horizon") && states("steps");
  }

  /** Returns the confined states' names, once each and in the model's order. */
  public List<String> confinedStates() {
    return model.stateNames().stream().filter(confined::contains).toList();
  }

  /** Sets gamma, in place of any alpha. */
  public void gamma(double value) {
    gamma = OptionalDouble.of(value + 0.0);
    alpha = Optional.empty();
  }

  /** Sets alpha, in place of gamma. The function is called once. */
  public void alpha(UnaryOperator<Node> function) {
    Node formula = function.apply(ALPHA_ARGUMENT);
    Rules.usesOnly("alpha", formula, "argument", List.of(ALPHA_ARGUMENT.name()));
    alpha = Optional.of(h -> Nodes.substitute(formula, Map.of(ALPHA_ARGUMENT, h)));
    gamma = OptionalDouble.empty();
  }

  /** Asks for F to be derived from an equilibrium. */
  public void equilibrium(Map<String, Double> point, Map<String, Double> factors) {
    Rules.require(
        !point.isEmpty(), "terminal.equilibrium", "it is empty; give every state and input");
    equilibrium = Map.copyOf(point);
    weights = Map.copyOf(factors);
  }

  public void checksPerStep(int count) {
    checksPerStep = substepCount("checks_per_step", count);
    scoresAtAllTimes = false;
  }

  public void substeps(int count) {
    substeps = substepCount("substeps", count);
  }

  /** Returns the RK4 steps within each step, rounded up to a multiple of its checks. */
  public int substeps() {
    return (substeps + checksPerStep - 1) / checksPerStep * checksPerStep;
  }

  /** Returns h as it was written, and refuses a draft that has none. */
  public Node constraint() {
    if (constraint == null) {
      throw new SettingException("constraint", "it is missing; give h, with h >= 0 allowed");
    }
    return constraint;
  }

  /** Returns the different gaps to clouds in h and F. */
  public List<CloudGap> cloudGaps() {
    List<Node> roots = new ArrayList<>(Inequality.slacks(terminalSet));
    roots.add(0, constraint());
    return CloudGap.in(roots);
  }

  /** Refuses a user's problem that has clouds, and has given the time's name to a variable. */
  public void requireClockForClouds() {
    Rules.require(
        Parameters.hasClock(model) || cloudGaps().isEmpty(),
        "clouds",
        "a gap to a cloud depends on the time t, and a state, input, parameter or uncertain"
            + " constant has that name; rename it");
  }

  private static int substepCount(String key, int count) {
    Rules.atLeast(key, count, 1);
    Rules.within(key, Limit.SUBSTEPS, count);
    return count;
  }
}
