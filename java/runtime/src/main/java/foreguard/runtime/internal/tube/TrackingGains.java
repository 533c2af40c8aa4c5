package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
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
  /** An error of this share of a state's range is worth an input's whole room. */
  static double TOLERATED = Double.parseDouble(System.getProperty("q", "0.1"));

  static double POS = Double.parseDouble(System.getProperty("qp", "0.1"));

  /** The recursion starts this share of the horizon after the end, as if the last knot went on. */
  private static final double BEYOND = 0.4;

  private static final int MOST_BEYOND = 20;
  private static final int MOST_HALVINGS = 6;

  /** By knot and input. */
  final double[][] rooms;

  private final InputSet inputSet;
  private final double horizon;
  private final double[] weights;
  private final double[] probe;

  /** P, P A, P B, B' P A, and R + B' P B. */
  private final double[][] toGo;

  private final double[][] ahead;
  private final double[][] pushed;
  private final double[][] mixed;
  private final double[][] effort;

  TrackingGains(Predictor predictor, int capacity) {
    inputSet = predictor.inputSet();
    horizon = predictor.timing().horizon();
    probe = predictor.newInput();
    weights = predictor.model().scales();
    var samples =
        new Samples(new StateRoles(predictor.model().states()), inputSet, predictor.uncorrected());
    // The range of a position may be that of a whole map, which says nothing of the machine.
    Arrays.setAll(
        weights,
        i ->
            Math.pow(
                samples.speed(i) > 0
                    ? Math.min(TOLERATED * weights[i], POS * samples.speed(i) * horizon)
                    : TOLERATED * weights[i],
                -2));
    int states = weights.length;
    rooms = new double[capacity][probe.length];
    toGo = new double[states][states];
    ahead = new double[states][states];
    pushed = new double[states][probe.length];
    mixed = new double[probe.length][states];
    effort = new double[probe.length][probe.length];
  }

  /** Writes a tube's gains. */
  void design(Tube tube, KnotModel[] models) {
    for (int i = 0; i < weights.length; i++) {
      Arrays.fill(toGo[i], 0);
      toGo[i][i] = weights[i] * BEYOND * horizon;
    }
    for (int k = tube.size - 1; k >= 0; k--) {
      Arrays.fill(rooms[k], 0);
      if (k < tube.firstFed) {
        for (double[] row : tube.gains[k]) {
          Arrays.fill(row, 0);
        }
        continue;
      }
      measureRooms(tube.inputs[k], rooms[k]);
      int repeats =
          k < tube.size - 1
              ? 1
              : Math.min(MOST_BEYOND, PlanTiming.count(BEYOND * horizon, tube.duration(k)));
      for (int n = 0; n < repeats; n++) {
        stepBack(models[k], rooms[k], tube.duration(k), tube.gains[k]);
      }
    }
  }

  /** With rows in U, the moves of all inputs together stay within the hull of single moves. */
  private void measureRooms(double[] input, double[] room) {
    InputSpace space = inputSet.space();
    for (int j = 0; j < input.length; j++) {
      room[j] = Math.max(0, Math.min(input[j] - space.min(j), space.max(j) - input[j]));
      for (int k = 1;
          inputSet.count() > 0 && room[j] > 0 && !fits(input, j, room[j] * input.length);
          k++) {
        room[j] = k < MOST_HALVINGS ? room[j] / 2 : 0;
      }
    }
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
    Matrices.multiplyTransposed(model.control, ahead, mixed);
    Matrices.multiplyTransposed(model.control, pushed, effort);
    for (int j = 0; j < room.length; j++) {
      for (int l = 0; l < room.length; l++) {
        effort[j][l] = room[j] * effort[j][l] * room[l] + (j == l ? duration : 0);
      }
      for (int i = 0; i < weights.length; i++) {
        gains[j][i] = -room[j] * mixed[j][i];
      }
    }
    Matrices.solveInPlace(effort, gains);
    Matrices.multiplyTransposed(model.transition, ahead, toGo);
    for (int j = 0; j < room.length; j++) {
      for (int i = 0; i < weights.length; i++) {
        gains[j][i] *= room[j];
      }
      for (int i = 0; i < weights.length; i++) {
        Vectors.addMultiple(toGo[i], mixed[j][i], gains[j]);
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
