package foreguard.internal.online;

import foreguard.internal.solver.TrackedProgram;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.plan.Plan;
import foreguard.runtime.internal.plan.Policy;
import foreguard.runtime.internal.plan.Witnesses;
import foreguard.runtime.internal.value.TableValueFunction.Reading;
import foreguard.runtime.internal.value.ValueFunction;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * H and its witnesses, from a solver within a budget. Around a step's state, H is its tangent plane
 * or h, whichever is less.
 */
final class SolvedBarrier implements ValueFunction, Witnesses {
  /** A plan may miss each relation of F by this much, as a table's witness may. */
  private static final double TERMINAL_TOLERANCE = 1e-4;

  /** With a good plan in hand, a step spends this share of its budget, and leaves the rest. */
  private static final double PATIENT_SHARE = 0.4;

  /** A step without a plan spends all that it may, so even a boundless budget must end. */
  private static final int MOST_ITERATIONS = 1000;

  private final TrackedProgram program;
  private final TrackingSolver solver;
  private final GivenTapes tapes;

  /** From H to the least H that the barrier condition allows a period later. */
  private final DoubleUnaryOperator decay;

  private final double tolerance;
  private final int budget;
  private final Reading reading = new Reading();
  private final double[] origin;
  private final double[][] stretched;
  private @Nullable Plan held;
  private boolean launched;
  private int allowed;

  final double[] gradient;
  double value = Double.NaN;
  boolean solved;
  int iterations;

  SolvedBarrier(
      TrackedProgram program,
      TrackingSolver solver,
      GivenTapes tapes,
      DoubleUnaryOperator decay,
      int states,
      int budget) {
    this.decay = decay;
    tolerance = solver.tolerance();
    this.program = program;
    this.solver = solver;
    this.tapes = tapes;
    this.budget = Math.min(budget, MOST_ITERATIONS);
    stretched = new double[program.steps()][];
    origin = new double[states];
    gradient = new double[states];
  }

  /** Starts a step with the last one's course, and forgets its other results. */
  void begin(Plan course) {
    held = course;
    value = Double.NaN;
    Arrays.fill(gradient, 0);
    iterations = 0;
    launched = false;
    solved = false;
  }

  /** Ends a step: what was solved at its state replaces the prediction. */
  void conclude() {
    if (launched) {
      double found = solver.solved(gradient);
      solved = !Double.isNaN(found);
      value = Math.min(solved ? found : value, tapes.constraint(origin));
    }
  }

  @Override
  public void search(double[] state) {
    solver.search(state);
  }

  @Override
  public void shift(int state, double change) {
    solver.shift(state, change);
  }

  @Override
  public void arrive(double[] state) {
    System.arraycopy(state, 0, origin, 0, origin.length);
    value = solver.arrive(state, gradient);
  }

  @Override
  public void launch(double[][] targets, int count, boolean canWait) {
    solver.launch(targets, count);
    allowed = canWait ? (int) Math.ceil(PATIENT_SHARE * budget) : budget;
    launched = true;
  }

  /**
   * A plan that meets F within half the horizon has to be stretched so far that its inputs alone
   * would let an unstable system run away. So its states are given too, and rest in F at the end.
   */
  @Override
  public void suggest(double[][] inputs) {
    solver.suggest(inputs);
    Plan plan = Objects.requireNonNull(held);
    int end = plan.size() - 1;
    while (end > 0 && !(depthInTerminalSet(plan.state(end)) >= 0)) {
      end--;
    }
    if (end > 0 && 2 * end < stretched.length) {
      for (int k = 0; k < stretched.length; k++) {
        stretched[k] = plan.state(Math.min(k + 2, end));
      }
      solver.suggestStates(stretched);
    }
  }

  @Override
  public boolean iterate(int awaited) {
    int taken = solver.iterate(allowed - iterations, awaited);
    iterations += taken;
    return taken > 0;
  }

  @Override
  public double shortfall(double[] next) {
    if (!Double.isFinite(value)) {
      return 0;
    }
    double needed = decay.applyAsDouble(value) - tolerance();
    return Math.max(needed, Math.min(value, 0)) - solver.predict(next);
  }

  /** Below 0 nothing is given away, or H could creep down by that much in every step. */
  @Override
  public double tolerance() {
    return value < 0 ? 0 : tolerance;
  }

  @Override
  public boolean policy(int rank, double[] state, Policy policy) {
    return solver.policy(rank, state, policy);
  }

  @Override
  public double depthInTerminalSet(double[] state) {
    double[] slacks = tapes.slacks(state);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < slacks.length; r++) {
      least = Math.min(least, slacks[r] * program.weight(r));
    }
    return least + TERMINAL_TOLERANCE;
  }

  @Override
  public double value(double[] state) {
    double plane = value;
    for (int i = 0; i < origin.length; i++) {
      plane += gradient[i] * (state[i] - origin[i]);
    }
    return Math.min(plane, constraint(state));
  }

  @Override
  public Reading read(double[] state, boolean[] open) {
    reading.value = Double.isFinite(value) ? value(state) : constraint(state);
    reading.atEdge = reading.value;
    return reading;
  }

  @Override
  public double constraint(double[] state) {
    return tapes.constraint(state);
  }

  @Override
  public double lowerBound(double[] low, double[] high) {
    return tapes.lowerBound(low, high);
  }
}
