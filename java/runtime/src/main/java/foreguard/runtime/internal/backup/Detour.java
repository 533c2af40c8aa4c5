package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.FallbackRun;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;

/**
 * Finds the way round something that stands straight ahead. There the least correction is to brake
 * for ever, since a slight swerve gains nothing. So while the baseline is held back, this looks for
 * a turn of one input that clears the obstacle and still gets the machine on. At a wall there is
 * none. It only changes what is tried, so no status rests on it. To keep each step short, a look
 * tries one input and one length of turn in a step.
 */
final class Detour {
  /** It looks this often in a horizon. */
  private static final int LOOKS = 20;

  /** A trial lasts so many looks before the fallback. */
  private static final int LENGTH = 10;

  /** The looks that a turn may last. The longest is made on the spot, before the trial. */
  private static final int[] TURNS = {3, 6, LENGTH};

  /** In each step, the input moves this share of the way to the value that was found. */
  private static final double RAMP = 0.3;

  /** An input's range is tried in so many steps. */
  private static final int LEVELS = 10;

  /**
   * In the baseline's direction, a detour must get this share as far as the baseline would. It must
   * also get further than where that is blocked, by {@link #BEYOND}.
   */
  private static final double PROGRESS = 0.5;

  private static final double BEYOND = 0.15;

  /** It keeps this share of the level that the barrier would hold it at. */
  private static final double OF_LEVEL = 0.8;

  /** The way on from its end is tried at so many places. */
  private static final int LOOKS_BEYOND = 8;

  private final Predictor predictor;
  private final InputSpace space;
  private final ConstraintSet constraints;
  private final FallbackPolicy policy;
  private final StateRoles roles;
  private final FallbackRun run;
  private final Tuning tuning;
  private final double usualSpeed;
  private final int periodsPerLook;
  private final double[] own;
  private final double[] input;
  private final double[] state;

  /** How far the baseline would take the positions. */
  private final double[] way;

  /** The share of that way which a detour must get along. */
  private double needed;

  private final double[] lastClear;

  /** The input that is turned, or -1, and its value. */
  private int turned = -1;

  private double value;

  /** What the look under way tries next, counted by the length of turn and then by the input. */
  private int next;

  private int untilLook;
  private double floor;

  Detour(
      Predictor predictor,
      FallbackPolicy policy,
      ConstraintSet constraints,
      Tuning tuning,
      double usualSpeed) {
    this.usualSpeed = usualSpeed;
    this.predictor = predictor;
    this.policy = policy;
    this.constraints = constraints;
    this.tuning = tuning;
    space = predictor.inputSet().space();
    roles = policy.fallback().roles();
    run = new FallbackRun(policy, predictor);
    periodsPerLook = PlanTiming.count(predictor.timing().horizon() / LOOKS, tuning.period());
    own = predictor.newInput();
    input = predictor.newInput();
    state = predictor.newState();

    way = predictor.newState();
    lastClear = predictor.newState();
  }

  /** Returns whether it is turning an input. */
  boolean isActive() {
    return turned >= 0;
  }

  /** Returns whether its last look found no way round, and the next has not begun. */
  boolean hasFailed() {
    return !isActive() && untilLook > 0;
  }

  /** Forgets its choice, as the baseline is no longer held back. */
  void reset() {
    turned = -1;
    next = 0;
    untilLook = 0;
  }

  /** Forgets its choice until the next look, as another input was preferred. */
  void drop() {
    turned = -1;
  }

  /** Turns one input of a target, from its last value, if that leads round what is ahead. */
  void steer(double[] start, double[] baseline, double[] last, double level, double[] target) {
    if (untilLook-- <= 0) {
      double clearance = constraints.clearance(start, predictor.delay());
      floor =
          Math.max(
              Math.min(4 * tuning.reserve(), clearance / 2), OF_LEVEL * Math.min(level, clearance));
      policy.choose(start, own);
      boolean hasEnded = isActive() ? keepSide(start, baseline, last) : look(start, baseline, last);
      untilLook = hasEnded ? (isActive() ? 1 : 2) * periodsPerLook - 1 : 0;
    }
    if (turned >= 0) {
      target[turned] = last[turned] + RAMP * (value - last[turned]);
    }
  }

  /** Looks again on the side that it has chosen. Returns false if a new look must follow. */
  private boolean keepSide(double[] start, double[] baseline, double[] last) {
    int j = turned;
    double side = value - own[j];
    turned = -1;
    boolean isOpen = isBlocked(start, baseline, j);
    for (int turn = 0; turn < TURNS.length && isOpen && !isActive(); turn++) {
      tryTurns(start, baseline, last, j, TURNS[turn], side);
    }
    return isActive() || !isOpen;
  }

  /** Goes on with a look, the shortest turns first, and returns whether it has ended. */
  private boolean look(double[] start, double[] baseline, double[] last) {
    int inputs = own.length;
    boolean hasTried = false;
    for (int seen = 0; seen < inputs && inputs > 1 && !hasTried; seen++, next++) {
      int j = next % inputs;
      // An input that the barrier turns by itself leads round with less correction.
      boolean swerves = Math.abs(last[j] - space.clamp(j, baseline[j])) > space.width(j) / LEVELS;
      hasTried = next < TURNS.length * inputs && !swerves && isBlocked(start, baseline, j);
      if (hasTried) {
        tryTurns(start, baseline, last, j, TURNS[next / inputs], 0);
      }
    }
    boolean hasEnded = isActive() || !hasTried || next == TURNS.length * inputs;
    next = hasEnded ? 0 : next;
    return hasEnded;
  }

  /** Returns whether the baseline meets something that a turn of one input may get past. */
  private boolean isBlocked(double[] start, double[] baseline, int j) {
    if (fly(start, baseline, j, baseline[j], TURNS[0], false) || !roles.isInRange(state, start)) {
      return false;
    }
    for (int i = 0; i < way.length; i++) {
      way[i] = roles.isPosition(i) && i != roles.clock() ? state[i] - start[i] : 0;
    }
    needed = Math.max(PROGRESS, progress(start, lastClear) + BEYOND);
    return needed < 1;
  }

  /** Chooses the least turn of some length that gets past, on one side unless that is 0. */
  private void tryTurns(
      double[] start, double[] baseline, double[] last, int j, int looks, double side) {
    double least = Double.POSITIVE_INFINITY;
    for (int level = 0; level <= LEVELS; level++) {
      double tried = space.min(j) + space.width(j) * level / LEVELS;
      double cost = Math.abs(tried - space.clamp(j, baseline[j])) + Math.abs(tried - last[j]);
      if (cost < least
          && side * (tried - own[j]) >= 0
          && fly(start, baseline, j, tried, looks, true)
          && progress(start, state) > needed
          && goesOn()) {
        least = cost;
        turned = j;
        value = tried;
      }
    }
  }

  /**
   * Predicts the baseline with one input at a value for some looks, and then at the fallback's.
   * Returns whether that and the fallback after it are clear.
   *
   * @param stops whether to give up at the first state that is not
   */
  private boolean fly(
      double[] start, double[] baseline, int j, double first, int looks, boolean stops) {
    double look = periodsPerLook * tuning.period();
    int waits = looks == LENGTH ? looks : 0;
    boolean clear = true;
    copy(start, state);
    copy(start, lastClear);
    for (int k = 0; k < waits + LENGTH && (clear || !stops); k++) {
      for (int i = 0; i < input.length; i++) {
        input[i] = i == j || k < waits ? own[i] : baseline[i];
      }
      input[j] = k < looks ? first : input[j];
      predictor.inputSet().limit(input);
      predictor.predict(state, input, look, state);
      clear = clear && isClear(start, (k + 1) * look);
    }
    run.start(state);
    for (int k = 0; k < policy.fallback().knots() && !run.isSteady() && (clear || !stops); k++) {
      run.advance();
      copy(run.state(), state);
      clear = clear && isClear(start, (waits + LENGTH) * look + run.elapsed());
    }
    return clear;
  }

  private boolean isClear(double[] start, double ahead) {
    boolean clear =
        roles.isInRange(state, start)
            && constraints.clearance(state, predictor.delay() + ahead) >= floor;
    if (clear) {
      copy(state, lastClear);
    }
    return clear;
  }

  /**
   * Returns whether the way is open beyond a detour's end, in the baseline's direction. At a wall
   * it is not, though a long robot gets closer to one by turning.
   */
  private boolean goesOn() {
    double length = LENGTH * periodsPerLook * tuning.period();
    double share = usualSpeed * length / LOOKS_BEYOND / roles.travel(way);
    boolean clear = true;
    for (int k = 0; k < LOOKS_BEYOND && clear; k++) {
      Vectors.addMultiple(state, share, way);
      clear = constraints.clearance(state, predictor.delay() + length) >= 0;
    }
    return clear;
  }

  /** Returns how far a state is along the baseline's way, as a share. */
  private double progress(double[] start, double[] reached) {
    double along = 0;
    double whole = 0;
    for (int i = 0; i < state.length; i++) {
      along += way[i] * (reached[i] - start[i]);
      whole += way[i] * way[i];
    }
    return along / whole;
  }
}
