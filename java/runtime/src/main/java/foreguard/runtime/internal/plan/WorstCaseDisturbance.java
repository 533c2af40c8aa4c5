package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import java.util.Optional;

/**
 * Plays the disturbances in a flight. The first input, which is the one that will act, is flown in
 * every case and in the worst between them. Each must end where every barrier is safely above 0:
 * from there on, the tables promise an answer to any disturbance. So no status rests on a
 * disturbance that happened to be kind. Each later input meets the case that leads to the least
 * height.
 *
 * <p>A first input that falls short is mostly judged by where it leads if it is held for a step of
 * the sweeps. The tables promise an answer only over that time: within one period, the slope of a
 * cell may point the wrong way, and following it loses ever more.
 */
final class WorstCaseDisturbance {
  /** A step of the sweeps lasts so many knots. */
  private static final double SWEPT_KNOTS = 2;

  /** What an input falls short by after one period counts this much. */
  private static final double NEAR_WEIGHT = 0.0625;

  private final Flight flight;
  private final Surroundings surroundings;
  private final RungeKutta integrator;
  private final PlanTiming pace;
  private final double[] start;
  private final double[] scratch;
  private final Optional<DisturbanceLineSearch> valleys;

  /** The least height that counts as safe, since interpolation may overstate it. */
  double allowance;

  private boolean opening;

  /** The first input, with how long it is held, from when, and the weight of falling short. */
  private double[] first = {};

  private double held;
  private double began;
  private double weight;

  WorstCaseDisturbance(
      Flight flight,
      Surroundings surroundings,
      RungeKutta integrator,
      PlanTiming pace,
      int states) {
    this.flight = flight;
    this.surroundings = surroundings;
    this.integrator = integrator;
    this.pace = pace;
    start = new double[states];
    scratch = new double[states];
    valleys = integrator.valleys(this::heightUnder);
  }

  /** Starts a flight. */
  void start() {
    opening = true;
  }

  /** Holds an input for some time, and returns whether the flight goes on. */
  boolean hold(double[] input, double duration) {
    if (opening && !survivesEveryCase(input, duration)) {
      return false;
    }
    opening = false;
    integrator.select(worstCase(input, duration));
    return flight.fly(input, duration);
  }

  private boolean survivesEveryCase(double[] input, double duration) {
    double least = lowestEnd(input, duration, NEAR_WEIGHT);
    if (least < allowance) {
      least = lowestEnd(input, SWEPT_KNOTS * pace.span() * pace.period(), 1);
    }
    return !Double.isNaN(least);
  }

  /** Flies an input in every case. Returns the least height reached, or NaN to give up. */
  private double lowestEnd(double[] input, double duration, double weight) {
    first = input;
    held = duration;
    this.weight = weight;
    began = flight.ahead;
    PlanSource.copy(flight.state, start);

    DisturbanceLineSearch between = valleys.orElseThrow();
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < between.values.length; k++) {
      between.values[k] = flyFirst(between.points[k]);
      if (Double.isNaN(between.values[k])) {
        return Double.NaN;
      }
      least = Math.min(least, between.values[k]);
    }
    return between.search() < least ? flyFirst(between.bottom) : least;
  }

  /** Flies the first input and comes back. Returns the height reached, or NaN to give up. */
  private double flyFirst(double[] disturbances) {
    integrator.select(disturbances);
    if (!flight.fly(first, held)) {
      return Double.NaN;
    }
    double height = surroundings.heightAsEnd(flight.state, flight.ahead);
    PlanSource.copy(start, flight.state);
    flight.ahead = began;
    return flight.suffer(weight * (allowance - height)) ? height : Double.NaN;
  }

  private double heightUnder(double[] disturbances) {
    integrator.select(disturbances);
    integrator.advance(start, first, held, PlanTiming.count(held, pace.fineStep()), scratch);
    return surroundings.heightAsEnd(scratch, began + held);
  }

  private int worstCase(double[] input, double duration) {
    int steps = PlanTiming.count(duration, pace.coarseStep());
    int worst = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < integrator.cases(); k++) {
      integrator.select(k);
      if (!integrator.advance(flight.state, input, duration, steps, scratch)) {
        return k;
      }
      double height = surroundings.heightAsEnd(scratch, flight.ahead + duration);
      if (height < least) {
        least = height;
        worst = k;
      }
    }
    return worst;
  }
}
