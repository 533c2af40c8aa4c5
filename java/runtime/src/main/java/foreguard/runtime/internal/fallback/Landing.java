package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.algebra.Matrices.product;
import static foreguard.runtime.internal.algebra.Matrices.sum;
import static foreguard.runtime.internal.algebra.Matrices.transposed;
import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A short cut to the rest in which a fallback ends. The fallback comes ever closer to that rest,
 * and most of its knots go by before it is steady. A landing gets there exactly, in a few long
 * pieces: it solves the model that is linearised at the rest for the inputs that reach it (deadbeat
 * control), and does so again for what the curvature of f has left. It only advises. For one
 * thread.
 */
public final class Landing {
  private static final int MOST_STRIDE = 12;
  private static final int MOST_PIECES = 4;

  /**
   * As shares of each range, the changes that show f's slope, the fallback's pull, and f's
   * curvature.
   */
  private static final double DIFFERENCE = 1e-5;

  private static final double NUDGE = 1e-2;
  private static final double FAR = 0.125;

  /** Likewise, the error that counts as none, and one that is not worth another try. */
  private static final double LANDED = 1e-11;

  private static final double MISSED = 1e-6;

  private static final double DAMPING = 1e-15;

  /** It takes the fallback at most this many times its own knots to rest but for rounding. */
  private static final int PATIENCE = 4;

  private final FallbackPolicy policy;
  private final Predictor predictor;
  private final StateRoles roles;
  private final InputSpace space;

  /** The states that must come to rest, and their errors as shares of their ranges. */
  private final int[] internal;

  private final double[] error;

  private final double[] rest;
  private final double[] restInput;

  /**
   * By the knots of a piece less 1, the pieces that follow it, and the input: its gain on each
   * error.
   */
  private final List<double[][][]> gains = new ArrayList<>();

  /** What the linear model misses in a knot, over the square of the error. */
  private double curvature;

  /** The round under way: its inputs from the last to the first, and the error at its start. */
  private final double[][] inputs;

  private int stride;

  private int piecesLeft;
  private double lastError;

  /** Prepares the landings. There are none unless the fallback ends in one and the same rest. */
  public Landing(FallbackPolicy policy, Predictor predictor) {
    this.policy = policy;
    this.predictor = predictor;
    roles = policy.fallback().roles();
    space = predictor.inputSet().space();
    internal =
        IntStream.range(0, roles.count())
            .filter(i -> !roles.isPosition(i) && !roles.isHeading(i))
            .toArray();
    error = new double[internal.length];
    rest = predictor.newState();
    restInput = predictor.newInput();
    inputs = new double[MOST_PIECES][restInput.length];
    if (internal.length > 0
        && policy.fallback().rests()
        && policy.fallback().braking().isEmpty()
        && policy.fallback().trim().filter(this::findRest).isPresent()) {
      design();
    }
  }

  /** Returns whether there are any. */
  public boolean exists() {
    return !gains.isEmpty();
  }

  /** Starts one. */
  public void start() {
    piecesLeft = 0;
    lastError = Double.POSITIVE_INFINITY;
  }

  /**
   * Writes the next input, and returns for how many knots to hold it: 0 once the machine has
   * landed. It is the fallback's own for one knot while the inputs do not suffice for a round, and
   * after a round that has failed.
   */
  public int choose(double[] state, double[] input) {
    if (piecesLeft == 0) {
      double size = measure(state);
      boolean hasGained = 2 * size < lastError;
      if (!(size > (hasGained ? LANDED : MISSED))) {
        return 0;
      }
      if (!(hasGained && beginRound(size))) {
        policy.choose(state, input);
        return 1;
      }
    }
    copy(inputs[--piecesLeft], input);
    return stride;
  }

  /** Looks for the shortest round whose inputs are all in U. */
  private boolean beginRound(double size) {
    for (stride = 1; stride <= gains.size(); stride++) {
      double[][][] round = gains.get(stride - 1);
      // The curvature of f must leave less than the error itself.
      boolean fits = curvature * size * stride * round.length <= 1;
      for (int piece = 0; piece < round.length && fits; piece++) {
        fits = steer(round[piece], inputs[piece]);
      }
      if (fits) {
        piecesLeft = round.length;
        lastError = size;
        return true;
      }
    }
    return false;
  }

  /** Finds the errors of a state, and returns the largest. */
  private double measure(double[] state) {
    double size = 0;
    for (int k = 0; k < error.length; k++) {
      error[k] = predictor.model().difference(internal[k], state, rest) / roles.width(internal[k]);
      size = Math.max(size, Math.abs(error[k]));
    }
    return size;
  }

  /** Writes the input that some gains make of the errors, and returns whether it is in U. */
  private boolean steer(double[][] gain, double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] = restInput[j] - space.width(j) * Vectors.dot(gain[j], error);
    }
    return predictor.inputSet().admits(input);
  }

  /** Lets the fallback settle from two states, and returns whether both end alike. */
  private boolean findRest(Trim trim) {
    double[] other = trim.state().clone();
    for (int i : internal) {
      other[i] += NUDGE * roles.width(i);
    }
    copy(trim.state(), rest);
    for (int k = 0; k < PATIENCE * policy.fallback().knots(); k++) {
      for (double[] state : new double[][] {other, rest}) {
        policy.choose(state, restInput);
        advance(state, restInput);
      }
      if (measure(other) < LANDED / 1000) {
        break;
      }
    }
    return measure(other) < LANDED;
  }

  /** Takes the same steps over a knot as a plan does, so that a last small correction is exact. */
  private void advance(double[] state, double[] input) {
    PlanTiming timing = predictor.timing();
    double interval = policy.fallback().span() * timing.period();
    predictor
        .integrator()
        .advance(
            state,
            input,
            interval,
            2 * PlanTiming.count(interval, 2 * timing.boundedStep()),
            state);
  }

  /** A piece of one more knot has A times the transition, and A times the control plus B. */
  private void design() {
    double[][] a = slopes(internal.length, (k, by) -> errorAfter(internal[k], -1, by));
    double[][] b = slopes(restInput.length, (j, by) -> errorAfter(-1, j, by));
    for (int k = 0; k < internal.length; k++) {
      for (double share : new double[] {-FAR, FAR}) {
        double[] reached = errorAfter(internal[k], -1, share);
        for (int i = 0; i < reached.length; i++) {
          curvature = Math.max(curvature, Math.abs(reached[i] - share * a[i][k]) / (FAR * FAR));
        }
      }
    }
    double[][] transition = a;
    double[][] control = b;
    for (int knots = 1; knots <= MOST_STRIDE; knots++) {
      Optional<double[][][]> round = round(transition, control);
      if (round.isEmpty()
          || (knots > 1 && 2 * knots * round.get().length > policy.fallback().knots())) {
        return;
      }
      gains.add(round.get());
      transition = product(a, transition);
      control = sum(product(a, control), 1, b);
    }
  }

  private interface Response {
    double[] to(int column, double change);
  }

  private static double[][] slopes(int columns, Response response) {
    double[][] above = new double[columns][];
    double[][] below = new double[columns][];
    Arrays.setAll(above, k -> response.to(k, DIFFERENCE));
    Arrays.setAll(below, k -> response.to(k, -DIFFERENCE));
    double[][] rise = sum(above, -1, below);
    return transposed(sum(rise, 0.5 / DIFFERENCE - 1, rise));
  }

  /** Returns the errors after a knot from the rest, with one state or one input changed. */
  private double[] errorAfter(int i, int j, double share) {
    double[] state = rest.clone();
    double[] input = restInput.clone();
    if (i >= 0) {
      state[i] += share * roles.width(i);
    } else {
      input[j] += share * space.width(j);
    }
    advance(state, input);
    measure(state);
    return error.clone();
  }

  /**
   * Returns the gains of the fewest pieces that cancel any error, with the least inputs. Of s
   * pieces, the one that k more follow has (A^k B)' W^-1 A^s, for their Gramian W.
   */
  private static Optional<double[][][]> round(double[][] a, double[][] b) {
    List<double[][]> reaches = new ArrayList<>();
    double[][] gramian = new double[a.length][a.length];
    double[][] reach = b;
    double[][] power = a;
    while (reaches.size() < MOST_PIECES) {
      gramian = sum(gramian, 1, product(reach, transposed(reach)));
      double[][] solved = Matrices.solve(gramian, DAMPING, power);
      reaches.add(transposed(reach));
      if (Arrays.stream(sum(power, -1, product(gramian, solved)))
          .allMatch(row -> Vectors.dot(row, row) < MISSED * MISSED)) {
        return Optional.of(
            reaches.stream().map(each -> product(each, solved)).toArray(double[][][]::new));
      }
      reach = product(a, reach);
      power = product(a, power);
    }
    return Optional.empty();
  }
}
