package foreguard.internal.verify;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Outcome;
import foreguard.internal.loop.Step;
import foreguard.internal.loop.TruePlant;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** One numbered run: its start, its baseline and its noise. It can be run once. */
public final class Trial {
  private static final long SEED = 0x5afe_0000_0000L;

  private final Experiment experiment;
  private final FilterFactory.Workspace bench;
  private final int number;
  private final double[] start;
  private final boolean inner;
  private final TruePlant plant;
  private final ClosedLoop.Baseline baseline;

  /** A scenario's run 0 is the one that it describes. */
  Trial(Experiment experiment, FilterFactory.Workspace bench, int number) {
    this.bench = bench;
    this.experiment = experiment;
    this.number = number;
    LoopSpec subject = experiment.subject();
    var random = new SplittableRandom(SEED + number);
    BaselineKind kind = BaselineKind.of(number, subject.own().isPresent());
    if (number == 0 && subject.own().isPresent()) {
      start = subject.own().get().start().stream().mapToDouble(Double::doubleValue).toArray();
    } else {
      start = bench.start(number % 2 != 0, random);
    }
    inner = bench.isInner(start);
    // A scenario's seed is an int.
    plant = subject.plant().withSeed((subject.plant().seed() + number) % (1L << 31));
    baseline =
        kind == BaselineKind.OWN
            ? subject.own().orElseThrow().baseline().get()
            : new Adversary(kind, experiment, bench, random);
  }

  /** Returns the start of a run. */
  public static double[] startOf(Experiment experiment, int run) {
    try (FilterFactory.Workspace bench = experiment.open()) {
      return new Trial(experiment, bench, run).start();
    }
  }

  /** Returns the state at the time 0. */
  double[] start() {
    return start.clone();
  }

  /** Runs for as long as {@code goOn} holds, unless the first step is unsafe. */
  TrialResult run(Predicate<Step> goOn) {
    Outcome outcome =
        bench
            .loop()
            .run(
                plant,
                start,
                experiment.duration(),
                baseline,
                step -> !isRefusal(step) && goOn.test(step));
    boolean refused = isRefusal(outcome.last());
    return new TrialResult(
        number, inner, refused, refused ? Double.POSITIVE_INFINITY : outcome.minClearance());
  }

  long seed() {
    return plant.seed();
  }

  /** Returns what the baseline has asked for, unless it is the scenario's own. */
  Optional<Recording> recording() {
    return baseline instanceof Adversary adversary
        ? Optional.of(adversary.recording())
        : Optional.empty();
  }

  private static boolean isRefusal(Step step) {
    return step.index() == 0 && !step.status().isSafe();
  }
}
