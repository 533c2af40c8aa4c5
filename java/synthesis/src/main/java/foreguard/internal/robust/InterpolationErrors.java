package foreguard.internal.robust;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.storage.LocalOverstatement;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Measures a robust table between the nodes at the edge of its safe set. The sweeps hold only the
 * nodes to the condition, and a filter's status rests on the values between them. Interpolation
 * overstates where the values are convex, so the cells round every such node are sampled closely,
 * and the rest of the edge thinly.
 */
final class InterpolationErrors {
  private static final int THIN_SAMPLES = 4096;

  /** With more cases than this, there are fewer of those samples. */
  private static final double USUAL_CASES = 16;

  private static final int CLOSE_SAMPLES = 8;
  private static final int SPREADS = 128;
  private static final int BLOCK = 256;

  /** Samples miss the very worst state, so their largest shortfall counts this many times. */
  private static final double SAFETY = 1.5;

  /** A rate is measured over this share of a step. */
  private static final double MOMENT = 0.125;

  private final DiscreteGame game;
  private final InitialValues settled;
  private final double[] values;
  private final int[] edge;

  /** What a filter's default margin allows for anyway. Only more than that is kept by node. */
  private final double usual;

  private final ConcurrentMap<Integer, Double> excesses = new ConcurrentHashMap<>();

  /** Prepares to measure the values that the sweeps left, of which the table's largest is given. */
  InterpolationErrors(DiscreteGame game, InitialValues settled, double largest) {
    this.game = game;
    this.settled = settled;
    values = settled.values();
    edge = IntStream.range(0, values.length).filter(this::isAtEdge).toArray();
    usual = DefaultTuning.usualAllowance(largest);
  }

  RobustErrors measure(BlockPool pool) {
    double most = pool.run((edge.length + BLOCK - 1) / BLOCK, () -> this::sample);
    int[] nodes = excesses.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    double[] amounts =
        IntStream.of(nodes).boxed().mapToDouble(n -> excesses.getOrDefault(n, 0.0)).toArray();
    return new RobustErrors(most, sway(), new LocalOverstatement(nodes, amounts));
  }

  /** Returns the largest overstatement round a block of the edge's nodes. */
  private double sample(int block) {
    var random = new SplittableRandom(block);
    var shortfall = new BellmanResidual(game, settled);
    var constraint = new TapeFunction(game.model.constraint());
    double thin = THIN_SAMPLES * Math.min(1, USUAL_CASES / game.moves[0].length);
    double most = 0;
    for (int k = block * BLOCK; k < Math.min(edge.length, (block + 1) * BLOCK); k++) {
      int samples = (int) (thin / edge.length + random.nextDouble());
      samples += convexity(edge[k]) > usual ? CLOSE_SAMPLES : 0;
      for (int drawn = 0; drawn < samples; drawn++) {
        double[] state = near(edge[k], random);
        double value = Math.min(shortfall.value(state), constraint.applyAsDouble(state));
        double overstated = value >= 0 ? SAFETY * shortfall.below(value, state) : 0;
        most = Math.max(most, overstated);
        if (overstated > usual) {
          spread(state, overstated - usual);
        }
      }
    }
    return most;
  }

  /** Charges an excess to the corners of a state's cell, and half of it to their neighbours. */
  private void spread(double[] state, double excess) {
    var cell = new CellInterpolator(game.grid);
    cell.moveTo(game.inCells(state, new double[state.length]));
    for (int k = 0; k < cell.cornerCount(); k++) {
      int corner = cell.corner(k);
      charge(corner, excess, 0);
      for (int axis = 0; axis < state.length; axis++) {
        charge(neighbour(corner, axis, -1), excess / 2, 0);
        charge(neighbour(corner, axis, 1), excess / 2, 0);
      }
    }
  }

  /** Charges a node, and its twins at the other ends of the periodic axes from this one on. */
  private void charge(int node, double excess, int firstAxis) {
    excesses.merge(node, excess, Math::max);
    for (int axis = firstAxis; axis < game.units.length; axis++) {
      int last = game.grid.axis(axis).points() - 1;
      int index = game.grid.indexAlong(node, axis);
      if (game.grid.axis(axis).isPeriodic() && (index == 0 || index == last)) {
        charge(node + (last - 2 * index) * (int) game.grid.stride(axis), excess, axis + 1);
      }
    }
  }

  /** Returns the next node along an axis, or the same one at a face. */
  private int neighbour(int node, int axis, int direction) {
    int last = game.grid.axis(axis).points() - 1;
    int index = game.grid.indexAlong(node, axis);
    boolean atEnd = index + direction < 0 || index + direction > last;
    int shift = !atEnd ? direction : game.grid.axis(axis).isPeriodic() ? direction * (1 - last) : 0;
    return node + shift * (int) game.grid.stride(axis);
  }

  private boolean isAtEdge(int node) {
    for (int axis = 0; axis < game.units.length && values[node] >= 0; axis++) {
      if (values[neighbour(node, axis, -1)] < 0 || values[neighbour(node, axis, 1)] < 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the greatest second difference, at a node and its neighbours. */
  private double convexity(int node) {
    double most = 0;
    for (int axis = 0; axis < game.units.length; axis++) {
      for (int at : new int[] {neighbour(node, axis, -1), node, neighbour(node, axis, 1)}) {
        int before = neighbour(at, axis, -1);
        int after = neighbour(at, axis, 1);
        if (before != at && after != at) {
          most = Math.max(most, values[before] - 2 * values[at] + values[after]);
        }
      }
    }
    return most;
  }

  private double[] near(int node, SplittableRandom random) {
    double[] state = game.grid.state(node);
    for (int i = 0; i < state.length; i++) {
      Axis axis = game.grid.axis(i);
      double moved = state[i] + game.units[i] * random.nextDouble(-1, 1);
      state[i] = Math.max(axis.min(), Math.min(axis.max(), moved));
    }
    return state;
  }

  /** Returns the median spread, over the cases, of the value's rate at safe states of the edge. */
  private double sway() {
    var random = new SplittableRandom(7);
    var table = new BellmanResidual(game, settled);
    RungeKutta integrator = game.newIntegrator();
    double[] sorted =
        IntStream.range(0, edge.length == 0 ? 0 : 16 * SPREADS)
            .mapToObj(k -> near(edge[random.nextInt(edge.length)], random))
            .filter(state -> table.value(state) >= 0)
            .limit(SPREADS)
            .mapToDouble(
                state ->
                    rateSpread(
                        state, game.moves[random.nextInt(game.moves.length)], integrator, table))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }

  private double rateSpread(
      double[] state, double[][] answers, RungeKutta integrator, BellmanResidual table) {
    double time = MOMENT * game.stepAt(state);
    double[] end = new double[state.length];
    DoubleStream.Builder reached = DoubleStream.builder();
    for (double[] move : answers) {
      integrator.advance(state, move, time, 1, end);
      reached.add(table.value(end));
    }
    var all = reached.build().summaryStatistics();
    return (all.getMax() - all.getMin()) / time;
  }
}
