package foreguard.internal.loop;

import java.util.Arrays;
import java.util.SplittableRandom;

/** A plant's measurements during one run. */
final class Sensors {
  /** A wandering error moves by up to this share of its bound in a step. */
  private static final double WANDER = 0.15;

  /** In a step, a bang-bang error jumps with a chance between this and 1, which the seed picks. */
  private static final double RAREST_JUMP = 0.02;

  private final Noise noise;
  private final SplittableRandom random;
  private final double jumpChance;

  /** Each error, as a share of its bound. */
  private final double[] shares;

  Sensors(Noise noise, long seed) {
    this.noise = noise;
    random = new SplittableRandom(seed);
    var atFirst = new SplittableRandom(seed);
    jumpChance = StrictMath.pow(RAREST_JUMP, atFirst.nextDouble());
    shares = atFirst.split().doubles(noise.bounds().size(), -1, 1).toArray();
  }

  /** Returns the next measurement of the states. */
  double[] measure(double[] state) {
    double[] measured = Arrays.copyOf(state, shares.length);
    for (int i = 0; i < shares.length; i++) {
      double bound = noise.bounds().get(i);
      if (bound > 0) {
        shares[i] = next(shares[i]);
        measured[i] += bound * shares[i];
      }
    }
    return measured;
  }

  private double next(double share) {
    return switch (noise.kind()) {
      case WHITE -> random.nextDouble(-1, 1);
      case BIAS -> Math.copySign(1, share);
      case WANDER -> Math.max(-1, Math.min(1, share + random.nextDouble(-WANDER, WANDER)));
      case BANG_BANG -> Math.copySign(1, random.nextDouble() < jumpChance ? -share : share);
    };
  }
}
