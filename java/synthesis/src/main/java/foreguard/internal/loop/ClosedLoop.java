package foreguard.internal.loop;

import foreguard.Model;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Runs a baseline behind a safety filter, on a plant that is integrated and measured more finely
 * than the filter does it. It hands each step to a listener and keeps none. A loop belongs to one
 * thread, and may be run any number of times.
 */
public final class ClosedLoop implements AutoCloseable {
  /** The controller to guard. */
  @FunctionalInterface
  public interface Baseline {
    /** Returns the input that it asks for, in a new array. It must not change the state. */
    double[] input(double time, double[] state);
  }

  /** Receives each step, while {@link #filter} still shows that step's plan. */
  @FunctionalInterface
  public interface Listener {
    /** Returns whether the run goes on. */
    boolean accept(Step step);
  }

  private final List<String> states;
  private final Tape constraint;
  private final Optional<PoseStates> pose;
  private final double period;
  private final List<Track> tracks;
  private final LoopFilter guard;
  private final boolean filtered;
  private final int inputs;
  private final DisturbanceSignal.Height height;

  private ClosedLoop(
      List<String> states,
      int inputs,
      Tape constraint,
      Optional<PoseStates> pose,
      List<Track> tracks,
      double period,
      LoopFilter guard,
      DisturbanceSignal.Height height,
      boolean filtered) {
    this.height = height;
    this.states = states;
    this.inputs = inputs;
    this.constraint = constraint;
    this.pose = pose;
    this.tracks = List.copyOf(tracks);
    this.period = period;
    this.guard = guard;
    this.filtered = filtered;
  }

  private static ClosedLoop onTable(
      BarrierTable table,
      double period,
      UnaryOperator<SafetyFilter.Builder> settings,
      List<Track> tracks,
      boolean filtered) {
    Tape constraint = GridTable.dataOf(table).plant().orElseThrow().constraint();
    SafetyFilter.Builder builder = settings.apply(SafetyFilter.builder(table).period(period));
    var guard = new TableLoopFilter(table, builder, tracks, filtered);
    int inputs = table.inputNames().size();
    return new ClosedLoop(
        table.grid().names(),
        inputs,
        constraint,
        GridTable.dataOf(table).geometry().pose(),
        tracks,
        period,
        guard,
        new TableHeight(table, tracks),
        filtered);
  }

  /** Returns a loop with an online filter, for a plant that has the time as its last state. */
  public static ClosedLoop online(OnlineSetup world, double period, boolean filtered) {
    Model model = world.problem().model();
    List<String> states = Stream.concat(model.stateNames().stream(), Stream.of("<t>")).toList();
    return new ClosedLoop(
        states,
        model.inputs().size(),
        world.constraint(),
        Optional.empty(),
        List.of(Track.UNMOVED),
        period,
        new OnlineLoopFilter(world, period, filtered),
        (time, state) -> 0,
        filtered);
  }

  /** Returns a loop whose filter has the period, these settings, and its own defaults. */
  public static ClosedLoop of(
      BarrierTable table,
      double period,
      UnaryOperator<SafetyFilter.Builder> settings,
      List<Track> obstacles) {
    return onTable(table, period, settings, obstacles, true);
  }

  /** As {@link #of}, but the baseline is only moved into U, and the filter only reads barriers. */
  public static ClosedLoop unfiltered(
      BarrierTable table,
      double period,
      UnaryOperator<SafetyFilter.Builder> settings,
      List<Track> obstacles) {
    return onTable(table, period, settings, obstacles, false);
  }

  /** Returns the same loop with another filter, such as this one's export to C. */
  public ClosedLoop guardedBy(LoopFilter other) {
    return new ClosedLoop(
        states, inputs, constraint, pose, tracks, period, other, height, filtered);
  }

  /** Returns the filter, whose barriers are in the order of the obstacles. */
  public LoopFilter filter() {
    return guard;
  }

  /**
   * Runs from the time 0, with a step for each period and one at the final time.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Outcome run(
      TruePlant plant, double[] start, double duration, Baseline baseline, Listener listener) {
    var clock = new Clock(duration, period);
    var integrator =
        new RungeKutta(new TapeDynamics(plant.weather().disturbances().dynamics()), states.size());
    var meter = new ClearanceMeter(constraint, states, pose, tracks, integrator);
    double[] idle = new double[inputs];
    guard.limit(0, start, idle, idle);
    var motion =
        new PlantMotion(
            plant,
            integrator,
            meter,
            new DisturbanceSignal(plant, integrator, height),
            Arrays.copyOf(start, states.size()),
            idle);
    guard.reset();
    double time = 0;
    for (int index = 0; ; index++) {
      Step step = control(index, time, start.length, motion, baseline, meter);
      if (!listener.accept(step) || index == clock.steps()) {
        return new Outcome(step, false);
      }
      time = clock.time(index + 1);
      if (!motion.advance(step.input(), time)) {
        return new Outcome(step, true);
      }
    }
  }

  private Step control(
      int index,
      double time,
      int size,
      PlantMotion motion,
      Baseline baseline,
      ClearanceMeter meter) {
    guard.prepare(time);
    double[] measured = Arrays.copyOf(motion.measure(), size);
    double[] asked = baseline.input(time, measured);
    double[] input = new double[inputs];
    long began = System.nanoTime();
    FilterStatus status = guard.step(time, measured, asked, input);
    long nanos = System.nanoTime() - began;
    if (!filtered) {
      status = guard.limit(time, measured, asked, input);
    }
    double[] values = guard.values();
    double[] state = Arrays.copyOf(motion.state(), size);
    return new Step(
        index, time, state, asked, input, values, status, meter.present(), meter.least(), nanos);
  }

  @Override
  public void close() {
    guard.close();
  }
}
