package foreguard.internal.loop;

import foreguard.internal.domain.Domain;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.PathTracer;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** A plant during one run: its true state, its sensors, and the inputs on their way to it. */
final class PlantMotion {
  private static final int MIN_SUBSTEPS = 4;
  private static final int MAX_SUBSTEPS = 10_000;
  private static final int SUBSTEPS_PER_MODEL_STEP = 2;

  /** The error of a segment of the path, as a share of each range. A plan's is 400 times that. */
  private static final double TOLERANCE = PathTracer.TOLERANCE / 100;

  /** A substep is halved at most so often, for the sake of a disturbance that changes in it. */
  private static final int MOST_HALVINGS = 12;

  /** An arrival within this share of a period from a sample is at that sample. */
  private static final double ROUNDING = 1e-7;

  final ClearanceMeter meter;
  private final TruePlant plant;
  private final RungeKutta integrator;

  private final PathTracer tracer;
  private final DisturbanceSignal disturbances;
  private final Sensors sensors;
  private final Transit transit;

  /** An online plant has the time as one more state, which the controller does not see. */
  private final int visibleStates;

  private double time;
  private final double[] state;
  private double[] acting;

  /** The plant is under {@code first} until an input arrives. */
  @SuppressWarnings("UnnecessaryMethodReference") // It hides the bounds of f.
  PlantMotion(
      LoopSpec spec,
      Optional<BarrierTable> table,
      LoopFilter filter,
      double[] start,
      double[] first) {
    plant = spec.plant();
    visibleStates = start.length;
    state = Arrays.copyOf(start, plant.dynamics().outputCount());
    acting = first;
    sensors = new Sensors(plant.noise(), plant.seed());
    transit = new Transit(plant.delay(), plant.seed());
    Dynamics f = new TapeDynamics(plant.disturbances().model().dynamics());
    // A robot's f is smooth, and its bounds are too loose for any step to meet the tolerance.
    boolean isRobot = spec.problem().definition().model().robot().isPresent();
    integrator = new RungeKutta(isRobot ? f::evaluate : f, state.length);
    disturbances = new DisturbanceSignal(spec, filter, integrator);
    Domain box = spec.problem().definition().model().stateBox();
    double[] ranges = new double[state.length];
    Arrays.setAll(ranges, i -> i < visibleStates ? box.range(i).width() : spec.problem().horizon());
    tracer = new PathTracer(integrator, ranges, TOLERANCE);
    meter = new ClearanceMeter(spec, table, ranges, state);
  }

  double[] state() {
    return Arrays.copyOf(state, visibleStates);
  }

  /** Returns the state as the sensors give it at the next step. */
  double[] measure() {
    return sensors.measure(state);
  }

  /** Sends an input now, moves on to a later time, and returns whether the state is finite. */
  boolean advance(double[] input, double until) {
    transit.send(time, input);
    double slack = ROUNDING * (until - time);
    while (transit.nextArrival() < until - slack) {
      if (transit.nextArrival() > time + slack) {
        integrate(transit.nextArrival());
      }
      acting = transit.receive();
    }
    integrate(until);
    return RungeKutta.isFinite(state);
  }

  private void integrate(double until) {
    double span = until - time;
    double needed = Math.ceil(SUBSTEPS_PER_MODEL_STEP * span / plant.modelStep() - 1e-9);
    int substeps = (int) Math.max(MIN_SUBSTEPS, Math.min(MAX_SUBSTEPS, needed));
    disturbances.chooseWorst(time, state, acting);
    int holds = plant.disturbances().strategies().isEmpty() ? 1 : substeps;
    double from = time;
    for (int done = 1; done <= holds; done++) {
      hold(done == holds ? until : from + span * done / holds, span / substeps, MOST_HALVINGS);
    }
  }

  /** Moves on under constant disturbances, or in two halves if a formula for one changes much. */
  private void hold(double until, double step, int halvings) {
    double middle = (time + until) / 2;
    if (halvings > 0 && !disturbances.isSteady(time, until, state, acting)) {
      hold(middle, step, halvings - 1);
      hold(until, step, halvings - 1);
      return;
    }
    double[] inputs = disturbances.appendTo(middle, state, acting);
    tracer.begin(time, until - time, step);
    while (tracer.hasNext() && tracer.next(state, inputs)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the run was interrupted");
      }
      meter.extend(tracer.segment);
    }
    time = until;
  }
}
