package foreguard.benchmarks.narrow;

/**
 * The judge: a path of a planted problem, by Kutta's 3/8 rule with step doubling. It shares no code
 * with Foreguard, and it slows down at the feature, since it knows where that is.
 */
final class Flight {
  private static final double TOLERANCE = 1e-10;
  private static final double LONGEST_STEP = 0.05;
  private static final double SHORTEST_STEP = 1e-9;
  private static final int STEPS_PER_WIDTH = 40;
  private static final int TRISECTIONS = 50;

  private final Planted system;
  private final double gamma;
  private double[] state;
  private double time;
  private double least;

  /** Starts a path whose score is h - gamma t. */
  Flight(Planted system, double[] start, double gamma) {
    this.system = system;
    this.gamma = gamma;
    state = start.clone();
    least = system.constraint(start);
  }

  double[] state() {
    return state.clone();
  }

  double time() {
    return time;
  }

  /** Returns the least score so far. */
  double least() {
    return least;
  }

  void hold(double input, double duration) {
    double end = time + duration;
    while (time < end - SHORTEST_STEP / 2) {
      step(input, end - time);
    }
  }

  /** Takes one step, of at most some length. */
  void step(double input, double most) {
    Feature feature = system.feature();
    double room = Math.abs(state[0] - feature.centre()) - feature.width();
    double speed = Math.abs(system.rates(state, input)[0]) + 1;
    double travel = Math.max(room, feature.width() / STEPS_PER_WIDTH);
    double length = Math.min(Math.min(most, LONGEST_STEP), travel / speed);
    while (length > SHORTEST_STEP && error(input, length) > TOLERANCE) {
      length /= 2;
    }
    least = Math.min(least, lowest(input, length));
    state = after(input, length);
    time += length;
  }

  private double error(double input, double length) {
    double[] coarse = kutta(state, input, length);
    double[] fine = after(input, length);
    return Math.hypot(coarse[0] - fine[0], coarse[1] - fine[1]);
  }

  /** A step is too short for two dips. */
  private double lowest(double input, double length) {
    double atEnd = score(input, length);
    if (score(input, 0.999 * length) >= atEnd || score(input, 0.001 * length) >= score(input, 0)) {
      return atEnd;
    }
    double from = 0;
    double to = length;
    for (int n = 0; n < TRISECTIONS; n++) {
      double third = (to - from) / 3;
      if (score(input, from + third) < score(input, to - third)) {
        to -= third;
      } else {
        from += third;
      }
    }
    return Math.min(atEnd, score(input, from));
  }

  private double score(double input, double later) {
    return system.constraint(after(input, later)) - gamma * (time + later);
  }

  private double[] after(double input, double length) {
    return kutta(kutta(state, input, length / 2), input, length / 2);
  }

  private double[] kutta(double[] x, double input, double length) {
    double[] a = system.rates(x, input);
    double[] b = system.rates(plus(x, length / 3, a), input);
    double[] c = system.rates(plus(plus(x, -length / 3, a), length, b), input);
    double[] d = system.rates(plus(x, length, plus(plus(a, -1, b), 1, c)), input);
    return plus(x, length / 8, plus(plus(a, 1, d), 3, plus(b, 1, c)));
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return new double[] {x[0] + factor * y[0], x[1] + factor * y[1]};
  }
}
