package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.constraint.Obstacle;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The barrier condition of each part of one obstacle's h, on that part's own scale. For its least
 * value B under the fallback, a command may make B fall at alpha(B) - alpha(level) at most.
 *
 * <p>The <em>level</em> is the stand-off that the margin asks for. A machine that starts closer may
 * stay that close, so nothing moves one that is at rest. But one that is pushed in is brought back.
 */
final class PartConditions {
  /** The default slope is this many times that of H, which is only an estimate. */
  private static final double BRISKER = 2.5;

  /** In one look-ahead, B goes at most this share of the way to its level. */
  private static final double MOST_OF_THE_WAY = 0.8;

  /**
   * The level holds this share of the noise in reserve, beyond the tube. A committed tube serves
   * for the rest.
   */
  private static final double OF_NOISE = 0.5;

  /** A correction aims at most this share of the noise above B. */
  private static final double CRAWL = 0.2;

  /** A command is plainly harmless if it loses no more than this share of what it may. */
  private static final double PLAINLY = 0.9;

  final Obstacle obstacle;

  /** The largest value of each part. */
  private final double[] sizes;

  private final DoubleUnaryOperator[] alphas;
  private final double[] standOffs;
  private final double[] levels;
  private final double reserve;

  /** B at the step's state, and the least B that the conditions allow after the command. */
  private final double[] now;

  private final double[] needed;

  /** The level that each part would have in the open, and what it may lose within the noise. */
  private final double[] wantedLevels;

  private final double[] noises;

  /** How much more than it needs a correction asks. */
  private final double[] extra;

  PartConditions(Obstacle obstacle, PartScales scales, Tuning tuning, boolean rests) {
    this.obstacle = obstacle;
    reserve = tuning.reserve();
    sizes = scales.sizes();
    int parts = sizes.length;
    levels = new double[parts];
    now = new double[parts];
    needed = new double[parts];
    wantedLevels = new double[parts];
    noises = new double[parts];
    extra = new double[parts];
    alphas = new DoubleUnaryOperator[parts];
    for (int i = 0; i < parts; i++) {
      double slope = scales.slope(i, rests ? BRISKER : 1, tuning);
      alphas[i] = tuning.alpha().orElse(z -> slope * z);
    }

    standOffs = new double[parts];
    Arrays.setAll(standOffs, i -> scales.unit(i) * standOff(sizes[i] / scales.unit(i), tuning));
  }

  /** Returns the B at which alpha is the margin, but at least a plan's reserve. */
  private static double standOff(double size, Tuning tuning) {
    DoubleUnaryOperator alpha = tuning.alpha().orElse(z -> tuning.slope() * z);
    double standOff = 0;
    for (double step = size / 4; step > 1e-9 * size; step /= 2) {
      standOff += alpha.applyAsDouble(standOff + step) <= tuning.margin() ? step : 0;
    }
    return Math.max(standOff, tuning.reserve());
  }

  int count() {
    return sizes.length;
  }

  /**
   * Asks of each part below its level that it ends no lower than some values from an index on. The
   * levels lag behind a tube that has just widened, so the nearest obstacle's tightest part counts
   * as below its own.
   */
  void match(double[] values, int from, boolean isNearest) {
    int tightest = 0;
    for (int i = 1; i < now.length; i++) {
      tightest = now[i] / sizes[i] < now[tightest] / sizes[tightest] ? i : tightest;
    }
    for (int i = 0; i < now.length; i++) {
      double level = isNearest && i == tightest ? Double.POSITIVE_INFINITY : levels[i];
      needed[i] = Math.max(needed[i], Math.min(values[from + i], level));
    }
  }

  /** Asks of no part that it ends higher than some values from an index on. */
  void excuse(double[] values, int from) {
    for (int i = 0; i < now.length; i++) {
      needed[i] = Math.min(needed[i], values[from + i]);
    }
  }

  /** Returns the level of the part that is least. */
  double level() {
    int least = 0;
    for (int i = 1; i < now.length; i++) {
      least = now[i] < now[least] ? i : least;
    }
    return levels[least];
  }

  /** Returns the size of the first part. */
  double size() {
    return sizes[0];
  }

  /**
   * Returns by what share of its size a part meets its condition, given its least value while the
   * command is held and after that.
   */
  double slack(int part, double during, double after) {
    double slack =
        Math.min(after - needed[part] - extra[part], during - Math.min(now[part], needed[part]));
    return now[part] == Double.POSITIVE_INFINITY ? 1 : slack / sizes[part];
  }

  /** Returns the slope of the gentlest alpha. */
  double slope() {
    double slope = Double.POSITIVE_INFINITY;
    for (int i = 0; i < sizes.length; i++) {
      slope = Math.min(slope, alphas[i].applyAsDouble(sizes[i] / 10) / (sizes[i] / 10));
    }
    return slope;
  }

  /**
   * Takes B from an index on, and sets what is needed some time later. Returns whether B is well
   * below its level.
   */
  boolean prepare(LeastParts least, int from, double duration, boolean keepsLevels) {
    System.arraycopy(least.after, from, now, 0, now.length);
    boolean isPushed = false;
    for (int i = 0; i < now.length; i++) {
      double reached = keepsLevels ? Math.max(levels[i], now[i]) : now[i];
      // A machine that seems to have moved by twice the noise may not have, and is not pushed back.
      double wander = 2 * least.byNoise[from + i];
      double wanted = wanted(i, least, from + i);
      levels[i] = Math.max(0, Math.min(wanted, reached));
      double level = Math.max(Math.min(levels[i], Math.max(0, now[i])), levels[i] - wander);
      needed[i] = least(i, now[i], level, duration);
      wantedLevels[i] = wanted;
      noises[i] = least.byNoise[from + i];
      isPushed |= now[i] >= 0 && now[i] < 0.75 * level;
    }
    return isPushed;
  }

  /** Returns the level that a part would have in the open, given its number among all parts. */
  double wanted(int part, LeastParts least, int number) {
    return Math.max(
        standOffs[part], least.bySpread[number] + reserve + OF_NOISE * least.byNoise[number]);
  }

  /** Returns whether a part stays above that level, and uses only some of what it may lose. */
  boolean hasRoom(
      int part, double before, double during, double after, double level, double duration) {
    double lowest = Math.min(during, after);
    return before == Double.POSITIVE_INFINITY
        || (Math.min(before, lowest) > level
            && before - lowest <= PLAINLY * (before - least(part, before, level, duration)));
  }

  /** Gives each part that level, as all have room. They are numbered from an index on. */
  void takeLevels(LeastParts least, int from) {
    for (int i = 0; i < levels.length; i++) {
      levels[i] = wanted(i, least, from + i);
    }
  }

  /** Returns the least B some time later. It never passes its level, and below 0 gets no worse. */
  private double least(int part, double b, double level, double duration) {
    if (b < 0) {
      return b;
    }
    double fall = duration * (alphas[part].applyAsDouble(b) - alphas[part].applyAsDouble(level));
    double most = MOST_OF_THE_WAY * (b - level);
    return b - (Math.abs(fall) < Math.abs(most) ? fall : most);
  }

  /**
   * Asks more of a correction, and returns whether that is any more. Noise lets a machine that is
   * pressed against its level creep in, to where no tube is clear. And a long body that has stopped
   * at its level cannot turn away, since a corner swings out first. So a correction crawls back to
   * the level, and keeps some of the noise beyond it in hand. It asks no more than the baseline
   * fell short by, so a slight correction stays slight.
   *
   * @param share how much of the noise to keep
   * @param slacks those of the baseline, from an index on
   */
  boolean tighten(double share, double duration, double[] slacks, int from) {
    boolean isTighter = false;
    for (int i = 0; i < now.length; i++) {
      double aim = Math.min(wantedLevels[i] + share * noises[i], now[i] + CRAWL * noises[i]);
      double more =
          Math.min(least(i, now[i], aim, duration) - needed[i], -slacks[from + i] * sizes[i]);
      extra[i] = noises[i] > 0 && more > 0 ? more : 0;
      isTighter |= extra[i] > 0;
    }
    return isTighter;
  }

  /** Undoes that. */
  void loosen() {
    Arrays.fill(extra, 0);
  }
}
