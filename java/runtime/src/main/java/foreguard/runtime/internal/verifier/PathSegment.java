package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.RungeKutta;

/**
 * A few RK4 steps under one input, with the path between them. RK4's own dense output is a cubic on
 * each step. It is kept in Bezier form, since such a curve stays within the box of its four points.
 */
final class PathSegment {
  static final int MOST_STEPS = 8;

  /** Step k runs from point 3 k to point 3 k + 3. */
  final double[][] points;

  int steps;
  double start;
  double step;

  PathSegment(int states) {
    points = new double[3 * MOST_STEPS + 1][states];
  }

  /** Integrates from a state, which it moves to the end. Returns whether that is finite. */
  boolean trace(RungeKutta integrator, double[] state, double[] input) {
    double[] first = integrator.firstRate();
    double[] last = integrator.lastRate();
    double third = step / 3;
    copy(state, points[0]);
    for (int at = 0; at < 3 * steps; at += 3) {
      integrator.step(state, input, step);
      for (int i = 0; i < state.length; i++) {
        points[at + 1][i] = points[at][i] + third * first[i];
        points[at + 2][i] = state[i] - third * last[i];
        points[at + 3][i] = state[i];
      }
    }
    return RungeKutta.isFinite(state);
  }

  double time(int atStep) {
    return start + atStep * step;
  }

  /** Writes the box that holds the points from one index to another, both included. */
  static void box(double[][] points, int from, int to, double[] low, double[] high) {
    for (int i = 0; i < low.length; i++) {
      double least = points[from][i];
      double most = least;
      for (int at = from + 1; at <= to; at++) {
        double value = points[at][i];
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
      low[i] = least;
      high[i] = most;
    }
  }

  /** Cuts the cubic that starts at an index into two, of seven points in all (de Casteljau). */
  static void halve(double[][] points, int at, double[][] halves) {
    for (int i = 0; i < halves[0].length; i++) {
      double middle = (points[at + 1][i] + points[at + 2][i]) / 2;
      halves[0][i] = points[at][i];
      halves[6][i] = points[at + 3][i];
      halves[1][i] = (points[at][i] + points[at + 1][i]) / 2;
      halves[5][i] = (points[at + 2][i] + points[at + 3][i]) / 2;
      halves[2][i] = (halves[1][i] + middle) / 2;
      halves[4][i] = (halves[5][i] + middle) / 2;
      halves[3][i] = (halves[2][i] + halves[4][i]) / 2;
    }
  }
}
