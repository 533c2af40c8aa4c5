package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.DeclaredEffects;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/**
 * The feedback that holds a plant to a path, from Riccati's recursion along it. Each input is
 * weighted by its <em>room</em>, how far it can move either way from the path's own input. So one
 * that is at its bound gets no feedback.
 */
final class TrackingGains {
  /**
   * An error is worth an input's whole room at this share of the state's range, or of its usual
   * motion in a horizon; but never at less than so many times its noise.
   */
  private static final double TOLERATED = 0.1;

  private static final double NOISES = 15;

  /** The recursion starts this share of the horizon after the end, as if the last knot went on. */
  private static final double BEYOND = 0.4;

  private static final int MOST_BEYOND = 20;
  private static final int MOST_HALVINGS = 6;

  /** By knot, input and state. */
  final double[][][] gains;

  private final double[] rooms;

  /** The states that f does not depend on, unless a disturbance may carry them off. */
  private final boolean[] staysPut;

  private final InputSet inputSet;
  private final double horizon;
  private final double[] tolerated;
  private final double[] noise;
  private final double[] weights;
  private final double[] probe;

  /** P, P A, P B, B' P A, and R + B' P B. */
  private final double[][] toGo;

  private final double[][] ahead;
  private final double[][] pushed;
  private final double[][] mixed;
  private final double[][] effort;

  /** A' and B'. */
  private final double[][] turnedTransition;

  private final double[][] turnedControl;
  private final EndFeedback known;

  TrackingGains(Predictor predictor, boolean[] isFree, int capacity) {
    boolean isDisturbed = predictor.effects().filter(DeclaredEffects::isDisturbed).isPresent();
    staysPut = isDisturbed ? new boolean[isFree.length] : isFree;
    inputSet = predictor.inputSet();
    horizon = predictor.timing().horizon();
    probe = predictor.newInput();
    tolerated = predictor.model().scales();
    weights = predictor.newState();
    noise = predictor.mismatch().noise;
    var samples =
        new Samples(new StateRoles(predictor.model().states()), inputSet, predictor.uncorrected());
    for (int i = 0; i < weights.length; i++) {
      // The range of a position may be that of a whole map, which says nothing of the machine.
      double reach =
          samples.speed(i) > 0 ? TOLERATED * samples.speed(i) * horizon : Double.POSITIVE_INFINITY;
      tolerated[i] = Math.min(TOLERATED * tolerated[i], reach);
    }
    int states = weights.length;
    rooms = new double[probe.length];
    gains = new double[capacity][probe.length][states];
    toGo = new double[states][states];
    ahead = new double[states][states];
    pushed = new double[states][probe.length];
    mixed = new double[probe.length][states];
    effort = new double[probe.length][probe.length];
    turnedTransition = new double[states][states];
    turnedControl = new double[probe.length][states];
    known = new EndFeedback(predictor.model().scales(), probe.length);
  }

  /** Finds the gains of a tube's knots, up to one that stands for all the rest. */
  void design(Tube tube, KnotModel[] models, int last) {
    for (int i = 0; i < weights.length; i++) {
      double error = Math.max(tolerated[i], NOISES * noise[i]);
      // Steering back to the path would keep a machine from the rest that shelters it.
      weights[i] = tube.seeksShelter && staysPut[i] ? 0 : 1 / (error * error);
      Arrays.fill(toGo[i], 0);
      toGo[i][i] = weights[i] * BEYOND * horizon;
    }
    for (int k = last; k >= tube.firstFed; k--) {
      for (int j = 0; j < rooms.length; j++) {
        rooms[j] = room(tube.inputs[k], j);
      }
      Matrices.transpose(models[k].transition, turnedTransition);
      Matrices.transpose(models[k].control, turnedControl);
      double duration = tube.duration(k);
      if (k < last) {
        stepBack(models[k], rooms, duration, gains[k]);
      } else if (!known.recall(models[k], rooms, weights, duration, toGo, gains[k])) {
        for (int n = Math.min(MOST_BEYOND, PlanTiming.count(BEYOND * horizon, duration));
            n > 0;
            n--) {
          stepBack(models[k], rooms, duration, gains[k]);
        }
        known.keep(toGo, gains[k]);
      }
    }
    for (int k = 0; k < Math.min(last + 1, tube.firstFed); k++) {
      for (double[] row : gains[k]) {
        Arrays.fill(row, 0);
      }
    }
  }

  /** Forgets the earlier tubes. */
  void forget() {
    known.forget();
  }

  /**
   * Returns an input's room. With rows in U, all moves together stay within the hull of single
   * ones.
   */
  double room(double[] input, int j) {
    InputSpace space = inputSet.space();
    double room = Math.max(0, Math.min(input[j] - space.min(j), space.max(j) - input[j]));
    for (int k = 1; inputSet.count() > 0 && room > 0 && !fits(input, j, room * input.length); k++) {
      room = k < MOST_HALVINGS ? room / 2 : 0;
    }
    return room;
  }

  private boolean fits(double[] input, int j, double move) {
    copy(input, probe);
    probe[j] = input[j] + move;
    boolean fits = inputSet.contains(probe);
    probe[j] = input[j] - move;
    return fits && inputSet.contains(probe);
  }

  /** Inputs count in rooms, which makes R the knot's duration. */
  private void stepBack(KnotModel model, double[] room, double duration, double[][] gains) {
    Matrices.multiply(toGo, model.transition, ahead);
    Matrices.multiply(toGo, model.control, pushed);
    Matrices.multiply(turnedControl, ahead, mixed);
    Matrices.multiply(turnedControl, pushed, effort);
    for (int j = 0; j < room.length; j++) {
      for (int l = 0; l < room.length; l++) {
        effort[j][l] = room[j] * effort[j][l] * room[l] + (j == l ? duration : 0);
      }
      for (int i = 0; i < weights.length; i++) {
        gains[j][i] = -room[j] * mixed[j][i];
      }
    }
    Matrices.solveInPlace(effort, gains);
    Matrices.multiply(turnedTransition, ahead, toGo);
    for (int j = 0; j < room.length; j++) {
      for (int i = 0; i < weights.length; i++) {
        gains[j][i] *= room[j];
      }
      for (int i = 0; i < weights.length; i++) {
        if (mixed[j][i] != 0) {
          Vectors.addMultiple(toGo[i], mixed[j][i], gains[j]);
        }
      }
    }
    for (int i = 0; i < weights.length; i++) {
      toGo[i][i] += duration * weights[i];
      // Rounding makes it lopsided, which the recursion would amplify.
      for (int l = 0; l < i; l++) {
        toGo[i][l] = toGo[l][i];
      }
    }
  }
}
