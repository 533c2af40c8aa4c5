package foreguard.internal.verify;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Step;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** One numbered run: its start, its baseline and its noise. It can be run once. */
final class Trial {
  private static final long SEED = 0x5afe_0000_0000L;

  final double[] start;
  final long seed;
  private final FilterFactory.Workspace workspace;
  private final int number;
  private final double duration;
  private final BiFunction<Double, double[], double[]> baseline;

  /** A scenario's run 0 is the one that it describes. */
  Trial(
      LoopSpec spec,
      double period,
      double duration,
      FilterFactory.Workspace workspace,
      int number) {
    this.workspace = workspace;
    this.number = number;
    this.duration = duration;
    Optional<LoopSpec.OwnRun> own = spec.own();
    var random = new SplittableRandom(SEED + number);
    start =
        number == 0 && own.isPresent()
            ? own.get().start()
            : workspace.start(number % 2 != 0, random);
    // A scenario's seed is an int.
    seed = (spec.plant().seed() + number) % (1L << 31);
    Adversary.Kind kind = Adversary.Kind.of(number, own.isPresent());
    baseline =
        kind == Adversary.Kind.OWN
            ? own.orElseThrow().newBaseline()
            : new Adversary(kind, spec, duration / period, workspace, random);
  }

  /** Returns whether the baseline is not the scenario's own. */
  boolean isAdversarial() {
    return baseline instanceof Adversary;
  }

  /** Runs for as long as {@code goOn} holds, unless the first step is unsafe. */
  TrialCounts.Result run(Predicate<Step> goOn) {
    boolean inner = workspace.isInner(start);
    ClosedLoop.Outcome outcome =
        workspace
            .loop()
            .run(seed, start, duration, baseline, step -> !isRefusal(step) && goOn.test(step));
    return isRefusal(outcome.last())
        ? TrialCounts.Result.refusal(number, inner)
        : new TrialCounts.Result(
            number, inner, false, outcome.minClearance(), outcome.interventions());
  }

  private static boolean isRefusal(Step step) {
    return step.index() == 0 && !step.status().isSafe();
  }
}
