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
 * none. It only changes what is tried, so no status rests on it.
 */
final class Detour {
  /** It looks this often in a horizon. */
  private static final int LOOKS = 20;

  /** After finding nothing, it leaves out so many looks. */
  private static final int LOOKS_SKIPPED = 2;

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

  private final double[] lastClear;

  /** The input that is turned, or -1, and its value. */
  private int turned = -1;

  private double value;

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

  /** Forgets its choice, as the baseline is no longer held back. */
  void reset() {
    turned = -1;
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
      look(start, baseline, last);
      untilLook = (turned < 0 ? LOOKS_SKIPPED + 1 : 1) * periodsPerLook - 1;
    }
    if (turned >= 0) {
      target[turned] = last[turned] + RAMP * (value - last[turned]);
    }
  }

  /** Keeps to the side that it has chosen. It then prefers the shortest turn, and the least. */
  private void look(double[] start, double[] baseline, double[] last) {
    int before = turned;
    double side = before < 0 ? 0 : value - own[before];
    double least = Double.POSITIVE_INFINITY;
    turned = -1;

    policy.choose(start, own);
    for (int j = 0; j < own.length && own.length > 1; j++) {
      double asked = space.clamp(j, baseline[j]);
      // An input that the barrier turns by itself leads round with less correction.
      boolean swerves = before < 0 && Math.abs(last[j] - asked) > space.width(j) / LEVELS;
      if (swerves
          || fly(start, baseline, j, asked, TURNS[0], false)
          || !roles.isInRange(state, start)) {
        continue;
      }
      for (int i = 0; i < way.length; i++) {
        way[i] = roles.isPosition(i) && i != roles.clock() ? state[i] - start[i] : 0;
      }
      double needed = Math.max(PROGRESS, progress(start, lastClear) + BEYOND);
      for (int k = 0; needed < 1 && k < TURNS.length * (LEVELS + 1); k++) {
        int turn = k / (LEVELS + 1);
        double tried = space.min(j) + space.width(j) * (k % (LEVELS + 1)) / LEVELS;
        boolean changesSide = before >= 0 && (j != before || side * (tried - own[j]) < 0);
        double cost =
            (Math.abs(tried - asked) + Math.abs(tried - last[j])) / (2 * space.width(j))
                + turn
                + (changesSide ? TURNS.length : 0);
        if (cost < least
            && fly(start, baseline, j, tried, TURNS[turn], true)
            && progress(start, state) > needed
            && goesOn()) {
          least = cost;
          turned = j;
          value = tried;
        }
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
        input[i] =
            i == j
                ? (k < looks ? first : own[j])
                : k < waits ? own[i] : space.clamp(i, baseline[i]);
      }
      predictor.inputSet().pullIn(input);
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
