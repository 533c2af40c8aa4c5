package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.Conditions;
import foreguard.runtime.internal.search.InputSearch;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.LowestBarriers;
import java.util.ArrayList;
import java.util.List;

/**
 * The fallback as a barrier, or backup CBF (Gurriet et al.): B is the least value of a part of h
 * while the fallback runs. A command is judged by holding it for the look-ahead, and then falling
 * back. Unlike H, B asks nothing of a machine that is at rest or moves along a wall. It only
 * advises: the verifier judges whatever it allows.
 *
 * <p>Its rows are those of U, the {@link PartConditions} of the nearest obstacles, and one that
 * keeps a correction from making the machine faster than the baseline would.
 */
public final class FallbackBarrier implements BackupBarrier, Conditions {
  /** Changes of B below this share of its size are rounding. */
  private static final double ROUNDING = 1e-9;

  /** H is level if it falls by less than this share of that size. */
  private static final double LEVEL = 1e-4;

  /** A state that changed by less than this share of a range has not moved. */
  private static final double UNMOVED = 1e-6;

  /** A correction may be faster than the baseline by this share of the usual speed. */
  private static final double SPEED_ROOM = 0.06;

  /** The look-ahead is cut to this share of the time constant of alpha. */
  private static final double MOST_LOOKAHEAD = 0.6;

  /** A baseline is in full haste at this share of that speed. */
  private static final double HASTY = 0.35;

  private final Predictor predictor;
  private final InputSet inputSet;
  private final Tuning tuning;
  private final FallbackPolicy policy;
  private final Samples samples;
  private final LowestBarriers nearest;
  private final LeastParts least;
  private final List<PartConditions> conditions = new ArrayList<>();
  private final double[] start;
  private final double[] rates;
  private final double[] own;

  private InputSearch search;
  private double[] rows = {};

  /** The least parts during and after a baseline that is being glanced at. */
  private double[][] commanded = {};

  private int periodsHeld;
  private boolean isAlone;

  /** What holds at this step's state. */
  private boolean isMeasured;

  private boolean keepsLevels;
  private int parts;

  private double leastBarrier;
  private double mostSpeed;
  private boolean isPushed;
  private boolean isPressed;

  /** The share of the noise that a correction of the baseline keeps in hand. */
  private double haste;

  private boolean isClear;
  private boolean meetsNoMore;

  /** Prepares a barrier with no obstacles. */
  public FallbackBarrier(
      Predictor predictor, FallbackPolicy policy, BarrierSet barriers, Tuning tuning) {
    this.predictor = predictor;
    this.policy = policy;
    this.tuning = tuning;
    inputSet = predictor.inputSet();
    samples = new Samples(policy.fallback().roles(), inputSet, predictor.integrator().dynamics());
    nearest = new LowestBarriers(barriers);
    least = new LeastParts(predictor, policy, barriers.constraints(), nearest);
    start = predictor.newState();
    rates = predictor.newState();
    own = predictor.newInput();
    search = new InputSearch(inputSet.space(), this, 0);
  }

  @Override
  public void add(Obstacle obstacle) {
    Fallback fallback = policy.fallback();
    var added =
        new PartConditions(
            obstacle, PartScales.of(obstacle, samples, tuning.period()), tuning, fallback.rests());
    conditions.add(added);
    int most = hardCount() + LowestBarriers.MOST * added.count() + 1;
    if (most > rows.length) {
      least.reserve(added.count());
      rows = new double[most];
      commanded = new double[2][least.during.length];
      search = new InputSearch(inputSet.space(), this, most);
    }
    double lookahead =
        Math.min(tuning.lookahead(), Math.min(fallback.reach(), MOST_LOOKAHEAD / added.slope()));
    int periods = (int) Math.max(1, Math.floor(lookahead / tuning.period() + 0.25));
    periodsHeld = conditions.size() == 1 ? periods : Math.min(periodsHeld, periods);
  }

  @Override
  public void standAlone() {
    isAlone = true;
  }

  @Override
  public void remove(int position) {
    conditions.remove(position);
  }

  @Override
  public double usualSpeed() {
    return samples.speed();
  }

  @Override
  public boolean needsSteering() {
    return true;
  }

  @Override
  public int periodsHeld() {
    return periodsHeld;
  }

  /**
   * Returns whether it should shape the corrections at a state: whether the fallback stops the
   * machine, and the nearest obstacle stands still. Rest is no refuge from one that moves.
   */
  @Override
  public boolean leads(double[] from) {
    // Only a machine that cannot stop needs the value of a lone barrier.
    if (!((isAlone || policy.fallback().rests()) && nearest.selectLone())) {
      leastBarrier = nearest.select(from, predictor.delay());
    }
    return isAlone || (policy.fallback().rests() && near(0).obstacle.isStill());
  }

  @Override
  public void begin(double[] from, boolean continues) {
    keepsLevels = continues && predictor.model().distance(from, start) > UNMOVED;
    copy(from, start);
    isMeasured = false;
  }

  /**
   * Follows the fallback only as far as matters much. B is at most the parts' present values, which
   * often settles it without a second run.
   */
  @Override
  public boolean plainlyAllows(double[] baseline) {
    if (near(0).obstacle.constraint().isSensed() || !inputSet.contains(baseline)) {
      return false;
    }
    least.hold(start, baseline, periodsHeld);
    if (!keepsReserve()) {
      return false;
    }
    least.glance();
    least.measureLosses();
    copy(least.during, commanded[0]);
    copy(least.after, commanded[1]);
    least.hold(start, own, 0);
    if (!hasRoom(least.during)) {
      least.glance();
      if (!hasRoom(least.after)) {
        return false;
      }
    }
    for (int k = 0, part = 0; k < nearest.count(); part += near(k++).count()) {
      near(k).takeLevels(least, part);
    }
    return true;
  }

  private boolean hasRoom(double[] now) {
    for (int k = 0, part = 0; k < nearest.count(); k++) {
      for (int i = 0; i < near(k).count(); i++, part++) {
        if (!near(k)
            .hasRoom(
                i,
                now[part],
                commanded[0][part],
                commanded[1][part],
                near(k).wanted(i, least, part),
                periodsHeld * tuning.period())) {
          return false;
        }
      }
    }
    return true;
  }

  /** Finds B, once in a step. A baseline that is plainly allowed does not need it. */
  private void measure() {
    if (isMeasured) {
      return;
    }
    isMeasured = true;
    least.hold(start, own, 0);
    least.fallBack();
    least.measureLosses();
    mostSpeed = Double.POSITIVE_INFINITY;
    isPushed = false;
    isPressed = false;
    parts = 0;
    for (int k = 0; k < nearest.count(); k++) {
      isPushed |= near(k).prepare(least, parts, periodsHeld * tuning.period(), keepsLevels);
      parts += near(k).count();
    }
    isClear = true;
    meetsNoMore = true;
    for (int part = 0; part < parts; part++) {
      isClear &= least.after[part] >= 0;
      meetsNoMore &= least.after[part] >= 0 || least.during[part] < 0;
    }
    // Points wander, and people come close. Neither is a reason to do more than fall back.
    if (near(0).obstacle.constraint().isSensed()) {
      isPushed = false;
      if (near(0).obstacle.constraint().variesInTime()) {
        holdOwnInput();
        // B then allows for a late stop, and may be below 0 though a plan passes.
        isClear = true;
      }
      near(0).excuse(least.after, 0);
    }
  }

  @Override
  public void matchFallback() {
    measure();
    holdOwnInput();
    for (int k = 0, part = 0; k < nearest.count(); part += near(k++).count()) {
      near(k).match(least.after, part, k == 0);
    }
  }

  private void holdOwnInput() {
    policy.choose(start, own);
    least.hold(start, own, periodsHeld);
    least.fallBack();
  }

  @Override
  public double level() {
    measure();
    return near(0).level();
  }

  @Override
  public boolean isClear() {
    measure();
    return isClear;
  }

  @Override
  public boolean meetsNoMore() {
    measure();
    return meetsNoMore;
  }

  /**
   * Returns whether a baseline meets every condition. Corrections may then be no faster than it.
   */
  @Override
  public boolean allows(double[] baseline) {
    if (!isAlone && !policy.fallback().rests()) {
      least.hold(start, baseline, periodsHeld);
      if (!keepsReserve()) {
        return false;
      }
    }
    measure();
    mostSpeed = Double.POSITIVE_INFINITY;
    evaluate(baseline, rows);
    double speed = speed(baseline);
    haste = Math.min(1, speed / (HASTY * samples.speed()));
    mostSpeed = isPushed ? mostSpeed : speed + speedRoom(baseline, speed);
    boolean allowed = true;
    for (int row = 0; row < count(); row++) {
      allowed &= rows[row] >= 0;
    }
    // A machine that is well under way is not being wedged.
    isPressed = !allowed && speed < samples.speed();
    return allowed;
  }

  /**
   * A machine that cannot stop is not to spend H's reserve of gamma t on the input that was held
   * last.
   */
  private boolean keepsReserve() {
    double ahead = predictor.delay() + periodsHeld * tuning.period();
    return isAlone
        || policy.fallback().rests()
        || nearest.least(least.state, ahead, Double.NEGATIVE_INFINITY)
            >= leastBarrier - LEVEL * near(0).size();
  }

  /**
   * Returns by how much a correction may be faster than a baseline that ends at some speed. Among
   * points, one that brakes gets hardly any room: at the brake's limit, a little more speed takes a
   * far higher command.
   */
  private double speedRoom(double[] baseline, double speed) {
    double room = SPEED_ROOM * samples.speed();
    if (!near(0).obstacle.constraint().isSensed()) {
      return room;
    }
    predictor.integrator().dynamics().evaluate(start, baseline, rates);
    return policy.fallback().roles().travel(rates) > speed + 2 * room ? room / 10 : room;
  }

  @Override
  public int binding() {
    int binding = -1;
    double lowest = 0;
    for (int k = 0, row = hardCount(); isMeasured && k < nearest.count(); k++) {
      for (int i = 0; i < near(k).count(); i++, row++) {
        if (rows[row] < lowest) {
          binding = nearest.position(k);
          lowest = rows[row] - ROUNDING;
        }
      }
    }
    return binding;
  }

  @Override
  public boolean isNoFaster(double[] input) {
    measure();
    least.hold(start, input, periodsHeld);
    return speed(input) <= mostSpeed;
  }

  /**
   * Writes the input of U nearest to a target that meets the conditions, or else breaks them least.
   * It looks near a guess, and lets the machine go faster only if it must.
   */
  @Override
  public boolean solve(double[] target, double[] guess, double[] input) {
    measure();
    policy.choose(start, own);
    search.setRough(keepsLevels);
    if (solveTightly(target, guess, input) || search.solveNear(target, guess, own, input)) {
      return true;
    }
    boolean wasLimited = mostSpeed < Double.POSITIVE_INFINITY;
    mostSpeed = Double.POSITIVE_INFINITY;
    return wasLimited && search.solveNear(target, guess, own, input);
  }

  /** Looks for a correction that also wins back some room, if noise can have cost any. */
  private boolean solveTightly(double[] target, double[] guess, double[] input) {
    boolean isTighter = false;
    double duration = periodsHeld * tuning.period();
    for (int k = 0, row = hardCount(); k < nearest.count() && isPressed; row += near(k++).count()) {
      isTighter |=
          !near(k).obstacle.constraint().variesInTime()
              && near(k).tighten(haste * haste, duration, rows, row);
    }
    boolean found = isTighter && search.solveNear(target, guess, own, input);
    for (int k = 0; k < nearest.count(); k++) {
      near(k).loosen();
    }
    return found;
  }

  @Override
  public int count() {
    return hardCount() + parts + 1;
  }

  @Override
  public int hardCount() {
    return inputSet.count();
  }

  @Override
  public void evaluate(double[] input, double[] values) {
    inputSet.evaluate(input, values);
    least.hold(start, input, periodsHeld);
    least.fallBack();
    for (int k = 0, part = 0; k < nearest.count(); k++) {
      for (int i = 0; i < near(k).count(); i++, part++) {
        values[hardCount() + part] =
            near(k).slack(i, least.during[part], least.after[part]) + ROUNDING;
      }
    }
    values[count() - 1] = Math.min(1, (mostSpeed - speed(input)) / samples.speed());
  }

  /** Returns the speed at the end of the input that was held last. */
  private double speed(double[] input) {
    predictor.integrator().dynamics().evaluate(least.state, input, rates);
    return policy.fallback().roles().travel(rates);
  }

  private PartConditions near(int index) {
    return conditions.get(nearest.position(index));
  }
}
