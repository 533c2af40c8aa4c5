package foreguard.internal.verify;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Step;
import foreguard.internal.loop.TruePlant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** One numbered run: its start, its baseline and its plant. It can be run once. */
final class Trial {
  private static final long SEED = 0x5afe_0000_0000L;

  /** A prime, by which the plants' seeds differ from one series of runs to the next. */
  private static final long SERIES_STRIDE = 1_000_003;

  final double[] start;

  /** The loop, with this run's plant. */
  final LoopSpec spec;

  private final FilterFactory.Workspace workspace;
  private final int number;
  private final double duration;
  private final BiFunction<Double, double[], double[]> baseline;

  /** A scenario's run 0 is the one that it describes. */
  Trial(
      LoopSpec given,
      double period,
      double duration,
      FilterFactory.Workspace workspace,
      int series,
      int number) {
    this.workspace = workspace;
    this.number = number;
    this.duration = duration;
    Optional<LoopSpec.OwnRun> own = given.own();
    var random = new SplittableRandom(key(series, number));
    start =
        number == 0 && own.isPresent()
            ? own.get().start()
            : workspace.start(TrialCounts.startsNearEdge(number), random);
    spec = given.on(plant(given, series, number));
    Adversary.Kind kind = Adversary.Kind.of(number, own.isPresent());
    baseline =
        kind == Adversary.Kind.OWN
            ? own.orElseThrow().newBaseline()
            : new Adversary(kind, spec, duration / period, workspace, random);
  }

  /** Returns a run's plant. It has a generator of its own, so that bounds change no start. */
  static TruePlant plant(LoopSpec spec, int series, int number) {
    if (number == 0 && spec.own().isPresent()) {
      return spec.plant();
    }
    TruePlant plant = PlantDraw.of(spec, new SplittableRandom(~key(series, number)));
    // A scenario's seed is an int.
    long seed = (plant.seed() + SERIES_STRIDE * series + number) % (1L << 31);
    return plant.with(plant.delay(), plant.noise(), seed);
  }

  private static long key(int series, int number) {
    return SEED + ((long) series << Integer.SIZE) + number;
  }

  /** Returns whether the baseline is not the scenario's own. */
  boolean isAdversarial() {
    return baseline instanceof Adversary;
  }

  /**
   * Runs for as long as {@code goOn} holds, unless the first step is unsafe.
   *
   * @param exact a loop that knows of no bounds, whose first step is taken for comparison
   */
  TrialCounts.Result run(Optional<ClosedLoop> exact, Predicate<Step> goOn) {
    boolean inner = workspace.isInner(start);
    List<double[]> firstAsked = new ArrayList<>();
    Predicate<Step> listener =
        step -> {
          if (step.index() == 0) {
            firstAsked.add(step.baseline());
          }
          return !isRefusal(step) && goOn.test(step);
        };
    ClosedLoop own = workspace.loop().on(spec);
    ClosedLoop.Outcome outcome = own.run(start, duration, baseline, listener);
    boolean exactAccepts =
        exact
            .map(loop -> loop.run(start, duration, (time, x) -> firstAsked.get(0), step -> false))
            .filter(first -> !isRefusal(first.last()))
            .isPresent();
    return isRefusal(outcome.last())
        ? TrialCounts.Result.refusal(number, inner, exactAccepts)
        : new TrialCounts.Result(
            number,
            inner,
            exactAccepts,
            false,
            own.filter().estimate().exceedsBounds(),
            outcome.minClearance(),
            outcome.interventions());
  }

  private static boolean isRefusal(Step step) {
    return step.index() == 0 && !step.status().isSafe();
  }
}
