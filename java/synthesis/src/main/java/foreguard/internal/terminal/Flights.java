package foreguard.internal.terminal;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.runtime.internal.fallback.SteadyMotion;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;

/** Flies the fallback from states of a funnel, to see how far each part of h falls. */
final class Flights {
  private static final double MOST_SPANS = 8;
  private static final double MOST_LAP_STEPS = 2000;

  /** A state has stopped if it would move by this share of the funnel's radius in a span. */
  private static final double STILL = 1e-3;

  /** A drift is followed from a step to a thousand spans, in times that grow by this factor. */
  private static final double GROWTH = 1.25;

  private final Clearances clearances;
  private final Motion motion;
  private final FallbackLoop loop;
  private final double delta;
  private final TapeFunction parts;
  private final TapeFunction kept;
  private final TapeFunction conditions;
  private final TapeFunction drift;

  Flights(Clearances clearances, double delta) {
    this.clearances = clearances;
    this.delta = delta;
    motion = clearances.motion;
    loop = motion.loop;
    parts = loop.machine.compile(clearances.parts);
    kept = loop.machine.compile(clearances.kept);
    conditions = loop.machine.compile(Inequality.slacks(clearances.conditions));
    drift =
        loop.machine.compile(
            loop.machine.model.states().stream()
                .map(state -> clearances.drift.getOrDefault(state, Formulas.ZERO))
                .toList());
  }

  /**
   * Returns how far each part falls below its clearance, for ever. That is infinite if the machine
   * does not settle, and -infinity at a state that F cannot hold. A fall that ends far above delta
   * is harmless, and counts for less.
   */
  double[] falls(double[] point, double radius) {
    double[] state = clearances.funnel.state(point, radius);
    double[] falls = kept.apply(state);
    if (!(kept.least(state) >= 0 && conditions.least(state) >= 0)) {
      Arrays.fill(falls, Double.NEGATIVE_INFINITY);
      return falls;
    }
    double[] lows = lows(state, STILL * Math.max(radius, STILL));
    Arrays.setAll(falls, i -> falls[i] - lows[i] - Math.max(0, lows[i] - 3 * delta));
    Arrays.setAll(falls, i -> Double.isNaN(falls[i]) ? Double.POSITIVE_INFINITY : falls[i]);
    return falls;
  }

  /** Returns the least value of each part, or NaN. */
  private double[] lows(double[] start, double still) {
    double[] lows = parts.apply(start);
    double[] state = start;
    double lap = Math.min(motion.lap(), MOST_LAP_STEPS * loop.step);
    double stillFor = 0;
    for (double time = 0; stillFor <= lap + loop.step; time += loop.step) {
      double[] next = loop.advanceFinely(state);
      lower(lows, Domain.middle(state, next));
      lower(lows, next);
      stillFor = loop.pace(state, next, i -> !motion.isFree(i)) <= still ? stillFor + loop.step : 0;
      if (!RungeKutta.isFinite(next) || (stillFor == 0 && time > MOST_SPANS * loop.span)) {
        if (lap > 0 || !(loop.pace(state, next, loop::isInternal) <= still)) {
          Arrays.fill(lows, Double.NaN);
          return lows;
        }
        // The loop is not linear, and has settled in a drift of its own.
        follow(lows, next, loop.machine.rates(next, loop.input(next)));
        return lows;
      }
      state = next;
    }
    if (!clearances.drift.isEmpty()) {
      follow(lows, state, drift.apply(state));
    }
    return lows;
  }

  private void follow(double[] lows, double[] start, double[] rates) {
    double[] state = start.clone();
    for (double time = loop.step; time < SteadyMotion.HORIZONS * loop.span; time *= GROWTH) {
      for (int i = 0; i < state.length; i++) {
        state[i] = start[i] + (loop.isInternal(i) ? 0 : time * rates[i]);
      }
      lower(lows, state);
    }
  }

  private void lower(double[] lows, double[] state) {
    double[] values = parts.values(state);
    for (int i = 0; i < lows.length; i++) {
      lows[i] = Math.min(lows[i], values[i]);
    }
  }
}
