package foreguard.benchmarks.export;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.benchmarks.export.Query.Change;
import foreguard.internal.loop.Track;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.backup.StepAside;
import foreguard.runtime.internal.backup.TableBackup;
import foreguard.runtime.internal.cbf.BarrierCondition;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.FallbackTiming;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Java's filter in a world, and a second verifier on the same obstacles, which judges C's plans.
 */
final class JavaFilter {
  /** An obstacle, with its number in C. */
  private record Entry(int number, Obstacle obstacle, BarrierCondition condition) {}

  private final World world;
  private final TableData data;
  private final Filter filter;
  private final FilterState state;
  private final List<Entry> entries = new ArrayList<>();
  private final Judge judge;

  private JavaFilter(World world, Optional<Tape> law) {
    this.world = world;
    data = GridTable.dataOf(world.table());
    ModelTapes plant = data.plant().orElseThrow();
    double[][] norm = world.settings().normFor(plant.inputs().size());
    var model =
        new Model(
            data.extent().axes(),
            () -> plant.newDynamics(Optional.empty()),
            () -> plant.newInputSet(norm),
            plant.allUncertainty(),
            plant.disturbanceBounds(),
            plant.freeStates());
    Tuning tuning =
        new DefaultTuning(data.largestValue(), data.horizon(), data.robustErrors())
            .complete(world.settings(), world.substeps(), world.plans());
    Horizon horizon = data.horizon().orElseThrow();
    double step =
        Math.min(
            tuning.lookahead() / world.substeps(), new ModelSamples(model).accurateStep(horizon));
    PlanTiming timing = PlanTiming.of(horizon, tuning.period(), step);
    var predictor = new Predictor(model, timing, model.dynamics().get());
    var roles = new StateRoles(model.states(), plant.dynamics(), law);
    Optional<Fallback> fallback =
        law.filter(unused -> world.plans())
            .map(tape -> FallbackTiming.fit(tape, new double[0], roles, predictor));
    filter = new Filter(model, tuning, timing, fallback);

    Optional<FallbackPolicy> fallbackPolicy =
        fallback.map(known -> new FallbackPolicy(known, predictor.inputSet()));
    var barriers = new BarrierSet();
    var policy = new TableBackup(predictor, barriers);
    state =
        new FilterState(
            tuning,
            predictor,
            fallbackPolicy,
            barriers,
            barriers,
            policy,
            new StepAside(barriers, policy, timing));
    judge = new Judge(filter, model.dynamics().get(), barriers.constraints(), barriers);
    IntStream.range(0, world.tracks().size()).forEach(this::add);
  }

  /** Takes the same steps as C did. */
  static List<Verdict> judge(List<Query> queries, List<Answer> inC) {
    List<Verdict> verdicts = new ArrayList<>();
    TableData data = GridTable.dataOf(queries.get(0).world().table());
    Optional<Tape> law =
        FallbackDesign.lawOf(
            data.plant().orElseThrow(), data.extent().axes(), data.horizon().orElseThrow());
    var filter = new JavaFilter(queries.get(0).world(), law);
    for (Query query : queries) {
      filter = query.change() == Change.RESTART ? new JavaFilter(query.world(), law) : filter;
      Answer c = inC.get(verdicts.size());
      Answer java = filter.step(query, c.input());
      boolean planned = query.world().plans() && c.status().isSafe();
      boolean certified =
          filter.judge.certifies(
              filter.state.time(), query.time(), query.state(), query.baseline(), c);
      verdicts.add(new Verdict(c, java, planned, certified));
    }
    return verdicts;
  }

  private void add(int number) {
    DoubleUnaryOperator alpha = filter.tuning().alphaFor(data.plant());
    var shift = new Shift(alpha);
    shift.setLimit(world.table().largestShift());
    Track track = world.tracks().get(number);
    shift.set(track.shift().at(0));
    if (!track.shift().isConstant()) {
      shift.set(track.shift()::at);
    }
    var frame = new ObstacleFrame(data.grid().names(), data.grid().names(), data.geometry().pose());
    var barrier = PlacedBarrier.of(data, data.largestValue(), frame, shift);
    entries.add(new Entry(number, barrier.obstacle(), state.add(barrier, alpha)));
  }

  private Entry first() {
    return entries.stream().filter(entry -> entry.number() == 0).findAny().orElseThrow();
  }

  /** Takes a step, after which the plant gets the input that C chose. */
  private Answer step(Query query, double[] applied) {
    if (query.change() == Change.RENEW_FIRST_OBSTACLE) {
      state.remove(first().condition());
      entries.remove(first());
      add(0);
    }
    double at = query.placedAt();
    for (Entry entry : entries) {
      ObstacleFrame frame = entry.obstacle().frame();
      Track track = world.tracks().get(entry.number());
      track.at().forEach((name, x) -> frame.place(name, x.at(at), x.rate().applyAsDouble(at)));
      track.turn().ifPresent(angle -> frame.turn(angle.at(at), angle.rate().applyAsDouble(at)));
    }
    double[] input = new double[query.baseline().length];
    long began = System.nanoTime();
    FilterStatus status = filter.step(state, query.time(), query.state(), query.baseline(), input);
    long nanos = System.nanoTime() - began;
    if (Double.isFinite(state.time())) {
      copy(applied, state.delayLine().input(state.delayLine().newest()));
    }
    Obstacle obstacle = first().obstacle();
    double[] readings = {
      entries.stream()
          .filter(e -> state.binds(e.condition()))
          .mapToInt(Entry::number)
          .findAny()
          .orElse(-1),
      new GridTable(GridTable.dataOf(world.table()).guarded()).value(query.state()),
      first().condition().value(),
      obstacle.value(query.state(), 0) + obstacle.shift().at(query.time()),
      obstacle.shift().firstBreach().isPresent() ? 1 : 0,
      state.fallbackActs() ? 1 : 0
    };
    return Answer.ofJava(status, nanos, readings, input, state.estimate(), query.state().length);
  }
}
