package foreguard.internal.check;

import foreguard.Expr;
import foreguard.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A problem's f, h and score in plain Java, independent of the solver. For one thread. */
public final class Motion {
  private static final double[] STAGE_TIMES = {0, 0.5, 0.5, 1};
  private static final double[] STAGE_WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  private final Formula rates;
  private final Formula constraint;
  private final Optional<Formula> alpha;
  private final double gamma;

  /** Compiles the formulas. */
  public Motion(Problem problem) {
    List<Expr> states = problem.model().states();
    rates =
        new Formula(
            Stream.concat(states.stream(), problem.model().inputs().stream()).toList(),
            problem.model().rates());
    constraint = new Formula(states, List.of(problem.constraint()));
    Expr argument = states.get(0);
    alpha = problem.alpha().map(f -> new Formula(List.of(argument), List.of(f.apply(argument))));
    gamma = problem.gamma();
  }

  /** Returns h. */
  public double constraint(double[] state) {
    return constraint.least(state);
  }

  /** Returns the term whose least value over time is H. */
  public double score(double[] state, double time) {
    double h = constraint(state);
    return h - time * (alpha.isPresent() ? Math.max(0, ascent(h)) : gamma);
  }

  /** Returns the rate at which the theory says that H can be raised from a low level. */
  public double ascent(double level) {
    return alpha.isPresent() ? -alpha.get().least(level) : gamma;
  }

  /** Returns f, in an array that the next call overwrites. */
  public double[] rates(double[] state, double[] input) {
    return rates.values(join(state, input));
  }

  /** Integrates under a constant input by RK4. */
  public double[] advance(double[] state, double[] input, double duration, int substeps) {
    double step = duration / substeps;
    double[] arguments = join(state, input);
    double[] x = state.clone();
    for (int n = 0; n < substeps; n++) {
      double[] from = x.clone();
      double[] slope = new double[x.length];
      for (int stage = 0; stage < STAGE_TIMES.length; stage++) {
        for (int i = 0; i < x.length; i++) {
          arguments[i] = from[i] + STAGE_TIMES[stage] * step * slope[i];
        }
        slope = rates.values(arguments);
        for (int i = 0; i < x.length; i++) {
          x[i] += STAGE_WEIGHTS[stage] * step * slope[i];
        }
      }
    }
    return x;
  }

  private static double[] join(double[] state, double[] input) {
    double[] both = Arrays.copyOf(state, state.length + input.length);
    System.arraycopy(input, 0, both, state.length, input.length);
    return both;
  }
}
