package foreguard.internal.robust;

import foreguard.internal.domain.Domain;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;

/**
 * Integrates the moves of a game, on one thread. Near {@link NarrowRates}, the move's choices drive
 * each sharp rate up or down, as far as it could go from any state within a cell.
 *
 * <p>In general that is its bound there. But a strip across one axis, which the system is sure to
 * cross, acts only for a moment. So the rate takes its usual value, and gets the strip's whole
 * <em>impulse</em> as fast as its bound allows, from a cell ahead: the integral of its excess, over
 * the speed.
 */
final class GameFlow {
  /**
   * An impulse is found to this share of a cell in each piece, and a smaller one does not count.
   */
  private static final double ACCURACY = 1e-3;

  private static final int MOST_HALVINGS = 20;
  private static final int SAMPLES = 7;

  private final DiscreteGame game;
  private final NarrowRates narrow;
  private final TapeDynamics exact;
  private final IntervalTape bounds;
  private final RungeKutta integrator;
  private final double[] low;
  private final double[] high;
  private final double[] probe;
  private final double[] rate;

  /** While a strip is crossed, the sharp rates for one RK4 step. */
  private final double[] held;

  /** By sharp rate and with its sign, its usual value, and the impulse that it has yet to get. */
  private final double[] usuals;

  private final double[] owed;
  private final double[] owedAfter;
  private boolean isCrossing;

  /** Up to where along the strip's axis this move has had its impulses, or NaN. */
  private double charged;

  GameFlow(DiscreteGame game) {
    this.game = game;
    narrow = game.narrowRates;
    exact = new TapeDynamics(game.f);
    bounds = new IntervalTape(game.f);
    integrator =
        new RungeKutta(narrow.rates.length == 0 ? exact : this::evaluate, game.units.length);
    low = new double[game.f.inputCount()];
    high = new double[low.length];
    probe = new double[game.units.length];
    rate = new double[probe.length];
    held = new double[narrow.rates.length];
    usuals = new double[held.length];
    owed = new double[held.length];
    owedAfter = new double[held.length];
  }

  /** Moves a state on by one RK4 step, which is the first of a move or follows the last. */
  void step(double[] state, double[] move, double duration, boolean isFirst) {
    if (isFirst || !isCrossing) {
      charged = Double.NaN;
      Arrays.fill(usuals, Double.NEGATIVE_INFINITY);
      Arrays.fill(owed, 0);
    }
    isCrossing = held.length > 0 && narrow.isStrip() && holdImpulses(state, move, duration);
    integrator.step(state, move, duration);
  }

  private void evaluate(double[] state, double[] move, double[] result) {
    exact.evaluate(state, move, result);
    int[] rates = narrow.rates;
    if (isCrossing) {
      for (int k = 0; k < rates.length; k++) {
        result[rates[k]] = held[k];
      }
    } else if (narrow.isNear(state)) {
      surround(state, move);
      bounds.bound(low, high);
      for (int k = 0; k < rates.length; k++) {
        result[rates[k]] = sign(move, k) * most(rates[k], sign(move, k));
      }
    }
  }

  /** Sets the box to a move, and to all within a cell of a state along the sharp axes. */
  private void surround(double[] state, double[] move) {
    for (int i = 0; i < low.length; i++) {
      low[i] = i < state.length ? state[i] : move[i - state.length];
      high[i] = low[i];
    }
    for (int axis : narrow.axes) {
      low[axis] -= game.units[axis];
      high[axis] += game.units[axis];
    }
  }

  private int sign(double[] move, int choice) {
    return move[low.length - probe.length + choice] > 0 ? 1 : -1;
  }

  /** Returns the greatest that a rate times a sign is in the last box. */
  private double most(int which, int sign) {
    return sign > 0 ? bounds.high(which) : -bounds.low(which);
  }

  /** Finds the sharp rates of a step that crosses a strip, and returns whether this is one. */
  private boolean holdImpulses(double[] state, double[] move, double duration) {
    int axis = narrow.axes[0];
    exact.evaluate(state, move, rate);
    double way = rate[axis] * duration;
    boolean near = false;
    for (int half = 0; half <= 2; half++) {
      near |= narrow.isNear(along(state, axis, state[axis] + way * half / 2));
    }
    if (!near) {
      return false;
    }
    double back = state[axis] - Math.copySign(game.units[axis], way);
    double front = state[axis] + way + Math.copySign(game.units[axis], way);
    Arrays.fill(held, 0);
    double speed = leastSpeed(state, move, back, front, 0);
    // The impulses may slow the crossing, so the speed must hold after them too.
    for (int pass = 0; pass < 2 && speed > 0; pass++) {
      for (int k = 0; k < held.length; k++) {
        held[k] = heldRate(state, move, k, back, front, speed, duration);
      }
      double after = leastSpeed(state, move, back, front, duration);
      if (after >= speed) {
        charged = front;
        System.arraycopy(owedAfter, 0, owed, 0, owed.length);
        return true;
      }
      speed = 0.9 * after;
    }
    return false;
  }

  private double[] along(double[] state, int axis, double value) {
    System.arraycopy(state, 0, probe, 0, probe.length);
    probe[axis] = value;
    return probe;
  }

  /** Bounds the speed from back to front, under any disturbances, while the held rates act. */
  private double leastSpeed(
      double[] state, double[] move, double back, double front, double duration) {
    int axis = narrow.axes[0];
    surround(state, move);
    for (int i = state.length + game.model.inputs().size(); i < low.length; i++) {
      Domain.Range range = game.domain.range(i);
      low[i] = range.min();
      high[i] = range.max();
    }
    for (int k = 0; k < held.length; k++) {
      low[narrow.rates[k]] += Math.min(0, held[k] * duration);
      high[narrow.rates[k]] += Math.max(0, held[k] * duration);
    }
    boundBetween(back, front);
    return -most(axis, front > back ? -1 : 1);
  }

  private double heldRate(
      double[] state,
      double[] move,
      int k,
      double back,
      double front,
      double speed,
      double duration) {
    int which = narrow.rates[k];
    int sign = sign(move, k);
    double[] samples = new double[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      exact.evaluate(
          along(state, narrow.axes[0], back + (front - back) * i / (SAMPLES - 1)), move, rate);
      samples[i] = sign * rate[which];
    }
    Arrays.sort(samples);
    // It never falls, since the impulses so far were measured above it.
    usuals[k] = Math.max(usuals[k], samples[SAMPLES / 2]);
    double usual = usuals[k];
    surround(state, move);
    double slight = ACCURACY * game.units[which];
    double from = Double.isNaN(charged) ? back : charged;
    double impulse = owed[k] + excess(which, sign, usual, from, front, slight * speed, 0) / speed;
    boundBetween(back, front);
    // The usual rate has no time to undo any of an impulse.
    double driven = (impulse > 10 * slight ? Math.max(0, usual) : usual) + impulse / duration;
    owedAfter[k] = Math.min(impulse, Math.max(0, driven - most(which, sign)) * duration);
    return sign * Math.min(driven, most(which, sign));
  }

  /**
   * Bounds the integral, along the strip's axis, of what a signed rate has above its usual value.
   */
  private double excess(
      int which, int sign, double usual, double from, double to, double tolerance, int halvings) {
    boundBetween(from, to);
    double length = Math.abs(to - from);
    double above = Math.max(0, most(which, sign) - usual);
    double doubt = Math.min(above, bounds.high(which) - bounds.low(which));
    if (!(doubt * length > tolerance) || halvings == MOST_HALVINGS || Double.isInfinite(doubt)) {
      return above * length;
    }
    double middle = (from + to) / 2;
    return excess(which, sign, usual, from, middle, tolerance, halvings + 1)
        + excess(which, sign, usual, middle, to, tolerance, halvings + 1);
  }

  private void boundBetween(double one, double other) {
    low[narrow.axes[0]] = Math.min(one, other);
    high[narrow.axes[0]] = Math.max(one, other);
    bounds.bound(low, high);
  }
}
