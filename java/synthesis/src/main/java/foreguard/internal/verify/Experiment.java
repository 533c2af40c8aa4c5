package foreguard.internal.verify;

import foreguard.internal.check.Figures;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Optional;

/** A subject with its ground and its timing. A run depends on nothing else but its number. */
public record Experiment(LoopSpec subject, FilterFactory ground, double period, double duration) {
  /** A plan lasts about a horizon, so only a longer run shows whether the filter finds the next. */
  private static final double HORIZONS = 1.5;

  private static final int USUAL_STEPS_PER_HORIZON = 2000;
  private static final int FEWEST_STEPS = 10;
  private static final int MOST_STEPS = 1_000_000;

  /** The period is the given one, or the scenario's, or else the filter's default. */
  public static Experiment of(LoopSpec subject, FilterFactory ground, Optional<Double> given) {
    double period =
        given
            .or(() -> subject.own().map(LoopSpec.OwnRun::period))
            .orElseGet(() -> usualPeriod(subject, ground));
    return new Experiment(subject, ground, period, duration(subject, period));
  }

  /** Returns the period of a filter that is given none, or more for a very slow system. */
  static double usualPeriod(LoopSpec subject, FilterFactory ground) {
    return Math.max(ground.usualPeriod(), subject.problem().horizon() / USUAL_STEPS_PER_HORIZON);
  }

  /**
   * Returns how long a run lasts.
   *
   * @throws InvalidInputException if it would have too many steps, or too few
   */
  public static double duration(LoopSpec subject, double period) {
    double horizon = subject.problem().horizon();
    double duration =
        Math.max(HORIZONS * horizon, subject.own().map(LoopSpec.OwnRun::duration).orElse(0.0));
    if (duration / period > MOST_STEPS) {
      throw new InvalidInputException(
          Figures.sentence(
              "at a period of %s, a run of %s is over the limit of 1,000,000 steps; lengthen the"
                  + " period",
              period, duration));
    }
    if (period > duration) {
      throw new InvalidInputException(
          Figures.sentence(
              "a period of %s is longer than a whole run of %s; give it in the unit of the"
                  + " dynamics, and well below the horizon of %s",
              period, duration, horizon));
    }
    return Math.max(duration, FEWEST_STEPS * period);
  }

  /** Returns a closed filter, which still shows the runs' settings. */
  public LoopFilter filter() {
    try (FilterFactory.Workspace bench = open()) {
      return bench.loop().filter();
    }
  }

  /** Returns the filter's warnings, and each shift that breaks its conditions during a run. */
  public List<String> warnings() {
    return filter().warnings(duration, () -> {});
  }

  /** Returns the kind of a run's baseline, in words. */
  public String baselineName(int run) {
    return BaselineKind.of(run, subject.own().isPresent()).words();
  }

  FilterFactory.Workspace open() {
    return ground.open(subject, period);
  }

  Experiment tuned(double slope, double margin) {
    return new Experiment(subject.tuned(slope, margin), ground, period, duration);
  }
}
