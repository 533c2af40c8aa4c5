package foreguard.check;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.Relation;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.Problems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
  static double tolerance(Problem problem) {
    return Math.min(problem.tolerance(), LOOSEST_TOLERANCE);
  }

  /** The problem's own barrier, unsaturated and by the epigraph form. */
  static Problem.Builder barrier(Problem problem) {
    Problem.Builder builder =
        base(problem, problem.model(), 1)
            .checksPerStep(problem.checksPerStep())
            .reach(problem.reach())
            .tolerance(tolerance(problem))
            .gamma(problem.gamma());
    problem.alpha().ifPresent(builder::alpha);
    return builder;
  }

  /** The barrier under another gamma, with no bound on Tbar but the horizon. */
  static Problem.Builder withGamma(Problem problem, double gamma) {
    return Problems.access().withoutArgminTime(barrier(problem)).gamma(gamma);
  }

  /** The value is at least 0 where the system can stay in F. Each slack is divided by its scale. */
  static Problem.Builder stay(Problem problem, double[] scales) {
    Expr least = problem.terminalSet().get(0).slack().dividedBy(scales[0]);
    for (int i = 1; i < scales.length; i++) {
      least = Expr.min(least, problem.terminalSet().get(i).slack().dividedBy(scales[i]));
    }
    return base(problem, problem.model(), 1).constraint(least);
  }

  /** The value is the highest h that can be kept for a horizon, wherever the system goes. */
  static Problem.Builder keepClear(Problem problem) {
    return base(problem, problem.model(), 1).terminalSet(problem.constraint().atLeast(0));
  }

  /** The value is the highest h that can be kept for two horizons, while meeting F again. */
  static Problem.Builder comeBack(Problem problem) {
    Model model = clocked(problem, false);
    List<Relation> later = new ArrayList<>(problem.terminalSet());
    later.add(clock(model).times(problem.steps() / problem.horizon()).atLeast(0.5));
    return base(problem, model, 2).terminalSet(later).reach(Reach.ANY);
  }

  /**
   * The value is the least time to F, in horizons, times -{@link #HORIZON_SCORE}. An added input
   * between 0 and 1 sets the pace of the system and of a clock, and h falls with that clock.
   */
  static Problem.Builder minimumTime(Problem problem, int horizons) {
    Model model = clocked(problem, true);
    return base(problem, model, horizons)
        .constraint(clock(model).times(-HORIZON_SCORE / problem.horizon()));
  }

  /** Returns states for the questions that add a clock, with the clock at 0. */
  static List<double[]> withClock(List<double[]> states) {
    return states.stream().map(state -> Arrays.copyOf(state, state.length + 1)).toList();
  }

  /** Returns whether the model has room for a clock and a pace within the limits. */
  static boolean allowsClock(Model model) {
    return model.states().size() < Limit.STATES.most()
        && model.inputs().size() < Limit.INPUTS.most();
  }

  /** A longer horizon gets up to twice the steps, and keeps the length of the RK4 substeps. */
  private static Problem.Builder base(Problem problem, Model model, int horizons) {
    int steps = (int) Math.min(Limit.STEPS.most(), problem.steps() * Math.min(horizons, 2L));
    long rk4Steps =
        Math.min(Limit.RK4_STEPS.most(), (long) horizons * problem.steps() * problem.substeps());
    return Problems.access()
        .variant(problem, model)
        .reach(Reach.END)
        .horizon(horizons * problem.horizon(), steps)
        .substeps((int) Math.min(Limit.SUBSTEPS.most(), rk4Steps / steps))
        .checksPerStep(1)
        .tolerance(LOOSEST_TOLERANCE)
        .gamma(0);
  }

  private static Model clocked(Problem problem, boolean paced) {
    Model model = problem.model();
    var clock = new Domain.Range(unusedName(problem, "clock"), 0, 0, false);
    var lever = new Domain.Range(unusedName(problem, "pace"), 0, 1, false);
    Expr pace = paced ? Node.variable(lever.name()) : Expr.of(1);
    Problems access = Problems.access();
    return access.extended(
        model,
        access.states(model).plus(List.of(clock)),
        access.inputs(model).plus(paced ? List.of(lever) : List.of()),
        Stream.concat(model.rates().stream().map(rate -> rate.times(pace)), Stream.of(pace))
            .toList());
  }

  private static Expr clock(Model clocked) {
    return clocked.states().get(clocked.states().size() - 1);
  }

  private static String unusedName(Problem problem, String stem) {
    List<String> taken = new ArrayList<>(problem.constants().keySet());
    taken.addAll(Problems.access().states(problem.model()).names());
    taken.addAll(problem.model().inputNames());
    taken.addAll(problem.model().parameters().keySet());
    String name = stem;
    for (int i = 0; taken.contains(name); i++) {
      name = stem + i;
    }
    return name;
  }
}
