package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.PointText;
import foreguard.internal.domain.Tolerance;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.algebra.LeastSquares;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The velocities f(x, U) that a system can have. A turned system may need another input for the
 * same motion, as with a thrust that is given in the world's axes, so motions are compared as sets
 * over U.
 */
final class VelocitySet {
  private static final int STARTS = 24;
  private static final int SCALE_SAMPLES = 33;

  /** Rates that differ by this share of their usual size are the same. */
  private static final double ROUNDING = 1e-6;

  final Domain states;
  private final Domain inputs;
  private final TapeFunction dynamics;
  private final TapeFunction slacks;
  private final Tolerance slackSizes;
  private final SplittableRandom random = new SplittableRandom(3);

  VelocitySet(ModelDefinition model) {
    states = model.stateBox();
    inputs = model.inputBox();
    dynamics = Tapes.function(model.variables(), model.rates());
    slacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    slackSizes =
        new Tolerance(
            Stream.generate(() -> slacks.apply(inputs.sample(random)))
                .limit(SCALE_SAMPLES)
                .toList());
  }

  double[] rates(double[] state, double[] input) {
    return dynamics.apply(state, input);
  }

  /** Returns a seeded input of U, often on its edge; none if the search for one fails. */
  private Optional<double[]> drawInput() {
    return search(input -> new double[0], inputs.nearest(inputs.scaled(1.5).sample(random)));
  }

  /** Returns an input of U near the one that follows the state in a point, or else a seeded one. */
  Optional<double[]> inputAt(double[] point) {
    int first = states.ranges().size();
    return point.length == first
        ? drawInput()
        : search(input -> new double[0], Arrays.copyOfRange(point, first, point.length));
  }

  /** Returns a point without the input that may follow its state. */
  double[] stateAt(double[] point) {
    return Arrays.copyOf(point, states.ranges().size());
  }

  /** Returns a box of states with the inputs' bounds after them. */
  Domain withInputs(Domain box) {
    return box.plus(inputs.ranges());
  }

  /** Returns, for each rate, a size against which its errors are judged. */
  static double[] sizes(List<double[]> rates) {
    var usual = new Tolerance(rates);
    double[] sizes = IntStream.range(0, rates.get(0).length).mapToDouble(usual::scale).toArray();
    double least = ROUNDING * Arrays.stream(sizes).filter(size -> size > 0).max().orElse(1);
    return Arrays.stream(sizes).map(size -> size + least).toArray();
  }

  /** Returns whether some input of U gives the wanted rates. Undefined ones ask for nothing. */
  boolean canMatch(UnaryOperator<double[]> rates, double[] wanted, double[] sizes, double[] hint) {
    UnaryOperator<double[]> errors =
        input -> {
          double[] error = rates.apply(input);
          Arrays.setAll(error, i -> (error[i] - wanted[i]) / (sizes[i] + Math.abs(wanted[i])));
          return error;
        };
    return !Arrays.stream(wanted).allMatch(Double::isFinite) || search(errors, hint).isPresent();
  }

  String describeState(double[] state) {
    return PointText.describe(states.names(), state);
  }

  String describeInput(double[] input) {
    return PointText.describe(inputs.names(), input);
  }

  private Optional<double[]> search(UnaryOperator<double[]> errors, double[] hint) {
    double[] scales = inputs.ranges().stream().mapToDouble(Domain.Range::scale).toArray();
    var fit = new LeastSquares(input -> withViolations(errors.apply(input), input), scales);
    Optional<double[]> found = fit.root(hint, ROUNDING);
    for (int start = 0; start < STARTS && found.isEmpty(); start++) {
      found = fit.root(inputs.sample(random), ROUNDING);
    }
    return found;
  }

  private double[] withViolations(double[] errors, double[] input) {
    double[] slack = slacks.apply(input);
    double[] inside = inputs.nearest(input);
    double[] all = Arrays.copyOf(errors, errors.length + slack.length + input.length);
    for (int i = 0; i < slack.length; i++) {
      double size = slackSizes.scale(i);
      all[errors.length + i] = Math.min(0, slack[i]) / (size > 0 ? size : 1);
    }
    for (int i = 0; i < input.length; i++) {
      all[errors.length + slack.length + i] = (input[i] - inside[i]) / inputs.range(i).scale();
    }
    return all;
  }
}
