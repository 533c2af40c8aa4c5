package foreguard.internal.loop;

import foreguard.runtime.internal.model.RungeKutta;
import java.util.ArrayDeque;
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

  private final TruePlant plant;
  private final RungeKutta integrator;
  private final ClearanceMeter meter;
  private final DisturbanceSignal gusts;
  private final SplittableRandom random;
  private final Queue<Sent> underWay = new ArrayDeque<>();
  private double time;
  private double[] state;
  private double[] acting;

  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  private record Sent(double arrival, double[] input) {}

  /** The plant is under {@code idle} until the first input arrives. */
  PlantMotion(
      TruePlant plant,
      RungeKutta integrator,
      ClearanceMeter meter,
      DisturbanceSignal gusts,
      double[] start,
      double[] idle) {
    this.plant = plant;
    this.integrator = integrator;
    this.meter = meter;
    this.gusts = gusts;
    random = new SplittableRandom(plant.seed());
    state = start.clone();
    acting = idle;
    meter.start(0, state);
  }

  double[] state() {
    return state.clone();
  }

  /** Returns the state as the sensors give it, with a fresh error. */
  double[] measure() {
    double[] measured = state.clone();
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
    gusts.answer(time, state, acting);
    for (int done = 1; done <= substeps; done++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the run was interrupted");
      }
      double[] next = new double[state.length];
      double[] move = gusts.move(time + span * (done - 0.5) / substeps, state, acting);
      integrator.advance(state, move, span / substeps, 1, next);
      state = next;
      meter.extend(done == substeps ? until : time + span * done / substeps, state, move);
    }
    time = until;
  }
}
