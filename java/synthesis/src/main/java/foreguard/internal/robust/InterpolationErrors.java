package foreguard.internal.robust;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * Measures a robust table between the nodes at the edge of its safe set. The sweeps hold only the
 * nodes to the condition, and a filter's status rests on the values between them.
 */
final class InterpolationErrors {
  private static final int SAMPLES = 4096;
  private static final int MOST_DRAWS = 256 * SAMPLES;
  private static final int SPREADS = 128;

  /** Samples miss the very worst state, so their largest shortfall counts this many times. */
  private static final double SAFETY = 1.5;

  /** A rate is measured over this share of a step. */
  private static final double MOMENT = 0.125;

  private final DiscreteGame game;
  private final double[] values;
  private final BellmanResidual shortfall;
  private final RungeKutta integrator;
  private final SplittableRandom random = new SplittableRandom(7);

  /** Prepares to measure the values that the sweeps left. */
  InterpolationErrors(DiscreteGame game, InitialValues settled) {
    this.game = game;
    values = settled.values();
    shortfall = new BellmanResidual(game, settled);
    integrator = game.newIntegrator();
  }

  RobustErrors measure() {
    var constraint = new TapeFunction(game.model.constraint());
    DoubleStream.Builder spreads = DoubleStream.builder();
    double most = 0;
    for (int draw = 0, samples = 0; draw < MOST_DRAWS && samples < SAMPLES; draw++) {
      int node = random.nextInt(values.length);
      if (!isAtEdge(node)) {
        continue;
      }
      double[] state = near(node);
      double value = Math.min(shortfall.value(state), constraint.applyAsDouble(state));
      if (value >= 0) {
        most += shortfall.below(value - most, state);
        if (samples++ < SPREADS) {
          spreads.add(rateSpread(state));
        }
      }
    }
    double[] sorted = spreads.build().filter(Double::isFinite).sorted().toArray();
    return new RobustErrors(SAFETY * most, sorted.length == 0 ? 0 : sorted[sorted.length / 2]);
  }

  private boolean isAtEdge(int node) {
    for (int axis = 0; axis < game.units.length && values[node] >= 0; axis++) {
      int index = game.grid.indexAlong(node, axis);
      int stride = (int) game.grid.stride(axis);
      if ((index > 0 && values[node - stride] < 0)
          || (index + 1 < game.grid.axis(axis).points() && values[node + stride] < 0)) {
        return true;
      }
    }
    return false;
  }

  private double[] near(int node) {
    double[] state = game.grid.state(node);
    for (int i = 0; i < state.length; i++) {
      Axis axis = game.grid.axis(i);
      double moved = state[i] + game.units[i] * random.nextDouble(-1, 1);
      state[i] = Math.max(axis.min(), Math.min(axis.max(), moved));
    }
    return state;
  }

  private double rateSpread(double[] state) {
    double time = MOMENT * game.step;
    double[] end = new double[state.length];
    DoubleStream.Builder reached = DoubleStream.builder();
    for (double[] move : game.moves[random.nextInt(game.moves.length)]) {
      integrator.advance(state, move, time, 1, end);
      reached.add(shortfall.value(end));
    }
    var all = reached.build().summaryStatistics();
    return (all.getMax() - all.getMin()) / time;
  }
}
