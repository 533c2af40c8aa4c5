package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Query.Change;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.FilterFactory;
import foreguard.internal.verify.SafeStarts;
import foreguard.internal.verify.TableFilterFactory;
import foreguard.internal.verify.TrialCounts;
import foreguard.internal.verify.TrialRunner;
import foreguard.runtime.FilterStatus;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The runs of {@code verify}, with its baselines and its finer plant, guarded by an export. */
record Loops(World world, Experiment experiment) {
  /** Returns the runs of a world, unless its obstacles leave no safe start. */
  static Optional<Loops> of(World world) {
    return SafeStarts.of(world.table(), world.tracks(), () -> false)
        .map(starts -> new TableFilterFactory(world.table(), starts))
        .map(ground -> Experiment.of(world.subject(), ground, Optional.of(world.period())))
        .map(experiment -> new Loops(world, experiment));
  }

  /** Returns the same runs from other starts, at each of which H is at least some depth. */
  Loops startingAt(double depth) {
    FilterFactory.Workspace bench =
        experiment.factory().open(experiment.spec(), experiment.period());
    Function<Object[], Object> start =
        given ->
            Stream.generate(() -> bench.start(false, (RandomGenerator) given[1]))
                .filter(state -> world.table().value(state) >= depth)
                .findFirst()
                .orElseThrow();
    return new Loops(world, on(replacing(FilterFactory.Workspace.class, bench, "start", start)));
  }

  /** Returns how many runs have some steps in all, if none is refused. */
  int runsFor(int steps) {
    return (int) Math.ceil(steps * experiment.period() / experiment.duration());
  }

  /** Runs with an export, and adds what it was asked to a list. */
  TrialCounts guarded(CFilter filter, int runs, List<Query> asked) {
    return run(
        runs,
        (original, time, state, baseline, input) -> {
          Change change = time == 0 ? Change.RESTART : Change.NONE;
          var query = new Query(world, change, time, time, state.clone(), baseline.clone());
          asked.add(query);
          Answer answer = filter.step(query);
          System.arraycopy(answer.input(), 0, input, 0, input.length);
          return answer.status();
        });
  }

  TrialCounts unguarded(int runs) {
    return run(runs, LoopFilter::limit);
  }

  private interface Step {
    FilterStatus take(
        LoopFilter original, double time, double[] state, double[] baseline, double[] input);
  }

  private TrialCounts run(int runs, Step step) {
    FilterFactory.Workspace bench =
        experiment.factory().open(experiment.spec(), experiment.period());
    ClosedLoop loop = bench.loop();
    LoopFilter filter =
        replacing(
            LoopFilter.class,
            loop.filter(),
            "step",
            given ->
                step.take(
                    loop.filter(),
                    (Double) given[0],
                    (double[]) given[1],
                    (double[]) given[2],
                    (double[]) given[3]));
    FilterFactory.Workspace guarded =
        replacing(FilterFactory.Workspace.class, bench, "loop", none -> loop.guardedBy(filter));
    return new TrialRunner(runs, 1, progress -> {}, () -> false).runAll(on(guarded));
  }

  private Experiment on(FilterFactory.Workspace bench) {
    FilterFactory ground =
        replacing(FilterFactory.class, experiment.factory(), "open", unused -> bench);
    return new Experiment(experiment.spec(), ground, experiment.period(), experiment.duration());
  }

  /** Returns something that is like the original, but for one method. */
  private static <T> T replacing(
      Class<T> type, T original, String name, Function<Object[], Object> own) {
    InvocationHandler handler =
        (proxy, method, given) ->
            method.getName().equals(name) ? own.apply(given) : method.invoke(original, given);
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
