package foreguard.internal.robust;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Where each input leads from each node, in cells. Nodes that f does not tell apart share a row,
 * which is computed when it is first needed. Rows that the heap has no room for are computed at
 * each use, with the same result.
 */
final class Displacements {
  /** Whole paths are kept if so many nodes share each, and all fit. Otherwise only their ends. */
  private static final int LEAST_SHARING = 8;

  private static final int ROW_OVERHEAD = 16;

  private final DiscreteGame game;
  private final boolean hasPaths;
  private final AtomicReferenceArray<float[]> rows;
  private final AtomicLong room;

  /** Prepares to store rows in so many bytes. */
  Displacements(DiscreteGame game, long bytes) {
    this.game = game;
    int kinds = game.dynamicsKinds.kinds;
    long count = (long) kinds * game.moves.length;
    long endBytes = count * game.moves[0].length * game.units.length * Float.BYTES;
    hasPaths = kinds <= game.grid.size() / LEAST_SHARING && endBytes * game.substeps <= bytes;
    rows =
        new AtomicReferenceArray<>(
            (int) Math.max(0, Math.min(count, Math.min(1 << 30, bytes / 16))));
    room = new AtomicLong(bytes - (long) Integer.BYTES * rows.length());
  }

  /** Reads the rows, on one thread. */
  final class Reader {
    private final GameStepper stepper;
    private final float[] paths;
    private final int states = game.units.length;
    private int kind;

    /** The row that {@link #paths} holds. */
    private long traced = -1;

    private float[] row = {};

    Reader(GameStepper stepper) {
      this.stepper = stepper;
      paths = stepper.newPaths();
    }

    /** Turns to the node with these indices, and returns the length of its step. */
    double visit(int[] indices) {
      kind = game.dynamicsKinds.kind(indices);
      return game.steps.at(kind);
    }

    /** Turns to an input at that node. */
    void choose(int input) {
      long index = (long) kind * game.moves.length + input;
      float[] stored = index < rows.length() ? rows.get((int) index) : null;
      row = stored == null ? trace(input) : stored;
      if (stored == null) {
        int length = hasPaths ? paths.length : paths.length / game.substeps;
        if (index < rows.length() && room.addAndGet(-ROW_OVERHEAD - 4L * length) >= 0) {
          rows.set((int) index, hasPaths ? paths.clone() : ends());
        }
      }
    }

    private float[] trace(int input) {
      long index = (long) kind * game.moves.length + input;
      if (traced != index) {
        stepper.trace(game.dynamicsKinds.state(kind), input, game.steps.at(kind), paths);
        traced = index;
      }
      return paths;
    }

    private float[] ends() {
      float[] ends = new float[paths.length / game.substeps];
      for (int at = 0; at < ends.length; at += states) {
        System.arraycopy(paths, (at + states) * game.substeps - states, ends, at, states);
      }
      return ends;
    }

    /**
     * Returns the least score along the chosen input's step from that node, whose state is given.
     */
    float score(double[] node, int input) {
      return stepper.score(
          node, game.steps.at(kind), row.length == paths.length ? row : trace(input));
    }

    /** Writes the position, in cells, to which that input leads in a case. */
    void follow(int[] indices, int answer, double[] position) {
      int at = (answer + 1) * (row.length == paths.length ? game.substeps : 1) * states - states;
      for (int axis = 0; axis < states; axis++) {
        position[axis] = indices[axis] + (double) row[at + axis];
      }
    }
  }
}
