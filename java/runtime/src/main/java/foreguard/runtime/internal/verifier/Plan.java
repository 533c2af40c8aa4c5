package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.tube.Tube;
import java.util.Arrays;

/**
 * Inputs that are each held for whole periods, and where they lead. Input 0 is for the present
 * period. Only the {@link PlanVerifier} fills a plan. It reuses it, so that a step never allocates.
 */
public final class Plan {
  final double[][] inputs;

  /** The state and the time ahead at the start of each input, and at the end. */
  final double[][] states;

  final double[] times;

  /** Its tube, which is filled only if the plant is uncertain. */
  Tube tube;

  boolean hasTube;
  boolean isResumed;

  /** Whether it ends before the fallback has settled, and leaves the rest to its tube. */
  boolean isFrozen;

  /** Whether its path passed, but not its tube. It is known even of a plan that was given up. */
  boolean lacksTube;

  boolean isPathOnly;

  int size;
  int firstSpan;
  int span;
  int opening;
  boolean isFallback;
  double harm;
  double depth;

  /** How far into the terminal set it gets. */
  double terminalDepth;

  int culprit;

  /** The verifier that simulated it, and in which of its steps. No other step accepts it. */
  Object issuer = this;

  long step;

  Plan(int knots, int stateCount, int inputCount, Tube tube) {
    this.tube = tube;
    inputs = new double[knots + 2][inputCount];
    states = new double[knots + 2][stateCount];
    times = new double[knots + 2];
  }

  /**
   * Returns whether it kept every constraint and reached the terminal set, when it was simulated.
   */
  public boolean passed() {
    return harm == 0 && terminalDepth >= 0;
  }

  /** Orders plans: the less harm, and then the deeper in the terminal set. */
  public boolean isBetterThan(Plan other) {
    return harm < other.harm || (harm == other.harm && terminalDepth > other.terminalDepth);
  }

  /** Returns by how much it breaks the constraints, as {@link Rollout#harm} measures that. */
  public double harm() {
    return harm;
  }

  /** Returns the furthest that its path goes below the clearance that it was to keep. */
  public double depth() {
    return depth;
  }

  /** Returns the position of the obstacle that it enters most deeply, or -1. */
  public int culprit() {
    return culprit;
  }

  /** Returns the number of inputs. Knot {@code size()} is the plan's end. */
  public int size() {
    return size;
  }

  /** Returns how many inputs come before the fallback's, if it ends under that. */
  public int opening() {
    return opening;
  }

  /** Returns the periods for which input 1 is held. */
  public int firstSpan() {
    return firstSpan;
  }

  /** Returns the periods for which each input after that one is held. */
  public int span() {
    return span;
  }

  /** Returns whether it failed only for its tube. */
  public boolean lacksTube() {
    return lacksTube;
  }

  /** Returns whether it ends under the fallback, whose knots have a span of their own. */
  public boolean isFallback() {
    return isFallback;
  }

  /** Returns the time from the step to a knot. */
  public double ahead(int knot) {
    return times[knot];
  }

  /** Returns the state at a knot. Do not change it. */
  public double[] state(int knot) {
    return states[knot];
  }

  /** Writes the input of a knot. */
  public void copyInput(int knot, double[] input) {
    copy(inputs[knot], input);
  }

  /** Returns how many knots in a row have the input of one, from that on. */
  public int knotsAlike(int knot) {
    int next = knot + 1;
    while (next < size && Arrays.equals(inputs[next], inputs[knot])) {
      next++;
    }
    return next - knot;
  }

  int periods(int knot) {
    return knot == 0 ? 1 : knot == 1 ? firstSpan : span;
  }

  void put(int knot, double[] input, double[] state, double ahead) {
    copy(input, inputs[knot]);
    copy(state, states[knot]);
    times[knot] = ahead;
  }

  /** Empties it, which makes it worse than any other. */
  public void clear() {
    size = 0;
    isFallback = false;
    hasTube = false;
    isResumed = false;
    harm = Double.POSITIVE_INFINITY;
    depth = Double.POSITIVE_INFINITY;
    terminalDepth = Double.NEGATIVE_INFINITY;
  }

  /** Moves the inputs on by one period, so that each stays at its time. The states do not move. */
  public void advance() {
    issuer = this;
    if (size < 2) {
      clear();
      return;
    }
    copy(inputs[1], inputs[0]);
    if (--firstSpan == 0) {
      double[] spent = inputs[1];
      System.arraycopy(inputs, 2, inputs, 1, inputs.length - 2);
      inputs[inputs.length - 1] = spent;
      firstSpan = span;
      size--;
      opening--;
    }
  }
}
