package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.fallback.Braking;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.LinearRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The fallback as a barrier for a robot, which brakes along a straight line. So nothing is
 * simulated. Each of h's {@link Tangents} at a few places of the {@link BrakingPath} must still be
 * above its level after the look-ahead. That is linear in the joints' accelerations, and a
 * correction is the least change of those, whatever the inputs are.
 *
 * <p>No row asks for more than the fallback would give with a gentle push, so they can all be met.
 * As in {@link PartConditions}, a robot that starts below a level may stay there, and one that is
 * pushed below it is brought back.
 */
@SuppressWarnings("NullAway.Init") // The constraint is added before the first step.
public final class BrakingBarrier implements BackupBarrier, Tangents.Sink {
  /** The line is looked at in so many pieces. */
  private static final int PIECES = 4;

  /**
   * Beyond what the plant's errors take, a push is at most this share of a joint's briskest rate.
   */
  private static final double MOST_PUSH = 0.25;

  /** A state that changed by less than this share of a range has not moved. */
  private static final double UNMOVED = 1e-9;

  private final Predictor predictor;
  private final FallbackPolicy policy;
  private final Braking braking;
  private final Tuning tuning;
  private final double lookahead;
  private final BrakingPath path;
  private final JointDrive drive;
  private final double[] start;

  /** The driven rates under the fallback, under a command, and after its correction. */
  private final double[] own;

  private final double[] asked;
  private final double[] given;
  private final double[] byRate;
  private final double[] briskest;

  private final Push push;

  private Tangents tangents;
  private LinearRows rows;

  /** By group: its least value in this step, and the greatest of those in earlier steps. */
  private double[] least;

  private double[] reached;
  private boolean isAllowed;

  /** Prepares a barrier for a fallback that brakes. */
  public BrakingBarrier(Predictor predictor, FallbackPolicy policy, Tuning tuning) {
    this.predictor = predictor;
    this.policy = policy;
    this.tuning = tuning;
    braking = policy.fallback().braking().orElseThrow();
    lookahead = Math.max(tuning.lookahead(), 2 * policy.fallback().span() * tuning.period());
    start = predictor.newState();
    own = predictor.newInput();
    asked = predictor.newInput();
    given = predictor.newInput();
    byRate = predictor.newInput();
    InputSpace space = predictor.inputSet().space();
    push = new Push(own.length, lookahead * lookahead / 4);
    briskest =
        IntStream.range(0, own.length)
            .mapToDouble(
                j ->
                    braking.decelerations().isEmpty()
                        ? space.max(j)
                        : braking.decelerations().get(j))
            .toArray();
    path = new BrakingPath(braking, start.length, lookahead, briskest);
    drive = new JointDrive(predictor, braking.firstDriven());
  }

  @Override
  public void add(Obstacle obstacle) {
    tangents =
        new Tangents(
            (ProbedConstraint) obstacle.constraint(),
            predictor.model().scales(),
            predictor.mismatch().spread,
            Math.max(tuning.margin() / tuning.slope(), 2 * tuning.reserve()),
            this);
    least = new double[tangents.groups()];
    reached = new double[least.length];
    double[] low = new double[own.length];
    double[] high = new double[own.length];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    rows =
        new LinearRows(
            new InputSpace(low, high, braking.norm()),
            2 * own.length + (PIECES + 1) * tangents.most());
  }

  @Override
  public void begin(double[] from, boolean continues) {
    boolean keepsLevels = continues && predictor.model().distance(from, start) > UNMOVED;
    for (int group = 0; group < least.length; group++) {
      reached[group] = keepsLevels ? Math.max(reached[group], least[group]) : 0;
      least[group] = Double.POSITIVE_INFINITY;
    }
    copy(from, start);
    drive.place(start);
    policy.choose(start, given);
    drive.toRates(given, own);
    drive.measureErrors(given);
    rows.clear();
    push.clear();

    tangents.begin(start, continues);
    int pieces = path.begin(start) > 0 ? PIECES : 0;
    for (int k = 0; k <= pieces; k++) {
      path.moveTo((double) k / PIECES);
      tangents.visit(path.state, path.moves);
    }
    double[] back = push.solve();
    for (int j = 0; j < back.length; j++) {
      double most = MOST_PUSH * briskest[j] + drive.loss(j);
      own[j] += Math.max(-most, Math.min(most, back[j]));
    }
    drive.toInput(own, given);
    drive.toRates(given, own);
    rows.admit(own);
    drive.addBounds(rows);
  }

  @Override
  public void take(int group, double value, double[] slopes, double wanted) {
    least[group] = Math.min(least[group], value);
    double coasting = value + path.change(slopes, byRate);
    double level =
        value < 0 ? value : Math.min(wanted + drive.loss(byRate), Math.max(reached[group], value));
    double needed = Math.max(level, value - mostFall(value, level));
    if (rows.add(coasting - needed, byRate) && value < level) {
      push.add(level - value, byRate);
    }
  }

  /** Only a user's alpha or slope keeps a value from reaching its level in the look-ahead. */
  private double mostFall(double value, double level) {
    if (value > level && tuning.alpha().isPresent()) {
      return lookahead
          * (tuning.alpha().get().applyAsDouble(value) - tuning.alpha().get().applyAsDouble(level));
    }
    return value > level && tuning.isSlopeGiven()
        ? lookahead * tuning.slope() * (value - level)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean allows(double[] baseline) {
    drive.toRates(baseline, asked);
    isAllowed = rows.allow(asked);
    return isAllowed;
  }

  @Override
  public int binding() {
    return isAllowed ? -1 : 0;
  }

  @Override
  public boolean solve(double[] target, double[] guess, double[] input) {
    drive.toRates(target, asked);
    if (!rows.solve(asked, given)) {
      policy.choose(start, input);
      return false;
    }
    drive.toInput(given, input);
    return true;
  }
}
