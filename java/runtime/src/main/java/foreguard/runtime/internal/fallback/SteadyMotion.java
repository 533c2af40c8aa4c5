package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.search.Vectors.copy;

/**
 * Watches a machine under its fallback, at even intervals, until it is in a motion that it keeps:
 * rest, a straight course or a circle. Then it gives a box that holds all the motion to come.
 */
public final class SteadyMotion {
  /** A motion is followed for so many horizons, which stand for ever. */
  public static final double HORIZONS = 1000;

  /** A state is still if it would move by less than this share of its range in a horizon. */
  public static final double STILL = 1e-4;

  /** Anything less than this share is rounding. */
  private static final double ROUNDING = 1e-11;

  private static final double WANED = 0.25;

  private final StateRoles roles;
  private final double horizon;
  private final double still;
  private final double[] previous;
  private final double[] change;
  private final double[] firstCentre;
  private final double[] low;
  private final double[] high;

  private double fastest;
  private double latest;
  private int stillFor;
  private double turned;
  private boolean repeats;

  /** Prepares to watch, with {@link #STILL} or a coarser share. */
  public SteadyMotion(StateRoles roles, double horizon, double still) {
    this.still = still;
    this.roles = roles;
    this.horizon = horizon;
    previous = new double[roles.count()];
    change = new double[roles.count()];
    firstCentre = new double[roles.count()];
    low = new double[roles.count()];
    high = new double[roles.count()];
  }

  /** Starts to watch. */
  public void start(double[] state) {
    copy(state, previous);
    fastest = 0;
    stillFor = 0;
  }

  /** Takes the state after one more interval, and returns whether the motion is steady. */
  public boolean observe(double[] state, double interval) {
    double internal = 0;
    double turn = 0;
    for (int i = 0; i < state.length; i++) {
      if (!roles.isPosition(i)) {
        double share = Math.abs(state[i] - previous[i]) / roles.width(i);
        if (roles.isHeading(i)) {
          turn = Math.max(turn, share);
        } else {
          internal = Math.max(internal, share);
        }
      }
    }
    double intervals = horizon / interval;
    fastest = Math.max(fastest, internal);
    latest = internal;
    // Slowness is not enough: a machine leaves an unstable balance slowly too.
    boolean isFixed = internal <= ROUNDING;
    stillFor =
        isFixed || (internal * intervals <= still && 2 * internal <= fastest) ? stillFor + 1 : 0;
    boolean steady;
    if (turn * intervals > still) {
      steady = stillFor > 1 && hasGoneRound(state, 2 * Math.PI * turn, intervals);
    } else {
      steady = stillFor > (isFixed ? 0 : 1);
      if (steady) {
        goStraightOn(state, internal, intervals);
      }
    }
    turned = stillFor > 1 ? turned + turn : 0;
    for (int i = 0; i < state.length; i++) {
      change[i] = state[i] - previous[i];
      previous[i] = state[i];
    }
    return steady;
  }

  private void goStraightOn(double[] state, double internal, double intervals) {
    repeats = true;
    for (int i = 0; i < state.length; i++) {
      double move = (state[i] - previous[i]) * intervals;
      double doubt =
          roles.isPosition(i)
              ? Math.abs(move)
              : Math.max(Math.abs(move), internal * intervals * roles.width(i));
      boolean drifts = doubt > still * roles.width(i);
      double travel =
          move * (drifts || internal <= ROUNDING ? HORIZONS : lifetime(state, i, intervals));
      low[i] = state[i] + Math.min(drifts ? 0 : -doubt, travel);
      high[i] = state[i] + Math.max(drifts ? 0 : doubt, travel);
      repeats &= !drifts || i == roles.clock();
    }
  }

  /** Returns the horizons in which a state's creep would die out, at the pace that it changes. */
  private double lifetime(double[] state, int i, double intervals) {
    double step = state[i] - previous[i];
    double fading = Math.abs(step - change[i]) * intervals;
    return Math.abs(step) < HORIZONS * fading ? Math.abs(step) / fading : HORIZONS;
  }

  /** On a circle that turns by a in each interval, x + x'' / (2 - 2 cos a) is its centre. */
  private boolean hasGoneRound(double[] state, double angle, double intervals) {
    boolean isFirst = turned == 0 || stillFor == 2;
    boolean isRound = turned >= 1;
    repeats = true;
    for (int i = 0; i < state.length; i++) {
      // An arc leaves its chord by about an eighth of the second difference.
      double bulge = Math.abs(state[i] - previous[i] - change[i]) / 7;
      low[i] = Math.min(isFirst ? state[i] : low[i], previous[i] - bulge);
      high[i] = Math.max(isFirst ? state[i] : high[i], previous[i] + bulge);
      if (roles.isPosition(i) && (isFirst || isRound)) {
        double centre =
            previous[i] + (state[i] - previous[i] - change[i]) / (2 - 2 * Math.cos(angle));
        firstCentre[i] = isFirst ? centre : firstCentre[i];
        double drift = centre - firstCentre[i];
        if (Math.abs(drift) > still * roles.width(i)) {
          double laps = HORIZONS * intervals * angle / (2 * Math.PI);
          low[i] += Math.min(0, laps * drift);
          high[i] += Math.max(0, laps * drift);
          repeats &= i == roles.clock();
        }
      }
    }
    return isRound;
  }

  /**
   * Returns whether the steady motion is rest or a closed circle, and so goes nowhere new but in
   * time.
   */
  public boolean repeats() {
    return repeats;
  }

  /** Returns whether the steady motion is a closed circle, all of which has been seen. */
  public boolean isLap() {
    return repeats && turned >= 1;
  }

  /** Returns whether the internal states now move by a small share of the most that they have. */
  boolean hasWaned() {
    return latest <= WANED * fastest;
  }

  /** Returns the lower corner of the box. Do not change it. */
  public double[] low() {
    return low;
  }

  /** Returns its upper corner. */
  public double[] high() {
    return high;
  }
}
