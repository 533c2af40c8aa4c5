package foreguard.runtime.internal.constraint;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Probes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An h that is an expression in the states, any parameters, and gaps that are measured outside it.
 * For one thread; only a new map allocates.
 */
public class ProbedConstraint implements Constraint {
  /** A gap is first shown to be this much above the floor, and then so many times as large. */
  private static final double LEAST_SPARE = 0.002;

  private static final double MORE = 5;
  private static final double VAST = 1e6;

  private final int states;
  private final Probes gaps;
  private ProbedTape tape;
  private Constraint formula;
  private final boolean growsWithGaps;
  private double floor = Double.POSITIVE_INFINITY;

  /** Each holds the states, and then the parameters and the gaps. */
  private final double[] low;

  private final double[] high;

  /** Wraps a tape whose first arguments are so many states. */
  public ProbedConstraint(ProbedTape tape, int states) {
    this.states = states;
    this.tape = tape;
    gaps = new Probes(tape);
    formula = new TapeConstraint(tape.formulas());
    low = new double[tape.formulas().inputCount()];
    high = new double[low.length];
    growsWithGaps = triesGaps();
  }

  /** Replaces the map or the cloud of the same name. */
  public void replace(Sensed content) {
    gaps.replace(content);
    if (content instanceof Measured map) {
      tape = tape.calling(map);
      gaps.use(tape.poses());
      formula = new TapeConstraint(tape.formulas());
    }
  }

  /** Sets the arguments that follow the states. */
  public void setParameters(double[] parameters) {
    System.arraycopy(parameters, 0, low, states, parameters.length);
    System.arraycopy(parameters, 0, high, states, parameters.length);
  }

  @Override
  public boolean mayBeUndefined() {
    return formula.mayBeUndefined() || gaps.mayBeUndefined();
  }

  @Override
  public double value(double[] state) {
    return formula.value(arguments(state));
  }

  /** Returns h at a state, were the gaps these. */
  public double valueWith(double[] state, double[] assumed) {
    System.arraycopy(state, 0, low, 0, states);
    System.arraycopy(assumed, 0, low, low.length - assumed.length, assumed.length);
    return formula.value(low);
  }

  @Override
  public double lowerBound(double[] from, double[] to) {
    System.arraycopy(from, 0, low, 0, states);
    System.arraycopy(to, 0, high, 0, states);
    for (double enough = floor + LEAST_SPARE; ; enough *= MORE) {
      gaps.complete(low, high, enough);
      double bound = formula.lowerBound(low, high);
      if (bound >= floor || !needsMore(enough)) {
        return bound;
      }
    }
  }

  /**
   * Returns whether the last bound would reach the floor, were the gaps that were cut short vast.
   */
  private boolean needsMore(double enough) {
    boolean wasCut = false;
    for (int k = 0; k < gaps.count() && enough < VAST; k++) {
      if (low[gaps.argument(k)] == enough) {
        low[gaps.argument(k)] = VAST;
        high[gaps.argument(k)] = VAST;
        wasCut = true;
      }
    }
    return wasCut && formula.lowerBound(low, high) >= floor;
  }

  @Override
  public void aimAt(double level) {
    floor = growsWithGaps ? level : Double.POSITIVE_INFINITY;
  }

  /** Returns whether h seems never to fall as a gap grows. */
  public boolean growsWithGaps() {
    return growsWithGaps;
  }

  /** Tries each gap at two sizes. A wrong answer can cost a proof, but not give one. */
  private boolean triesGaps() {
    double[] near = new double[formula.parts()];
    double[] far = new double[near.length];
    Arrays.fill(low, 1);
    formula.parts(low, near);
    boolean grows = true;
    for (int k = 0; k < gaps.count(); k++) {
      low[gaps.argument(k)] = VAST;
      formula.parts(low, far);
      low[gaps.argument(k)] = 1;
      grows &= IntStream.range(0, near.length).noneMatch(i -> far[i] < near[i]);
    }
    Arrays.fill(low, 0);
    return grows;
  }

  @Override
  public int parts() {
    return formula.parts();
  }

  @Override
  public void parts(double[] state, double[] values) {
    formulas(arguments(state), values);
  }

  /** Returns a state, the parameters and the gaps there, in an array that the next call reuses. */
  public double[] arguments(double[] state) {
    System.arraycopy(state, 0, low, 0, states);
    return gaps.complete(low);
  }

  /** Writes the parts of h for such arguments. */
  public void formulas(double[] arguments, double[] values) {
    formula.parts(arguments, values);
  }

  /** Returns what measures the gaps. */
  public Probes gaps() {
    return gaps;
  }
}
