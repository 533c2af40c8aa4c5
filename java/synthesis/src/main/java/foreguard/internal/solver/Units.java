package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.SolverOptions;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The units in which the solver works, so that newtons beside radians do it no harm.
 *
 * <p>A state spans about 8 units, an input 2 and the score 10. Every unit is a power of two, so
 * converting loses nothing. Inputs with min = max are constants, and the solver never sees them.
 */
final class Units {
  /** The corrector cannot certify less than this, in the solver's units, so IPOPT takes over. */
  private static final double FINEST_TOLERANCE = 2e-5;

  /** The tolerance of the search that prepares the starts when IPOPT solves every node. */
  private static final double START_TOLERANCE = 0.002;

  /** Where h is small, the tolerance shrinks with it. */
  private static final double LEAST_TOLERANCE_UNIT = 0.25;

  final double[] state;

  /** The positions of the inputs that can vary. */
  final int[] free;

  /** One unit for each free input. */
  final double[] input;

  final double score;
  private final ModelDefinition model;
  final int steps;

  Units(ProblemDefinition problem, ScalingSamples samples) {
    model = problem.model();
    steps = problem.steps();
    state =
        IntStream.range(0, model.states().size()).mapToDouble(i -> ofState(i, samples)).toArray();
    free =
        IntStream.range(0, model.inputs().size())
            .filter(j -> model.inputMin(j) < model.inputMax(j))
            .toArray();
    input =
        IntStream.of(free)
            .mapToDouble(j -> powerOfTwo(model.inputMax(j) / 2 - model.inputMin(j) / 2))
            .toArray();
    score = powerOfTwo(ScalingSamples.spread(samples.scores(0)) / 10);
  }

  private double ofState(int i, ScalingSamples samples) {
    double travel = ScalingSamples.spread(samples.states.stream().mapToDouble(x -> x[i]).toArray());
    double width = model.stateBox().range(i).width();
    return powerOfTwo((travel > width ? travel : width) / 8);
  }

  /** Returns the power of two nearest to a size, or 1 if the size says nothing. */
  static double powerOfTwo(double size) {
    boolean usable = size > 1e-100 && size < 1e100;
    return usable ? Math.scalb(1.0, Math.getExponent(size * Math.sqrt(2))) : 1;
  }

  /** Writes the options in these units, and returns their native struct. */
  CallOptions convert(SolverOptions options, CallOptions call) {
    boolean exact = options.tolerance() == 0;
    double tolerance =
        (exact ? START_TOLERANCE : options.tolerance()) / Math.max(score, LEAST_TOLERANCE_UNIT);
    return call.tolerance(Math.max(tolerance, FINEST_TOLERANCE))
        .solveAll(exact || tolerance < FINEST_TOLERANCE)
        .effort(options.effort())
        .useMumps(options.usesMumps());
  }

  double[] lowerBounds() {
    return IntStream.range(0, free.length)
        .mapToDouble(j -> model.inputMin(free[j]) / input[j])
        .toArray();
  }

  double[] upperBounds() {
    return IntStream.range(0, free.length)
        .mapToDouble(j -> model.inputMax(free[j]) / input[j])
        .toArray();
  }

  /** Returns how many states the array holds. */
  int count(double[] states) {
    if (states.length % state.length != 0) {
      throw new IllegalArgumentException(
          states.length + " numbers are no whole states of " + state.length + " each.");
    }
    return states.length / state.length;
  }

  double[] toSolverStates(double[] states) {
    double[] scaled = new double[states.length];
    Arrays.setAll(scaled, at -> states[at] / state[at % state.length]);
    return scaled;
  }

  double[] newSolverPlans(int count) {
    return new double[Math.multiplyExact(count, steps * free.length)];
  }

  double[] toSolverPlans(double[] plans, int count) {
    int width = model.inputs().size();
    if (plans.length != (long) count * steps * width) {
      throw new IllegalArgumentException(
          "%s states need %s inputs, not %s."
              .formatted(count, (long) count * steps * width, plans.length));
    }
    double[] scaled = newSolverPlans(count);
    for (int j = 0; j < free.length; j++) {
      double factor = 1 / input[j];
      for (int row = 0; row < count * steps; row++) {
        scaled[row * free.length + j] = plans[row * width + free[j]] * factor;
      }
    }
    return scaled;
  }

  double[] toUserPlans(double[] scaled, int count) {
    int width = model.inputs().size();
    double[] plans = new double[Math.multiplyExact(count, steps * width)];
    for (int position = 0, j = 0; position < width; position++) {
      boolean varies = j < free.length && free[j] == position;
      double fixed = model.inputMin(position);
      for (int row = 0; row < count * steps; row++) {
        plans[row * width + position] = varies ? scaled[row * free.length + j] * input[j] : fixed;
      }
      j += varies ? 1 : 0;
    }
    return plans;
  }

  /** Returns the rows of a path, whose states stand one after another. */
  double[][] toUserPath(double[] scaled) {
    double[][] path = new double[count(scaled)][state.length];
    for (int at = 0; at < scaled.length; at++) {
      path[at / state.length][at % state.length] = scaled[at] * state[at % state.length];
    }
    return path;
  }

  /** Converts in place, and returns the array. */
  double[] toUserValues(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= score;
    }
    return values;
  }
}
