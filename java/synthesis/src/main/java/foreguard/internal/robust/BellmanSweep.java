package foreguard.internal.robust;

import foreguard.runtime.internal.model.DisturbanceLineSearch;
import java.util.Arrays;

/**
 * Lowers every node at once, each from the last sweep's values alone, to
 *
 * <pre>
 * max over u of min over d of  min( least score along the step,
 *                                   R(x') - dt min(gamma, slope (level - R(x'))) )
 * </pre>
 *
 * where x' follows the node by dt under u and d. Below the level R must rise at gamma. Above it R
 * must not fall, unless a sweep lets it decay so that interpolation cannot erode it for ever. What
 * is remembered between sweeps only saves work, so a sweep's result is the same on any number of
 * threads, and after a resume.
 */
final class BellmanSweep {
  /**
   * Two tables, three arrays of values, an input and a sight, without what is stored if there is
   * room.
   */
  static final long BYTES_PER_NODE = 2 * 9 + 3 * 8 + 1 + 4;

  private static final int BLOCK = 2048;

  /** A kink is measured along one line of nodes only, so twice what shows there is taken off. */
  private static final double RIDGE = 2;

  /**
   * What a sweep asks of the values.
   *
   * @param level up to which they must rise
   * @param mostExcess how much of a value's excess over that may decay
   * @param top the highest value from which a fall beyond the grid starts
   */
  record Demand(double level, double mostExcess, double top) {}

  private final DiscreteGame game;
  private final InitialValues initial;
  private final BlockPool pool;
  private final Displacements displacements;
  private final Outskirts beyond;
  private final ChangedRegion changed;

  /** The input that was best at each node, which is tried first. */
  private final byte[] bestInputs;

  /** By block, the score of each node's inputs; NaN until it is needed, and empty without room. */
  private final float[][] scores;

  BellmanSweep(DiscreteGame game, InitialValues initial, BlockPool pool) {
    this.game = game;
    this.initial = initial;
    this.pool = pool;
    int nodes = initial.values().length;
    long room = (Runtime.getRuntime().maxMemory() - BYTES_PER_NODE * nodes) / 4;
    displacements = new Displacements(game, room);
    beyond = new Outskirts(game, initial.level());
    changed = new ChangedRegion(game.grid);

    bestInputs = new byte[nodes];
    boolean fits = (long) nodes * game.moves.length * Float.BYTES <= room;
    scores = new float[(nodes - 1) / BLOCK + 1][fits ? BLOCK * game.moves.length : 0];
    Arrays.stream(scores).forEach(block -> Arrays.fill(block, Float.NaN));
  }

  /** Says that the next sweep does not go on from the last, or has another demand. */
  void restart() {
    changed.coverAll();
  }

  /** Writes the next values, and returns the most by which one fell for a step of the longest. */
  double sweep(double[] values, Demand demand, double[] next) {
    double fall = pool.run(scores.length, () -> new Sweeper(values, demand, next)::lower);
    changed.cover(values, next);
    return fall;
  }

  /** The working space of one thread. */
  private final class Sweeper {
    private final double[] values;
    private final Demand demand;
    private final double[] next;
    private final GameStepper stepper = new GameStepper(game);
    private final Displacements.Reader reader = displacements.new Reader(stepper);
    private final CellInterpolator cell = new CellInterpolator(game.grid);
    private final BoundaryExtrapolation boundary = new BoundaryExtrapolation(game, initial, beyond);
    private final int[] indices = new int[game.units.length];
    private final DisturbanceLineSearch lineSearch =
        game.newLineSearch(this::valueAt, initial.tolerance());
    private final double[] state = new double[indices.length];

    /** The case that last ruled out an input, which is tried first. */
    private int worstCase;

    /** The length of the step from the node at hand, and how many cells away it has looked. */
    private double step;

    private double sight;

    Sweeper(double[] values, Demand demand, double[] next) {
      this.next = next;
      this.values = values;
      this.demand = demand;
    }

    double lower(int block) {
      int first = block * BLOCK;
      Arrays.setAll(indices, axis -> game.grid.indexAlong(first, axis));
      double fall = 0;
      for (int node = first; node < Math.min(values.length, first + BLOCK); node++) {
        step = reader.visit(indices);
        boolean lost = Double.isNaN(step) || values[node] <= initial.floor();
        next[node] = lost ? initial.floor() : values[node];
        if (!lost && !changed.isHiddenFrom(node, indices)) {
          sight = 0;
          next[node] = best(node, scores[block], (node - first) * game.moves.length);
          changed.looked(node, sight);
        }
        fall = Math.max(fall, (values[node] - next[node]) * (lost ? 1 : game.longestStep / step));
        int axis = indices.length - 1;
        while (axis >= 0 && ++indices[axis] == game.grid.axis(axis).points()) {
          indices[axis--] = 0;
        }
      }
      return fall;
    }

    private double best(int node, float[] known, int row) {
      // A fall that is far below the tolerance is not worth a search.
      double enough = values[node] - initial.tolerance() / 4 * step / game.longestStep;
      double best = initial.floor();
      int previous = bestInputs[node];
      for (int k = 0; k < game.moves.length && best < enough; k++) {
        int input = k == 0 ? previous : k <= previous ? k - 1 : k;
        float score = known.length > 0 ? known[row + input] : Float.NaN;
        double backedUp = score <= best ? best : worstEnd(input, best);
        if (backedUp > best && Float.isNaN(score)) {
          score = score(input);
          if (known.length > 0) {
            known[row + input] = score;
          }
        }
        if (backedUp > best && score > best) {
          best = Math.min(backedUp, score);
          bestInputs[node] = (byte) input;
        }
      }
      return best < enough ? best : values[node];
    }

    private float score(int input) {
      for (int axis = 0; axis < state.length; axis++) {
        state[axis] = game.grid.axis(axis).node(indices[axis]);
      }
      return reader.score(state, input);
    }

    /** Returns what the worst end of an input's step is worth, or the bound if that is no less. */
    private double worstEnd(int input, double bound) {
      reader.choose(input);
      int cases = game.moves[input].length;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0, answer = worstCase;
          k < cases;
          k++, answer = answer + 1 < cases ? answer + 1 : 0) {
        reader.follow(indices, answer, lineSearch.points[answer]);
        double end = valueAt(lineSearch.points[answer]);
        lineSearch.values[answer] = end;
        double backedUp = backedUp(end);
        backedUp = backedUp > bound ? backedUp(end - RIDGE * cell.overstatement(values)) : backedUp;
        if (!(backedUp > bound)) {
          worstCase = answer;
          return bound;
        }
        least = backedUp < least ? backedUp : least;
      }
      return Math.max(bound, Math.min(least, backedUp(lineSearch.search())));
    }

    private double valueAt(double[] position) {
      for (int axis = 0; axis < indices.length; axis++) {
        double cells = Math.abs(position[axis] - indices[axis]);
        sight = cells > sight ? cells : sight;
      }
      return cell.moveTo(position) ? cell.value(values) : boundary.value(cell, values, demand.top);
    }

    private double backedUp(double end) {
      return stepper.backedUp(end, step, demand.level, demand.mostExcess);
    }
  }
}
