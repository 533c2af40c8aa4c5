package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.RungeKutta;
import foreguard.runtime.internal.Valleys;
import java.util.Optional;

/**
 * Plays the disturbances in a flight. The first input, which is the one that will act, is flown in
 * every case and in the worst between them. Each must end where every barrier is safely above 0:
 * from there on, the tables promise an answer to any disturbance. So no status rests on a
 * disturbance that happened to be kind. Each later input meets the case that leads to the least
 * height.
 */
final class Opponent {
  private final Flight flight;
  private final Surroundings surroundings;
  private final RungeKutta integrator;
  private final Pace pace;
  private final double[] start;
  private final double[] scratch;
  private final Optional<Valleys> valleys;

  /** The least height that counts as safe, since interpolation may overstate it. */
  double allowance;

  private boolean opening;

  /** The first input, with how long it is held and from when. */
  private double[] first = {};

  private double held;
  private double began;

  Opponent(Flight flight, Surroundings surroundings, RungeKutta integrator, Pace pace, int states) {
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
    first = input;
    held = duration;
    began = flight.ahead;
    PlanSource.copy(flight.state, start);

    Valleys between = valleys.orElseThrow();
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < between.values.length; k++) {
      between.values[k] = flyFirst(between.points[k]);
      if (Double.isNaN(between.values[k])) {
        return false;
      }
      least = Math.min(least, between.values[k]);
    }
    return !(between.search() < least && Double.isNaN(flyFirst(between.bottom)));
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
    return flight.suffer(allowance - height) ? height : Double.NaN;
  }

  private double heightUnder(double[] disturbances) {
    integrator.select(disturbances);
    integrator.advance(start, first, held, Pace.count(held, pace.fineStep()), scratch);
    return surroundings.heightAsEnd(scratch, began + held);
  }

  private int worstCase(double[] input, double duration) {
    int steps = Pace.count(duration, pace.coarseStep());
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
