package foreguard.check;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * The questions that the checks ask, each a variant of the problem that keeps what it leaves
 * unsaid.
 */
final class Questions {
  /** The value of {@link #minimumTime} for a journey of one horizon, negated. */
  static final double HORIZON_SCORE = 10;

  private static final double LOOSEST_TOLERANCE = 0.005;

  private Questions() {}

  /** A problem with a loose tolerance does not get a lenient check. */
  static double tolerance(ProblemDefinition problem) {
    return Math.min(problem.options().tolerance(), LOOSEST_TOLERANCE);
  }

  /** The problem's own barrier, unsaturated and by the epigraph form. */
  static ProblemDraft barrier(ProblemDefinition problem) {
    ProblemDraft question = base(problem, problem.model(), 1);
    question.checksPerStep(problem.checksPerStep());
    question.reachesAtEnd = problem.reachesAtEnd();
    question.tolerance = tolerance(problem);
    question.gamma(problem.gamma());
    problem.alpha().ifPresent(question::alpha);
    return question;
  }

  /** The barrier under another gamma, with no bound on Tbar but the horizon. */
  static ProblemDraft withGamma(ProblemDefinition problem, double gamma) {
    ProblemDraft question = barrier(problem);
    question.argminTime = OptionalDouble.empty();
    question.gamma(gamma);
    return question;
  }

  /** The value is at least 0 where the system can stay in F. Each slack is divided by its scale. */
  static ProblemDraft stay(ProblemDefinition problem, double[] scales) {
    Node least = problem.terminalSet().get(0).slack().dividedBy(Node.constant(scales[0]));
    for (int i = 1; i < scales.length; i++) {
      least =
          Node.apply(
              Operator.MIN,
              least,
              problem.terminalSet().get(i).slack().dividedBy(Node.constant(scales[i])));
    }
    ProblemDraft question = base(problem, problem.model(), 1);
    question.constraint = least;
    return question;
  }

  /** The value is the highest h that can be kept for a horizon, wherever the system goes. */
  static ProblemDraft keepClear(ProblemDefinition problem) {
    ProblemDraft question = base(problem, problem.model(), 1);
    question.terminalSet = List.of(Inequality.atLeast(problem.constraint(), 0));
    return question;
  }

  /** The value is the highest h that can be kept for two horizons, while meeting F again. */
  static ProblemDraft comeBack(ProblemDefinition problem) {
    ModelDefinition model = clocked(problem, false);
    List<Inequality> later = new ArrayList<>(problem.terminalSet());
    later.add(Inequality.atLeast(clock(model).times(problem.steps() / problem.horizon()), 0.5));
    ProblemDraft question = base(problem, model, 2);
    question.terminalSet = later;
    question.reachesAtEnd = false;
    return question;
  }

  /**
   * The value is the least time to F, in horizons, times -{@link #HORIZON_SCORE}. An added input
   * between 0 and 1 sets the pace of the system and of a clock, and h falls with that clock.
   */
  static ProblemDraft minimumTime(ProblemDefinition problem, int horizons) {
    ModelDefinition model = clocked(problem, true);
    ProblemDraft question = base(problem, model, horizons);
    question.constraint = clock(model).times(-HORIZON_SCORE / problem.horizon());
    return question;
  }

  /** Returns states for the questions that add a clock, with the clock at 0. */
  static List<double[]> withClock(List<double[]> states) {
    return states.stream().map(state -> Arrays.copyOf(state, state.length + 1)).toList();
  }

  /** Returns whether the model has room for a clock and a pace within the limits. */
  static boolean allowsClock(ModelDefinition model) {
    return model.states().size() < Limit.STATES.most()
        && model.inputs().size() < Limit.INPUTS.most();
  }

  /** A longer horizon gets up to twice the steps, and keeps the length of the RK4 substeps. */
  private static ProblemDraft base(ProblemDefinition problem, ModelDefinition model, int horizons) {
    int steps = (int) Math.min(Limit.STEPS.most(), problem.steps() * Math.min(horizons, 2L));
    long rk4Steps =
        Math.min(Limit.RK4_STEPS.most(), (long) horizons * problem.steps() * problem.substeps());
    ProblemDraft question = problem.variant(model, problem.fixedForm());
    question.reachesAtEnd = true;
    question.horizon = horizons * problem.horizon();
    question.steps = steps;
    question.substeps((int) Math.min(Limit.SUBSTEPS.most(), rk4Steps / steps));
    question.checksPerStep(1);
    question.tolerance = LOOSEST_TOLERANCE;
    question.gamma(0);
    return question;
  }

  private static ModelDefinition clocked(ProblemDefinition problem, boolean paced) {
    ModelDefinition model = problem.model();
    var clock = new Domain.Range(unusedName(problem, "clock"), 0, 0, false);
    var lever = new Domain.Range(unusedName(problem, "pace"), 0, 1, false);
    Node pace = paced ? Node.variable(lever.name()) : Node.constant(1);
    return model.extended(
        model.stateBox().plus(List.of(clock)),
        model.inputBox().plus(paced ? List.of(lever) : List.of()),
        Stream.concat(model.rates().stream().map(rate -> rate.times(pace)), Stream.of(pace))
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
