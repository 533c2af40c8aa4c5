package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Command.Kind;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.verify.Campaign;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.Ground;
import foreguard.internal.verify.SafeStarts;
import foreguard.internal.verify.TableGround;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.FilterStatus;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The runs of {@code verify}, with its baselines and its finer plant, guarded by any machine. */
final class Loops {
  private final World world;
  private final Experiment experiment;

  private Loops(World world, Experiment experiment) {
    this.world = world;
    this.experiment = experiment;
  }

  /** Returns the runs of a world, unless its obstacles leave no safe start. */
  static Optional<Loops> of(World world, double period) {
    return SafeStarts.of(world.table(), world.subject().obstacles(), () -> false)
        .map(starts -> new TableGround(world.table(), starts))
        .map(
            ground ->
                new Loops(world, Experiment.of(world.subject(), ground, Optional.of(period))));
  }

  /** Records runs of Java's filter, until they have some steps. */
  JavaMachine record(int steps) {
    int runs = (int) Math.ceil(steps * experiment.period() / experiment.duration());
    for (int attempt = 0; attempt < 12; attempt++, runs += 1 + runs / 3) {
      var machine = new JavaMachine(world.table());
      run(machine, runs);
      if (machine.answers.size() >= steps) {
        return machine;
      }
    }
    throw new IllegalStateException("nearly every start is refused");
  }

  TrialCounts run(Machine machine, int runs) {
    Ground ground = experiment.ground();
    Ground.Bench bench = ground.open(experiment.subject(), experiment.period());
    ClosedLoop loop = bench.loop();
    ClosedLoop guarded = loop.guardedBy(filter(machine, loop.filter()));
    Ground.Bench changed = like(Ground.Bench.class, bench, Map.of("loop", none -> guarded));
    var commanded =
        new Experiment(
            experiment.subject(),
            like(Ground.class, ground, Map.of("open", unused -> changed)),
            experiment.period(),
            experiment.duration());
    return new Campaign(runs, 1, progress -> {}, () -> false).runAll(commanded);
  }

  private LoopFilter filter(Machine machine, LoopFilter original) {
    return like(
        LoopFilter.class,
        original,
        Map.of(
            "reset",
            none -> {
              world.build(machine, world.setup());
              return Void.TYPE;
            },
            "step",
            given ->
                step(
                    machine,
                    (Double) given[0],
                    (double[]) given[1],
                    (double[]) given[2],
                    (double[]) given[3])));
  }

  private FilterStatus step(
      Machine machine, double time, double[] state, double[] baseline, double[] input) {
    world.place(machine, time);
    Answer answer = machine.step(Command.joining(Kind.STEP, new double[] {time}, state, baseline));
    System.arraycopy(answer.input(), 0, input, 0, input.length);
    return answer.status();
  }

  /** Returns something that is like the original, but for some methods. */
  private static <T> T like(
      Class<T> type, T original, Map<String, Function<Object[], Object>> methods) {
    InvocationHandler handler =
        (Object proxy, Method method, Object[] given) -> {
          Function<Object[], Object> own = methods.get(method.getName());
          return own != null ? own.apply(given) : method.invoke(original, given);
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
