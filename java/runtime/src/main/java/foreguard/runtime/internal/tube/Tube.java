package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.search.Vectors;

/**
 * A path with feedback, and the boxes within which that feedback holds every plant that is allowed
 * for. At knot k the input is {@code inputs[k] + gains[k] (x - states[k])}, for the x that the
 * filter predicts there. The path starts at the measured state, and its times count from the step.
 */
public final class Tube {
  public final double[] times;
  public final double[][] states;
  public final double[][] inputs;
  final double[][][] gains;

  /** The half sides of the box at each knot. */
  public final double[][] radii;

  /** By how much more the filter's own prediction may be off there. */
  final double[][] blurs;

  /** The number of inputs. Knot {@code size} is the end. */
  public int size;

  /** The knot of the step's own input, and the first at which feedback can act. */
  public int opening;

  public int firstFed;

  /** The knot up to which the gains and the radii have been followed; 0 until they are complete. */
  public int fedUntil;

  /**
   * Whether it ends in a steady motion, whether that is a lap that it holds, and the box of all
   * that comes after.
   */
  public boolean settles;

  public boolean isLap;

  /** Whether its path stands still in its last knots, although f is not quite 0 there. */
  public boolean isFrozen;

  /** Whether it must come to rest, as only that keeps it clear of something that moves. */
  public boolean seeksShelter;

  public final double[] endLow;
  public final double[] endHigh;

  /** Makes room for so many inputs. */
  public Tube(int capacity, int stateCount, int inputCount) {
    times = new double[capacity + 1];
    states = new double[capacity + 1][stateCount];
    inputs = new double[capacity][inputCount];
    gains = new double[capacity][inputCount][stateCount];
    radii = new double[capacity + 1][stateCount];
    blurs = new double[capacity + 1][stateCount];
    endLow = new double[stateCount];
    endHigh = new double[stateCount];
  }

  /** Starts the path anew. */
  public void start(double[] state) {
    size = 0;
    times[0] = 0;
    copy(state, states[0]);
  }

  /** Adds an input, with where and when it ends. Returns false if there is no room for it. */
  public boolean add(double[] input, double[] reached, double time) {
    if (size == inputs.length) {
      return false;
    }
    copy(input, inputs[size++]);
    copy(reached, states[size]);
    times[size] = time;
    return true;
  }

  /** Returns the time for which a knot's input is held. */
  public double duration(int knot) {
    return times[knot + 1] - times[knot];
  }

  /** Writes a knot's input for a state that is off the path by some error. */
  public void feedBack(int knot, double[] error, double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] = inputs[knot][j] + Vectors.dot(gains[knot][j], error);
    }
  }

  /** Returns whether a prediction can be off the path by some error, from a knot to the next. */
  public boolean holds(int knot, double[] error, double[] tolerances) {
    boolean holds = true;
    for (int i = 0; i < error.length; i++) {
      holds &=
          Math.abs(error[i])
              <= Math.max(radii[knot][i] + blurs[knot][i], radii[knot + 1][i] + blurs[knot + 1][i])
                  + tolerances[i];
    }
    return holds;
  }
}
