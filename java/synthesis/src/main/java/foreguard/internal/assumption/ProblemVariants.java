package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The variants of a problem that the checks solve. Each keeps what it leaves unsaid. */
public final class ProblemVariants {
  /** The value of {@link #minimumTime} for a path of one horizon, negated. */
  public static final double HORIZON_SCORE = 10;

  private static final double LOOSEST_TOLERANCE = 0.005;

  /** How closely a least time is found, in horizons. */
  private static final double TIME_TOLERANCE = 0.002;

  private ProblemVariants() {}

  /** A problem with a loose tolerance does not get a lenient check. */
  public static double tolerance(ProblemDefinition problem) {
    return Math.min(problem.options().tolerance(), LOOSEST_TOLERANCE);
  }

  /** The problem's own barrier, unsaturated and by the epigraph form. */
  public static ProblemDraft barrier(ProblemDefinition problem) {
    ProblemDraft variant = base(problem, problem.model(), 1);
    variant.checksPerStep(problem.checksPerStep());
    variant.scoresAtAllTimes = problem.scoresAtAllTimes();
    variant.reachesAtEnd = problem.reachesAtEnd();
    variant.tolerance = tolerance(problem);
    variant.gamma(problem.gamma());
    problem.alpha().ifPresent(variant::alpha);
    return variant;
  }

  /** The barrier under another gamma, with no bound on Tbar but the horizon. */
  public static ProblemDraft withGamma(ProblemDefinition problem, double gamma) {
    ProblemDraft variant = barrier(problem);
    variant.argminTime = OptionalDouble.empty();
    variant.gamma(gamma);
    return variant;
  }

  /** The value is at least 0 where the system can stay in F. Each slack is divided by its scale. */
  public static ProblemDraft stay(ProblemDefinition problem, double[] scales) {
    ProblemDraft variant = base(problem, problem.model(), 1);
    variant.constraint =
        IntStream.range(0, scales.length)
            .mapToObj(i -> problem.terminalSet().get(i).slack().dividedBy(Node.constant(scales[i])))
            .reduce((a, b) -> Node.apply(Operator.MIN, a, b))
            .orElseThrow();
    return variant;
  }

  /** The value is the highest h that can be kept for a horizon, wherever the system goes. */
  public static ProblemDraft keepClear(ProblemDefinition problem) {
    ProblemDraft variant = base(problem, problem.model(), 1);
    variant.terminalSet = List.of(Inequality.atLeast(problem.constraint(), 0));
    return variant;
  }

  /** The value is the highest h that can be kept for two horizons, while meeting F again. */
  public static ProblemDraft comeBack(ProblemDefinition problem) {
    ModelDefinition model = clocked(problem, false);
    List<Inequality> later = new ArrayList<>(problem.terminalSet());
    later.add(Inequality.atLeast(clock(model).times(problem.steps() / problem.horizon()), 0.5));
    ProblemDraft variant = base(problem, model, 2);
    variant.terminalSet = later;
    variant.reachesAtEnd = false;
    return variant;
  }

  /**
   * The value is the least time to F, in horizons, times -{@link #HORIZON_SCORE}. An added input
   * between 0 and 1 scales the speed of the system and of a clock, and h falls with that clock.
   */
  public static ProblemDraft minimumTime(ProblemDefinition problem, int horizons) {
    ModelDefinition model = clocked(problem, true);
    ProblemDraft variant = base(problem, model, horizons);
    variant.constraint = clock(model).times(-HORIZON_SCORE / problem.horizon());
    variant.tolerance = HORIZON_SCORE * TIME_TOLERANCE;
    return variant;
  }

  /** Returns the inputs with which {@link #minimumTime} over one horizon replays a witness. */
  public static double[] atFullSpeed(Solution witness) {
    return IntStream.range(0, witness.path.length - 1)
        .mapToObj(witness::input)
        .flatMapToDouble(input -> DoubleStream.concat(Arrays.stream(input), DoubleStream.of(1)))
        .toArray();
  }

  /** Returns states for the variants that add a clock, with the clock at 0. */
  public static List<double[]> withClock(List<double[]> states) {
    return states.stream().map(state -> Arrays.copyOf(state, state.length + 1)).toList();
  }

  /** Returns whether the model has room for a clock and its input within the limits. */
  public static boolean allowsClock(ModelDefinition model) {
    return model.states().size() < Limit.STATES.most()
        && model.inputs().size() < Limit.INPUTS.most();
  }

  /** A longer horizon gets up to four times the steps, and keeps the length of the RK4 substeps. */
  private static ProblemDraft base(ProblemDefinition problem, ModelDefinition model, int horizons) {
    int steps = (int) Math.min(Limit.STEPS.most(), problem.steps() * Math.min(horizons, 4L));
    long rk4Steps =
        Math.min(Limit.RK4_STEPS.most(), (long) horizons * problem.steps() * problem.substeps());
    ProblemDraft variant = problem.variant(model, problem.fixedForm());
    variant.fallback = Optional.empty();
    variant.reachesAtEnd = true;
    variant.horizon = horizons * problem.horizon();
    variant.steps = steps;
    variant.substeps((int) Math.min(Limit.SUBSTEPS.most(), rk4Steps / steps));
    variant.checksPerStep(1);
    variant.tolerance = LOOSEST_TOLERANCE;
    variant.gamma(0);
    return variant;
  }

  private static ModelDefinition clocked(ProblemDefinition problem, boolean scaled) {
    ModelDefinition model = problem.model();
    var clock = new Domain.Range(unusedName(problem, "clock"), 0, 0, false);
    var timeScale = new Domain.Range(unusedName(problem, "speed"), 0, 1, false);
    Node speed = scaled ? Node.variable(timeScale.name()) : Node.constant(1);
    return model.extended(
        model.stateBox().plus(List.of(clock)),
        model.inputBox().plus(scaled ? List.of(timeScale) : List.of()),
        Stream.concat(model.rates().stream().map(rate -> rate.times(speed)), Stream.of(speed))
            .toList());
  }

  private static Node clock(ModelDefinition clocked) {
    return clocked.states().get(clocked.states().size() - 1);
  }

  private static String unusedName(ProblemDefinition problem, String stem) {
    List<String> taken = new ArrayList<>(problem.constants().keySet());
    taken.addAll(problem.model().names());
    String name = stem;
    for (int i = 0; taken.contains(name); i++) {
      name = stem + i;
    }
    return name;
  }
}
