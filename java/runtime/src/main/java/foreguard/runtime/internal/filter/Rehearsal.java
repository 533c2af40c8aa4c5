package foreguard.runtime.internal.filter;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.search.InputSpace;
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

  private static final int EPISODES = 30;
  private static final int STEPS = 12;
  private static final long MOST_NANOS = 750_000_000;

  /** A smaller kernel is quick enough before the JIT has compiled it. */
  private static final long LARGE_CLASS = 40_000;

  /** The noise of every other episode, as a share of each range. It wakes the watcher. */
  private static final double NOISE = 1e-3;

  private static final Set<Object> KINDS = ConcurrentHashMap.newKeySet();

  private Rehearsal() {}

  /**
   * Returns whether a filter that was just built needs one: if it is the JVM's first of its kind,
   * or brings much new code. Filters of one kind run the same classes.
   */
  public static boolean isDue(Object kind) {
    boolean bringsCode = Program.takeLargestNewClass() > LARGE_CLASS;
    return KINDS.add(kind) || bringsCode;
  }

  /** Rehearses from seeded states, under baselines that do not care for any constraint. */
  public static void run(Filter filter, Step spare, Runnable reset) {
    long start = System.nanoTime();
    List<Axis> axes = filter.model().states();
    double[] widths = filter.model().widths();
    Dynamics f = filter.model().dynamics().get();
    InputSpace space = filter.model().inputSet().get().space();
    double period = filter.timing().period();
    double[] state = new double[axes.size()];
    double[] rate = new double[axes.size()];
    double[] baseline = new double[space.dimension()];
    double[] input = new double[space.dimension()];
    var random = new Random(1);
    for (int k = 0; k < EPISODES * STEPS && System.nanoTime() - start < MOST_NANOS; k++) {
      int episode = k / STEPS;
      if (k % STEPS == 0) {
        reset.run();
        double spread = (1 + episode % 3) / 3.0;
        Arrays.setAll(
            state,
            i -> axes.get(i).min() + widths[i] * (0.5 + spread * (random.nextDouble() - 0.5)));
        Arrays.setAll(baseline, j -> space.min(j) + space.width(j) * random.nextDouble());
      }
      spare.step(k % STEPS * period, state, baseline, input);
      f.evaluate(state, input, rate);
      Arrays.setAll(
          state,
          i ->
              state[i]
                  + period * rate[i]
                  + episode % 2 * NOISE * widths[i] * random.nextGaussian());
    }
  }
}
