package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.RungeKutta;

/**
 * Plays the disturbances in a flight. The first input, which is the one that will act, is flown in
 * every case, and each must end where every barrier is safely above 0: from there on, the tables
 * promise an answer to any disturbance. So no status rests on a disturbance that happened to be
 * kind. Each later input meets the case that leads to the least height.
 */
final class Opponent {
  private final Flight flight;
  private final Surroundings surroundings;
  private final RungeKutta integrator;
  private final Pace pace;
  private final double[] scratch;

  /** The least height that counts as safe, since interpolation may overstate it. */
  double allowance;

  private boolean opening;

  Opponent(Flight flight, Surroundings surroundings, RungeKutta integrator, Pace pace, int states) {
    this.flight = flight;
    this.surroundings = surroundings;
    this.integrator = integrator;
    this.pace = pace;
    scratch = new double[states];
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
    double began = flight.ahead;
    PlanSource.copy(flight.state, scratch);

    for (int k = 0; k < integrator.cases(); k++) {
      integrator.select(k);
      if (!flight.fly(input, duration)
          || !flight.suffer(allowance - surroundings.heightAsEnd(flight.state, flight.ahead))) {
        return false;
      }
      PlanSource.copy(scratch, flight.state);
      flight.ahead = began;
    }
    return true;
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
