package foreguard.benchmarks.narrow;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.runtime.Axis;
import java.util.SplittableRandom;

/**
 * A small problem with a narrow feature, as Foreguard is given it and as the judge knows it. It has
 * the states x, from 0 to 10, and y, and one input between -1 and 1. The input 1 leads into danger,
 * and -1 is the best against it.
 *
 * @param strength the feature's effect on a path that crosses it, in no fixed unit
 */
record Planted(Family family, Feature feature, double strength, double gamma, int steps) {
  private static final double RANGE = 10;

  /** A drone drifts along x at this speed, and climbs or sinks at up to the next. */
  private static final double DRIFT = 1;

  private static final double CLIMB = 0.5;

  /** With this, the stronger peaks are more than the drone can climb against. */
  private static final double PEAK_GAIN = 1.6;

  enum Family {
    /** A cart with the speed y, and a dip of h to below 0. */
    WALL,
    /** A cart that loses its brakes on a patch before a buffer. */
    ICE,
    /** A cart that a short ramp throws towards a buffer. */
    RAMP,
    /** A drone at the height y, which a jet pushes down. */
    JET,
    /** The same, with the jet's strength as a disturbance. */
    GUST,
    /** A drone that is pushed down only by a narrow band of a disturbance's values. */
    PEAK;

    boolean isCart() {
      return this == WALL || this == ICE || this == RAMP;
    }
  }

  /** Seeds take the families and the forms in turn. Widths are uniform in their logarithm. */
  static Planted of(int seed) {
    var random = new SplittableRandom(seed);
    Family[] families = Family.values();
    Feature.Form[] forms = Feature.Form.values();
    double width = RANGE * Math.pow(10, random.nextDouble(-3, -1));
    Family family = families[seed % families.length];
    double centre = family.isCart() ? random.nextDouble(5, 7.5) : random.nextDouble(2.5, 3);
    return new Planted(
        family,
        new Feature(forms[seed % forms.length], centre, width),
        random.nextDouble(0.3, 0.9),
        random.nextBoolean() ? 0 : 0.03,
        random.nextInt(10, 17));
  }

  boolean isCart() {
    return family.isCart();
  }

  /** A drone's runs and their plans end on the grid. */
  double horizon() {
    return isCart() ? 8 : 4;
  }

  boolean isDisturbed() {
    return family == Family.GUST || family == Family.PEAK;
  }

  /** Returns the height of a feature of f, which makes its effect independent of its width. */
  private double push() {
    return 2 * strength / feature.width();
  }

  /** Returns how far from the feature's centre F begins. */
  private double berth() {
    return feature.width() + 0.3;
  }

  Problem problem() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", Axis.of(0, RANGE, isCart() ? 6 : 11));
    Expr y = model.state("y", isCart() ? Axis.of(-3, 3, 5) : Axis.of(-0.5, 2.5, 7));
    Expr u = model.input("u", -1, 1);
    Expr bump = feature.at(family == Family.PEAK ? model.disturbance("d", 0, RANGE) : x);
    Expr sink = u.times(-CLIMB);
    model.rate(x, isCart() ? y : Expr.of(DRIFT));
    model.rate(
        y,
        switch (family) {
          case WALL -> u;
          case ICE -> u.times(Expr.of(1).minus(bump));
          case RAMP -> u.plus(bump.times(push()));
          case JET -> sink.minus(bump.times(DRIFT * push()));
          case GUST -> sink.minus(bump.times(DRIFT * push()).times(model.disturbance("d", 0, 1)));
          case PEAK -> sink.minus(bump.times(CLIMB * PEAK_GAIN * strength));
        });
    Expr away = Expr.abs(x.minus(feature.centre()));
    Problem.Builder problem = Problem.of(model.build());
    if (isCart()) {
      problem
          .constraint(
              family == Family.WALL
                  ? Expr.min(Expr.of(1), away.plus(0.3)).minus(bump.times(1.3))
                  : Expr.of(RANGE).minus(x))
          .terminalSet(away.atLeast(berth()), x.atMost(RANGE - 0.5), Expr.abs(y).atMost(0.1));
    } else {
      problem.constraint(y).terminalSet(y.atLeast(0.5), x.atLeast(feature.centre() + berth()));
    }
    return problem.reach(Reach.END).horizon(horizon(), steps).gamma(gamma).delta(0.45).build();
  }

  /** Returns f, under the worst disturbance. */
  double[] rates(double[] state, double input) {
    double bump = family == Family.PEAK ? 1 : feature.at(state[0]);
    return new double[] {
      isCart() ? state[1] : DRIFT,
      switch (family) {
        case WALL -> input;
        case ICE -> input * (1 - bump);
        case RAMP -> input + push() * bump;
        case JET, GUST -> -CLIMB * input - DRIFT * push() * bump;
        case PEAK -> -CLIMB * (input + PEAK_GAIN * strength * bump);
      }
    };
  }

  double constraint(double[] state) {
    double x = state[0];
    if (family == Family.WALL) {
      return Math.min(1, Math.abs(x - feature.centre()) + 0.3) - 1.3 * feature.at(x);
    }
    return isCart() ? RANGE - x : state[1];
  }

  /** Returns a number that is at least 0 in F. */
  double terminalSlack(double[] state) {
    double past = state[0] - feature.centre();
    return isCart()
        ? Math.min(
            Math.abs(past) - berth(), Math.min(RANGE - 0.5 - state[0], 0.1 - Math.abs(state[1])))
        : Math.min(state[1] - 0.5, past - berth());
  }

  /** Returns a state on the way to the feature. Some are already lost. */
  double[] start(SplittableRandom random) {
    double x = feature.centre() - feature.width() - random.nextDouble(0.2, isCart() ? 2.5 : 1.5);
    return new double[] {x, isCart() ? random.nextDouble(0.5, 2.5) : random.nextDouble(0.1, 1.2)};
  }
}
