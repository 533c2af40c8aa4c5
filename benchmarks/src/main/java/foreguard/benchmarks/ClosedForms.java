package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Compares robust tables of random sizes with the least h that the worst disturbance forces, which
 * no value may exceed. Prints a row of CSV for each problem.
 */
final class ClosedForms {
  private static final List<Function<SplittableRandom, Case>> KINDS =
      List.of(
          random -> fence("fence", "d", "%s - x", random),
          ClosedForms::cart,
          ClosedForms::load,
          random -> fence("peak", peak(random), "%s - x", random),
          random -> fence("thin-fence", "d", "abs(%s + 0.01 - x) - 0.01", random));

  private record Case(String kind, String problem, ToDoubleFunction<double[]> truth) {}

  private ClosedForms() {}

  static void report(int count, long seed) {
    System.out.println("kind,seed,most_above,truly_safe,called_safe,falsely_safe");
    for (long k = seed; k < seed + count; k++) {
      Case drawn = KINDS.get((int) (k % KINDS.size())).apply(new SplittableRandom(k));
      BarrierTable table = Synthesis.of(Problem.parse(drawn.problem)).threads(1).run().table();
      double above = Double.NEGATIVE_INFINITY;
      int[] counts = new int[3];
      for (long node = 0; node < table.grid().size(); node++) {
        double truth = drawn.truth.applyAsDouble(table.grid().state(node));
        double value = table.nodeValue(node);
        if (!Double.isNaN(truth)) {
          above = Math.max(above, value - truth);
          counts[0] += truth >= 0 ? 1 : 0;
          counts[1] += value >= 0 ? 1 : 0;
          counts[2] += value >= 0 && truth < -1e-6 ? 1 : 0;
        }
      }
      System.out.printf(
          Locale.ROOT,
          "%s,%d,%.4f,%d,%d,%d%n",
          drawn.kind,
          k,
          above,
          counts[0],
          counts[1],
          counts[2]);
    }
  }

  /** Returns a gust that is 1 only in a tenth to a thousandth of the range of d. */
  private static String peak(SplittableRandom random) {
    return "exp(-((d - %s)/%s)^2)"
        .formatted(random.nextDouble(-0.9, 0.9), Math.pow(10, random.nextDouble(-3, -1)));
  }

  /** The truth is L - x - v^2 / (2 (a - g)), in front of the fence. A thin one ends the fall. */
  private static Case fence(String kind, String gust, String constraint, SplittableRandom random) {
    double length = random.nextDouble(5, 80);
    double brake = random.nextDouble(1, 5);
    double push = brake * random.nextDouble(0.1, 0.7);
    double speed = Math.sqrt(length * (brake - push)) * random.nextDouble(0.7, 1.5);
    double delta = length * random.nextDouble(0.05, 0.3);
    String problem =
        """
        states: {x: {min: 0, max: %s, points: %s}, v: {min: -%s, max: %3$s, points: %s}}
        inputs: {a: {min: -%s, max: %5$s}}
        disturbances: {d: {min: -1, max: 1}}
        dynamics: {x: v, v: "a + %s*%s"}
        constraint: %s
        terminal: {set: [x <= %s, v <= 0], reach: end}
        horizon: %s
        steps: 40
        gamma: %s
        delta: %s
        """
            .formatted(
                length * random.nextDouble(0.9, 1.2),
                random.nextInt(31, 72),
                speed,
                random.nextInt(25, 52),
                brake,
                push,
                gust,
                constraint.formatted(length),
                length - delta,
                3 * speed / brake,
                random.nextBoolean() ? 0 : 0.03 * speed * random.nextDouble(),
                delta);
    double least = constraint.contains("abs") ? -0.01 : Double.NEGATIVE_INFINITY;
    return new Case(
        kind,
        problem,
        x ->
            x[0] > length && Double.isFinite(least)
                ? Double.NaN
                : Math.max(
                    least, length - x[0] - Math.pow(Math.max(0, x[1]), 2) / (2 * (brake - push))));
  }

  /** The truth is x - max(0, drift - v)^2 / (2 (a - push)). */
  private static Case cart(SplittableRandom random) {
    double length = random.nextDouble(6, 30);
    double brake = random.nextDouble(0.5, 3);
    double push = brake * random.nextDouble(0.1, 0.7);
    double speed = Math.sqrt(length * (brake - push)) * random.nextDouble(0.7, 1.3);
    double drift = speed * random.nextDouble(0.2);
    String problem =
        """
        states: {x: {min: -2, max: %s, points: %s}, v: {min: -%s, max: %3$s, points: %s}}
        inputs: {a: {min: -%s, max: %5$s}}
        disturbances: {drift: {min: -%s, max: %6$s}, push: {min: -%s, max: %7$s}}
        dynamics: {x: v + drift, v: a + push}
        constraint: x
        terminal: {set: [x >= %s, v >= %s], reach: end}
        horizon: %s
        steps: 40
        gamma: %s
        delta: %8$s
        """
            .formatted(
                length,
                random.nextInt(41, 82),
                speed,
                random.nextInt(31, 62),
                brake,
                drift,
                push,
                length / 3,
                0.3 * speed,
                3.5 * speed / brake,
                random.nextBoolean() ? 0 : 0.06 * speed * random.nextDouble());
    return new Case(
        "cart", problem, x -> x[0] - Math.pow(Math.max(0, drift - x[1]), 2) / (2 * (brake - push)));
  }

  /**
   * A load on a spring, x'' = -w^2 x - 2 z w x' + u + d. With g its response to an impulse, the
   * disturbance can force |x(t)| up to that of the free swing, plus (|d| - |u|) times the integral
   * of |g|.
   */
  private static Case load(SplittableRandom random) {
    double frequency = random.nextDouble(1, 8);
    double damping = frequency * random.nextDouble(0.02, 0.3);
    double room = random.nextDouble(0.5, 5);
    double input = room * frequency * damping * random.nextDouble(0.3, 1.5);
    double excess = Math.max(-input / 2, room * frequency * damping * random.nextDouble(-0.5, 2));
    double horizon = 3 / damping;
    String problem =
        """
        states: {x: {min: -%s, max: %1$s, points: %s}, v: {min: -%s, max: %3$s, points: %2$s}}
        inputs: {u: {min: -%s, max: %4$s}}
        disturbances: {d: {min: -%s, max: %5$s}}
        dynamics: {x: v, v: -%s*x - %s*v + u + d}
        constraint: %s - abs(x)
        terminal: {set: [x^2 + v^2/%6$s <= %s]}
        horizon: %s
        steps: 30
        gamma: %s
        delta: %s
        """
            .formatted(
                1.25 * room,
                random.nextInt(31, 62),
                1.25 * room * frequency,
                input,
                input + excess,
                frequency * frequency,
                2 * damping,
                room,
                room * room / 16,
                horizon,
                random.nextBoolean() ? 0 : 0.2 * room / horizon,
                0.75 * room);
    return new Case("load", problem, x -> room - widestSwing(x, frequency, damping, excess));
  }

  private static double widestSwing(double[] x, double frequency, double damping, double excess) {
    double turn = Math.sqrt(frequency * frequency - damping * damping);
    double step = 0.05 / turn;
    double forced = 0;
    double widest = 0;
    for (double t = 0; t < 8 / damping; t += step) {
      double fade = Math.exp(-damping * t);
      double impulse = fade * Math.sin(turn * t) / turn;
      double free = x[0] * fade * Math.cos(turn * t) + (x[1] + damping * x[0]) * impulse;
      widest = Math.max(widest, Math.abs(free) + excess * (forced + Math.abs(impulse) * step / 2));
      forced += Math.abs(impulse) * step;
    }
    return widest;
  }
}
