package foreguard.check;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.Relation;
import foreguard.internal.expr.Limit;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The questions that the checks ask of a system, each put as a barrier problem of its own. */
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
            .constraint(problem.constraint())
            .checksPerStep(problem.checksPerStep())
            .reach(problem.reach())
            .tolerance(tolerance(problem))
            .gamma(problem.gamma());
    problem.alpha().ifPresent(builder::alpha);
    return builder;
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
    return base(problem, problem.model(), 1)
        .constraint(problem.constraint())
        .terminalSet(problem.constraint().atLeast(0));
  }

  /** The value is the highest h that can be kept for two horizons, while meeting F again. */
  static Problem.Builder comeBack(Problem problem) {
    Model model = clocked(problem.model(), false);
    List<Relation> later = new ArrayList<>(problem.terminalSet());
    later.add(clock(model).times(problem.steps() / problem.horizon()).atLeast(0.5));
    return base(problem, model, 2)
        .constraint(problem.constraint())
        .terminalSet(later)
        .reach(Reach.ANY);
  }

  /**
   * The value is the least time to F, in horizons, times -{@link #HORIZON_SCORE}. An added input
   * between 0 and 1 sets the pace of the system and of a clock, and h falls with that clock.
   */
  static Problem.Builder minimumTime(Problem problem, int horizons) {
    Model model = clocked(problem.model(), true);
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
    return Problem.of(model)
        .terminalSet(problem.terminalSet())
        .reach(Reach.END)
        .horizon(horizons * problem.horizon(), steps)
        .substeps((int) Math.min(Limit.SUBSTEPS.most(), rk4Steps / steps))
        .linearSolver(problem.linearSolver())
        .gamma(0);
  }

  private static Model clocked(Model model, boolean paced) {
    Model.Builder builder = Model.builder();
    for (int i = 0; i < model.states().size(); i++) {
      builder.state(model.grid().names().get(i), model.grid().axis(i));
    }
    for (int i = 0; i < model.inputs().size(); i++) {
      builder.input(model.inputNames().get(i), model.inputMin(i), model.inputMax(i));
    }
    model.inputConstraints().forEach(builder::inputConstraint);
    Expr pace = paced ? builder.input(unusedName(model, "pace"), 0, 1) : Expr.of(1);
    for (int i = 0; i < model.states().size(); i++) {
      builder.rate(model.states().get(i), model.rates().get(i).times(pace));
    }
    return builder.rate(builder.state(unusedName(model, "clock"), Axis.of(0, 0, 1)), pace).build();
  }

  private static Expr clock(Model clocked) {
    return clocked.states().get(clocked.states().size() - 1);
  }

  private static String unusedName(Model model, String stem) {
    String name = stem;
    for (int i = 0; model.grid().names().contains(name) || model.inputNames().contains(name); i++) {
      name = stem + i;
    }
    return name;
  }
}
