package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.tape.Kernel;

/**
 * Pairs of RK4 steps under one input, with the path between them. On each step that is the cubic
 * which has the slope f at both ends. It is kept in Bezier form, since such a curve stays within
 * the box of its four points. Only a {@link PathTracer} changes a segment.
 */
public final class PathSegment {
  /** The most steps in a segment. */
  public static final int MOST_STEPS = 8;

  /** Step k runs from point 3 k to point 3 k + 3, once they are {@linkplain #draw drawn}. */
  public final double[][] points;

  /** The lower corner of the box around all points. */
  public final double[] low;

  /** Its upper corner. */
  public final double[] high;

  /** For each state, the error that these steps add. */
  public final double[] error;

  private final RungeKutta integrator;
  private final Kernel kernel;

  /** The result of each pair, as {@link StepCode} has it. */
  private final double[][] pairs;

  int steps;
  double start;
  double step;

  PathSegment(RungeKutta integrator, int states) {
    this.integrator = integrator;
    kernel = integrator.newCode().pair();
    points = new double[3 * MOST_STEPS + 1][states];
    low = new double[states];
    high = new double[states];
    error = new double[states];
    pairs = new double[MOST_STEPS / 2][StepCode.BLOCKS * states];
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
  void trace(double[] state, double[] input) {
    int n = low.length;
    double[] first = points[0];
    for (int k = 0; k < steps / 2; k++) {
      double[] pair = pairs[k];
      integrator.run(kernel, k == 0 ? state : pairs[k - 1], input, step, pair);
      for (int i = 0; i < n; i++) {
        double least = pair[StepCode.LOW * n + i];
        double most = pair[StepCode.HIGH * n + i];
        low[i] = k == 0 ? least : Math.min(low[i], least);
        high[i] = k == 0 ? most : Math.max(high[i], most);
        error[i] = (k == 0 ? 0 : error[i]) + pair[StepCode.ERROR * n + i];
        first[i] = state[i];
      }
    }
  }

  /** Writes the state at its end. */
  void copyEnd(double[] state) {
    copy(pairs[steps / 2 - 1], state);
  }

  /** Writes the state at one of its times. */
  public void copyAt(double time, double[] state) {
    int n = low.length;
    double position = (time - start) / step;
    int k = Math.min((int) position, steps - 1);
    double[] pair = pairs[k / 2];
    boolean isSecond = k % 2 == 1;
    double[] before = isSecond ? pair : k == 0 ? points[0] : pairs[k / 2 - 1];
    int from = n * (isSecond ? StepCode.MIDDLE : StepCode.END);
    int to = n * (isSecond ? StepCode.END : StepCode.MIDDLE);
    int fromRate = n * (isSecond ? StepCode.MIDDLE_RATE : StepCode.FIRST_RATE);
    int toRate = n * (isSecond ? StepCode.END_RATE : StepCode.MIDDLE_RATE);
    double s = position - k;
    double blend = s * s * (3 - 2 * s);
    double lean = step * s * (1 - s);
    for (int i = 0; i < n; i++) {
      state[i] =
          before[from + i]
              + blend * (pair[to + i] - before[from + i])
              + lean * ((1 - s) * pair[fromRate + i] - s * pair[toRate + i]);
    }
  }

  /** Returns whether f gives the same rate again. No step is short enough for one that is noisy. */
  boolean repeats(double[] input) {
    int n = low.length;
    copyEnd(points[1]);
    integrator.dynamics().evaluate(points[1], input, error);
    boolean repeats = true;
    for (int i = 0; i < n; i++) {
      repeats &=
          error[i] == pairs[steps / 2 - 1][StepCode.END_RATE * n + i] || Double.isNaN(error[i]);
    }
    return repeats;
  }

  /** Fills in its points. */
  public void draw() {
    int n = low.length;
    double third = step / 3;
    for (int at = 0; at < 3 * steps; at += 6) {
      double[] pair = pairs[at / 6];
      for (int i = 0; i < n; i++) {
        double middle = pair[StepCode.MIDDLE * n + i];
        double lean = third * pair[StepCode.MIDDLE_RATE * n + i];
        points[at + 1][i] = points[at][i] + third * pair[StepCode.FIRST_RATE * n + i];
        points[at + 2][i] = middle - lean;
        points[at + 3][i] = middle;
        points[at + 4][i] = middle + lean;
        points[at + 5][i] = pair[i] - third * pair[StepCode.END_RATE * n + i];
        points[at + 6][i] = pair[i];
      }
    }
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
