package foreguard.runtime.internal.filter;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.Program;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Steps a spare copy of a new filter through short closed loops, so that the JVM has loaded and
 * compiled the step before the user's first one. Nothing of it reaches the filter itself.
 */
public final class Rehearsal {
  /** The step of the spare copy. */
  public interface Step {
    /** As a filter's own. */
    FilterStatus step(double time, double[] state, double[] baseline, double[] input);
  }

  /**
   * An episode has at least the first many steps, and goes on to the second while they are safe.
   */
  private static final int STEPS = 8;

  private static final int MOST_STEPS = 100;
  private static final int LEAST_EPISODES = 4;

  /** It goes on while an episode takes longer than this, but not for longer than that in all. */
  private static final long SLOW_NANOS = 2_000_000L * STEPS;

  private static final long MOST_NANOS = 1_000_000_000;

  /** A smaller kernel is quick enough before the JIT has compiled it. */
  private static final long LARGE_CLASS = 40_000;

  /** The noise of every other episode, as a share of each range. It wakes the watcher. */
  private static final double NOISE = 1e-3;

  private static final Set<Object> KINDS = ConcurrentHashMap.newKeySet();

  private final long began = System.nanoTime();
  private final Random random = new Random(1);
  private final Step spare;
  private final List<Axis> axes;
  private final double[] widths;
  private final Dynamics f;
  private final InputSpace space;
  private final double period;
  private int stepsLeft;

  private Rehearsal(Filter filter, Step spare) {
    this.spare = spare;
    axes = filter.model().states();
    widths = filter.model().widths();
    f = filter.model().dynamics().get();
    space = filter.model().inputSet().get().space();
    period = filter.timing().period();
  }

  /**
   * Returns whether a filter that was just built needs one: if it is the JVM's first of its kind,
   * or brings much new code. Filters of one kind run the same classes.
   */
  public static boolean isDue(Object kind) {
    boolean bringsCode = Program.takeLargestNewClass() > LARGE_CLASS;
    return KINDS.add(kind) || bringsCode;
  }

  /**
   * Rehearses from seeded states, under baselines that do not care for any constraint.
   *
   * @param steps how many steps to make if there is time, beyond those that load the code
   */
  public static void run(Filter filter, Step spare, Runnable reset, int steps) {
    var rehearsal = new Rehearsal(filter, spare);
    // A user's own f may count on its calls, whose number here would depend on the clock.
    if (!(rehearsal.f instanceof BoundedDynamics known && known.tape().isPresent())) {
      return;
    }
    boolean isSlow = true;
    for (int episode = 0; episode < LEAST_EPISODES || isSlow; episode++) {
      long start = System.nanoTime();
      reset.run();
      rehearsal.play((1 + episode % 3) / 3.0, episode % 2 * NOISE);
      isSlow = System.nanoTime() - start > SLOW_NANOS && rehearsal.hasTime();
    }
    rehearsal.stepsLeft = steps;
    for (int episode = 0; rehearsal.stepsLeft > 0 && rehearsal.hasTime(); episode++) {
      reset.run();
      rehearsal.play((1 + episode % 2) / 3.0, episode % 4 == 3 ? NOISE : 0);
    }
  }

  private boolean hasTime() {
    return System.nanoTime() - began < MOST_NANOS;
  }

  /** Starts within a share of the ranges, about their middle. */
  private void play(double share, double noise) {
    double[] state = new double[widths.length];
    double[] rate = new double[widths.length];
    double[] baseline = new double[space.dimension()];
    double[] input = new double[space.dimension()];
    Arrays.setAll(
        state, i -> axes.get(i).min() + widths[i] * (0.5 + share * (random.nextDouble() - 0.5)));
    Arrays.setAll(baseline, j -> space.min(j) + space.width(j) * random.nextDouble());
    boolean goesOn = true;
    for (int k = 0; (k < STEPS || goesOn) && hasTime(); k++) {
      goesOn = spare.step(k * period, state, baseline, input).isSafe() && k < MOST_STEPS;
      goesOn &= --stepsLeft > 0;
      f.evaluate(state, input, rate);
      Arrays.setAll(
          state, i -> state[i] + period * rate[i] + noise * widths[i] * random.nextGaussian());
    }
  }
}
