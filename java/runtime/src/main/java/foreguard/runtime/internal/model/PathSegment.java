package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import java.util.Arrays;

/**
 * Two or more RK4 steps under one input, with the path between them. On each step that is the cubic
 * which has the slope f at both ends. It is kept in Bezier form, since such a curve stays within
 * the box of its four points. Only a {@link PathTracer} changes a segment.
 */
public final class PathSegment {
  /** The most steps in a segment. */
  public static final int MOST_STEPS = 8;

  /** The share of a state that rounding alone may leave in an estimate of its error. */
  private static final double ROUNDING = 1e-14;

  /** Step k runs from point 3 k to point 3 k + 3. */
  public final double[][] points;

  /** The lower corner of the box around all points. */
  public final double[] low;

  /** Its upper corner. */
  public final double[] high;

  /** For each state, the error that these steps add. */
  public final double[] error;

  private final double[] endRate;
  int steps;
  double start;
  double step;

  PathSegment(int states) {
    points = new double[3 * MOST_STEPS + 1][states];
    low = new double[states];
    high = new double[states];
    error = new double[states];
    endRate = new double[states];
  }

  /** Returns the number of steps. */
  public int steps() {
    return steps;
  }

  /** Returns the length of each step. */
  public double step() {
    return step;
  }

  /** Returns the time at which a step starts. */
  public double time(int atStep) {
    return start + atStep * step;
  }

  /** Integrates from a state, and estimates the error as if f were smooth. */
  void trace(RungeKutta integrator, double[] state, double[] input) {
    copy(state, points[0]);
    for (int at = 0; at < 3 * steps; at += 3) {
      copy(points[at], points[at + 3]);
      integrator.step(points[at + 3], input, step);
      lean(at, integrator.firstRate());
    }
    integrator.dynamics().evaluate(points[3 * steps], input, endRate);
    lean(3 * steps, endRate);
    for (int i = 0; i < low.length; i++) {
      double least = points[0][i];
      double most = least;
      for (int at = 1; at <= 3 * steps; at++) {
        double value = points[at][i];
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
      low[i] = least;
      high[i] = most;
      error[i] = 0;
      for (int k = 0; k < steps; k += 2) {
        error[i] += pairError(3 * Math.min(k, steps - 2), i);
      }
    }
  }

  /** Returns whether f gives the same rate again. No step is short enough for one that is noisy. */
  boolean repeats(RungeKutta integrator, double[] input) {
    integrator.dynamics().evaluate(points[3 * steps], input, error);
    return Arrays.equals(error, endRate);
  }

  /** Sets the points on either side of one between two steps, from the rate there. */
  private void lean(int at, double[] rate) {
    double third = step / 3;
    for (int i = 0; at > 0 && i < rate.length; i++) {
      points[at - 1][i] = points[at][i] - third * rate[i];
    }
    for (int i = 0; at < 3 * steps && i < rate.length; i++) {
      points[at + 1][i] = points[at][i] + third * rate[i];
    }
  }

  /**
   * Compares two steps with Simpson's rule on the rates at their ends, which differs from them by
   * more than their own error (Milne's device). Between the ends, a cubic is off by a sixteenth of
   * what one over both steps would be. Neither costs an evaluation of f.
   */
  private double pairError(int at, int i) {
    double from = points[at][i];
    double middle = points[at + 3][i];
    double to = points[at + 6][i];
    double first = points[at + 1][i] - from;
    double last = to - points[at + 5][i];
    double simpson = to - from - (first + 4 * (points[at + 4][i] - middle) + last);
    double bulge = middle - (from + to) / 2 - 0.75 * (first - last);
    double sum = Math.abs(simpson) + Math.abs(bulge) / 16;
    return sum <= ROUNDING * (Math.abs(from) + Math.abs(to)) ? 0 : sum;
  }

  /** Cuts the cubic that starts at an index into two, of seven points in all (de Casteljau). */
  public static void halve(double[][] points, int at, double[][] halves) {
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
