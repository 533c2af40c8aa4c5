package foreguard.internal.loop;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;

/** A plant during one run: its true state, its sensors, and the inputs on their way to it. */
final class PlantMotion {
  private static final int MIN_SUBSTEPS = 4;
  private static final int MAX_SUBSTEPS = 10_000;
  private static final int SUBSTEPS_PER_MODEL_STEP = 2;

  /** An arrival within this share of a period from a sample is at that sample. */
  private static final double ROUNDING = 1e-7;

  final ClearanceMeter meter;
  private final TruePlant plant;
  private final RungeKutta integrator;

  private final DisturbanceSignal disturbances;
  private final SplittableRandom random;
  private final Queue<Sent> underWay = new ArrayDeque<>();

  /** An online plant has the time as one more state, which the controller does not see. */
  private final int visibleStates;

  private double time;
  private double[] state;
  private double[] acting;

  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  private record Sent(double arrival, double[] input) {}

  /** The plant is under {@code idle} until the first input arrives. */
  PlantMotion(
      LoopSpec spec, Optional<BarrierTable> table, long seed, double[] start, double[] idle) {
    plant = spec.plant();
    visibleStates = start.length;
    state = Arrays.copyOf(start, plant.dynamics().outputCount());
    acting = idle;
    random = new SplittableRandom(seed);
    integrator =
        new RungeKutta(new TapeDynamics(plant.disturbances().model().dynamics()), state.length);
    disturbances = new DisturbanceSignal(spec, table, seed, integrator);
    meter = new ClearanceMeter(spec, table, integrator, state);
  }

  double[] state() {
    return Arrays.copyOf(state, visibleStates);
  }

  /** Returns the state as the sensors give it, with a fresh error. */
  double[] measure() {
    double[] measured = state();
    for (int i = 0; i < measured.length; i++) {
      double bound = plant.noise().get(i);
      if (bound > 0) {
        measured[i] += bound * random.nextDouble(-1, 1);
      }
    }
    return measured;
  }

  /** Sends an input now, moves on to a later time, and returns whether the state is finite. */
  boolean advance(double[] input, double until) {
    underWay.add(new Sent(time + plant.delay(), input.clone()));
    double slack = ROUNDING * (until - time);
    while (!underWay.isEmpty() && underWay.element().arrival < until - slack) {
      Sent next = underWay.remove();
      if (next.arrival > time + slack) {
        integrate(next.arrival);
      }
      acting = next.input;
    }
    integrate(until);
    return RungeKutta.isFinite(state);
  }

  private void integrate(double until) {
    double span = until - time;
    double needed = Math.ceil(SUBSTEPS_PER_MODEL_STEP * span / plant.modelStep() - 1e-9);
    int substeps = (int) Math.max(MIN_SUBSTEPS, Math.min(MAX_SUBSTEPS, needed));
    disturbances.chooseWorst(time, state, acting);
    for (int done = 1; done <= substeps; done++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the run was interrupted");
      }
      double[] next = new double[state.length];
      double[] inputs = disturbances.appendTo(time + span * (done - 0.5) / substeps, state, acting);
      integrator.advance(state, inputs, span / substeps, 1, next);
      state = next;
      meter.extend(done == substeps ? until : time + span * done / substeps, state, inputs);
    }
    time = until;
  }
}
