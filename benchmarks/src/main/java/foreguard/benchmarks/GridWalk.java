package foreguard.benchmarks;

import foreguard.runtime.Grid;
import java.util.Random;

/** An endless, repeatable walk over a grid's nodes, each a neighbour of the one before. */
final class GridWalk {
  private final Grid grid;
  private final Random random = new Random(5);
  private final int[] index;
  private int axis;
  private int goal;

  GridWalk(Grid grid) {
    this.grid = grid;
    index = new int[grid.dimension()];
  }

  /** Steps along one axis towards a random goal, and then picks another. */
  double[] next() {
    while (index[axis] == goal && grid.size() > 1) {
      axis = random.nextInt(grid.dimension());
      goal = random.nextInt(grid.axis(axis).points());
    }
    index[axis] += Integer.signum(goal - index[axis]);
    return grid.state(grid.index(index));
  }
}
