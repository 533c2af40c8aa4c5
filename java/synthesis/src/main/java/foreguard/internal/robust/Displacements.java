package foreguard.internal.robust;

import foreguard.runtime.Grid;

/**
 * Where each move of a game leads from each node, in cells. Nodes that differ only in states that f
 * does not depend on are of one <em>kind</em>, and share a row. Rows that the heap has no room for
 * are computed at each use, with the same result.
 */
final class Displacements {
  private static final int BLOCK = 64;

  /** Whole paths are kept if so many nodes share each, and all fit in so many bytes. */
  private static final int LEAST_SHARING = 8;

  private static final long MOST_PATH_BYTES = 128 << 20;

  private final DiscreteGame game;
  private final int[] strides;
  private final int width;
  private final boolean hasPaths;

  /** The floats of one move, of which the last are its end. */
  private final int span;

  private final int kinds;
  private final float[][] blocks;

  /** Stores the rows, if they fit in so many bytes. */
  Displacements(DiscreteGame game, BlockPool pool, long room) {
    this.game = game;
    Grid grid = game.grid;
    strides = new int[grid.dimension()];
    int count = 1;
    for (int axis = strides.length - 1; axis >= 0; axis--) {
      if (game.disturbances.dynamics().dependsOn(axis)) {
        strides[axis] = count;
        count *= grid.axis(axis).points();
      }
    }
    kinds = count;
    int moves = game.moves.length * game.moves[0].length;
    long endBytes = (long) kinds * moves * strides.length * Float.BYTES;
    // Paths round otherwise than ends do, so this choice may not depend on the heap.
    hasPaths = kinds <= grid.size() / LEAST_SHARING && endBytes * game.scores <= MOST_PATH_BYTES;
    span = strides.length * (hasPaths ? game.scores : 1);
    width = moves * span;
    boolean fits = hasPaths || endBytes <= room;
    blocks = new float[fits ? (kinds - 1) / BLOCK + 1 : 0][];
    pool.run(blocks.length, () -> this::fill);
  }

  private double fill(int block) {
    var stepper = new GameStepper(game);
    int count = Math.min(BLOCK, kinds - block * BLOCK);
    float[] rows = new float[count * width];
    double[] state = new double[strides.length];
    for (int row = 0, at = 0; row < count; row++) {
      for (int axis = 0; axis < state.length; axis++) {
        int index = strides[axis] == 0 ? 0 : (block * BLOCK + row) / strides[axis];
        state[axis] = game.grid.axis(axis).node(index % game.grid.axis(axis).points());
      }
      for (double[][] answers : game.moves) {
        for (double[] move : answers) {
          if (hasPaths) {
            stepper.trace(state, move, rows, at);
          } else {
            stepper.displace(state, move, rows, at);
          }
          at += span;
        }
      }
    }
    blocks[block] = rows;
    return 0;
  }

  /** Reads the rows, on one thread. */
  final class Reader {
    private final GameStepper stepper;
    private final double[] state = new double[strides.length];
    private final float[] computed = new float[strides.length];
    private float[] rows = computed;
    private int start;

    Reader(GameStepper stepper) {
      this.stepper = stepper;
    }

    /** Turns to the node with these indices. */
    void visit(int[] indices) {
      int kind = 0;
      for (int axis = 0; axis < indices.length; axis++) {
        kind += indices[axis] * strides[axis];
        if (blocks.length == 0) {
          state[axis] = game.grid.axis(axis).node(strides[axis] == 0 ? 0 : indices[axis]);
        }
      }
      rows = blocks.length == 0 ? computed : blocks[kind / BLOCK];
      start = kind % BLOCK * width;
    }

    /** Returns the least score along an input's step from that node, whose state is given. */
    float score(double[] node, int input) {
      return hasPaths
          ? stepper.score(node, rows, start + input * game.moves[0].length * span)
          : stepper.score(node, input);
    }

    /** Writes the position, in cells, to which a move leads from that node. */
    void follow(int[] indices, int input, int answer, double[] position) {
      int at = start + (input * game.moves[0].length + answer + 1) * span - indices.length;
      if (blocks.length == 0) {
        at = 0;
        stepper.displace(state, game.moves[input][answer], computed, 0);
      }
      for (int axis = 0; axis < indices.length; axis++) {
        position[axis] = indices[axis] + (double) rows[at + axis];
      }
    }
  }
}
