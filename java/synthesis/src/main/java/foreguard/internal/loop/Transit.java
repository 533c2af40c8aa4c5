package foreguard.internal.loop;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.SplittableRandom;

/** The inputs on their way to a plant, during one run. They arrive in the order of sending. */
final class Transit {
  /** In a step, the delay changes with a chance between this and 1, which the seed picks. */
  private static final double RAREST_CHANGE = 0.05;

  private final Delay bounds;
  private final SplittableRandom random;
  private final double changeChance;
  private final Queue<Sent> underWay = new ArrayDeque<>();
  private double delay;
  private double lastArrival;

  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  private record Sent(double arrival, double[] input) {}

  Transit(Delay bounds, long seed) {
    this.bounds = bounds;
    random = new SplittableRandom(~seed);
    changeChance = StrictMath.pow(RAREST_CHANGE, random.nextDouble());
    delay = draw();
  }

  /** An input that would overtake the last waits for it, which is still within the bounds. */
  void send(double time, double[] input) {
    lastArrival = Math.max(lastArrival, time + delay);
    underWay.add(new Sent(lastArrival, input.clone()));
    delay = random.nextDouble() < changeChance ? draw() : delay;
  }

  /** Returns when the next input arrives; +infinity if none is under way. */
  double nextArrival() {
    return underWay.isEmpty() ? Double.POSITIVE_INFINITY : underWay.element().arrival;
  }

  /** Removes the next input, and returns it. */
  double[] receive() {
    return underWay.remove().input;
  }

  /** Half of the draws are at a bound. */
  private double draw() {
    double free = bounds.min() + (bounds.max() - bounds.min()) * random.nextDouble(-0.5, 1.5);
    return Math.max(bounds.min(), Math.min(bounds.max(), free));
  }
}
