package foreguard.internal.verify;

import foreguard.internal.domain.ReportText;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.TruePlant;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A loop with its filters and its timing. A run depends on nothing else but its number.
 *
 * @param seed picks a series of runs
 * @param exact makes the loops whose first steps are compared, if bounds are declared
 */
public record Experiment(
    LoopSpec spec,
    FilterFactory factory,
    double period,
    double duration,
    int seed,
    Optional<Supplier<ClosedLoop>> exact) {
  /** A plan lasts about a horizon, so only a longer run shows whether the filter finds the next. */
  private static final double HORIZONS = 1.5;

  private static final int USUAL_STEPS_PER_HORIZON = 2000;
  private static final int FEWEST_STEPS = 10;
  private static final int MOST_STEPS = 1_000_000;

  /** Takes the usual series of runs, and compares nothing. */
  public Experiment(LoopSpec spec, FilterFactory factory, double period, double duration) {
    this(spec, factory, period, duration, 0, Optional.empty());
  }

  /** The period is the given one, or the scenario's, or else the filter's default. */
  public static Experiment of(LoopSpec spec, FilterFactory factory, Optional<Double> given) {
    double period =
        given
            .or(() -> spec.own().map(LoopSpec.OwnRun::period))
            .orElseGet(() -> usualPeriod(spec, factory));
    return new Experiment(spec, factory, period, duration(spec, period));
  }

  /** Returns the period of a filter that is given none, or more for a very slow system. */
  public static double usualPeriod(LoopSpec spec, FilterFactory factory) {
    return Math.max(
        factory.defaults().period(), spec.problem().horizon() / USUAL_STEPS_PER_HORIZON);
  }

  /**
   * Returns how long a run lasts.
   *
   * @throws InvalidInputException if it would have too many steps, or too few
   */
  public static double duration(LoopSpec spec, double period) {
    double horizon = spec.problem().horizon();
    double duration =
        Math.max(HORIZONS * horizon, spec.own().map(LoopSpec.OwnRun::duration).orElse(0.0));
    if (duration / period > MOST_STEPS) {
      throw new InvalidInputException(
          ReportText.sentence(
              "at a period of %s, a run of %s is over the limit of 1,000,000 steps; lengthen the"
                  + " period",
              period, duration));
    }
    if (period > duration) {
      throw new InvalidInputException(
          ReportText.sentence(
              "a period of %s is longer than a whole run of %s; give it in the unit of the"
                  + " dynamics, and well below the horizon of %s",
              period, duration, horizon));
    }
    return Math.max(duration, FEWEST_STEPS * period);
  }

  /** Returns a closed filter, which still shows the runs' settings. */
  public LoopFilter filter() {
    try (FilterFactory.Workspace workspace = open()) {
      return workspace.loop().filter();
    }
  }

  /** Returns the kind of a run's baseline, in words. */
  public String baselineName(int run) {
    return Adversary.Kind.of(run, spec.own().isPresent()).words;
  }

  /** Returns the start of a run. */
  public double[] start(int run) {
    try (FilterFactory.Workspace workspace = open()) {
      return trial(workspace, run).start.clone();
    }
  }

  /** Returns the plant of a run, in words. */
  public String plantName(int run) {
    TruePlant plant = Trial.plant(spec, seed, run);
    Map<String, Double> constants = TruePlant.system(spec.problem(), plant.set()).constants();
    return PlantText.summary(plant, constants, spec.problem().definition().model());
  }

  /** Returns the same runs of another loop. */
  Experiment with(LoopSpec other) {
    return new Experiment(other, factory, period, duration, seed, exact);
  }

  Trial trial(FilterFactory.Workspace workspace, int run) {
    return new Trial(spec, period, duration, workspace, seed, run);
  }

  FilterFactory.Workspace open() {
    return factory.open(spec, period);
  }
}
