package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.solver.Solution;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Searches the grid for the node that takes longest to reach F. It is often one among thousands,
 * and inside the grid, so the search moves along the axes from the slowest of many samples.
 */
final class SlowestNode {
  private static final int DRAWS_PER_AXIS = 24;
  private static final int SLOWEST = 3;
  private static final int ROUNDS = 10;

  /** Besides its neighbours, a node tries this many more along each axis, evenly spread. */
  private static final int JUMPS = 5;

  private final CheckContext context;
  private final VariantSolver solver;
  private final Set<Long> tried = new HashSet<>();
  private final Set<Long> expanded = new HashSet<>();
  private final List<Long> nodes = new ArrayList<>();
  private final List<Solution> paths = new ArrayList<>();

  private SlowestNode(CheckContext context) {
    this.context = context;
    solver = context.solver(ProblemVariants.minimumTime(context.problem, 1));
  }

  /**
   * Returns the paths of at most one horizon from all nodes tried, whose states have a clock. It
   * stops at the first node that has none.
   */
  static List<Solution> search(CheckContext context) {
    var search = new SlowestNode(context);
    Grid grid = context.grid;
    search.visit(
        LongStream.concat(
            LongStream.of(context.sampledNodes()),
            new SplittableRandom(9)
                .longs((long) DRAWS_PER_AXIS * grid.dimension(), 0, grid.size())));
    for (int round = 0;
        round < ROUNDS && search.paths.stream().allMatch(Solution::exists);
        round++) {
      long[] slowest = search.slowest();
      search.visit(LongStream.of(slowest).flatMap(search::moves));
    }
    return search.paths;
  }

  /** A poor solve looks slow, so the slowest path is always a thorough one. */
  private void visit(LongStream candidates) {
    List<Long> fresh = candidates.filter(tried::add).boxed().toList();
    double longest = paths.stream().mapToDouble(path -> -path.value).max().orElse(0);
    nodes.addAll(fresh);
    paths.addAll(
        solver.at(
            ProblemVariants.withClock(fresh.stream().map(context.grid::state).toList()),
            (i, path) -> -path.value - 1.001 * longest));
  }

  /** Returns those of the few slowest nodes whose moves are still untried. */
  private long[] slowest() {
    return IntStream.range(0, nodes.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> paths.get(i).value))
        .limit(SLOWEST)
        .mapToLong(nodes::get)
        .filter(expanded::add)
        .toArray();
  }

  private LongStream moves(long node) {
    Grid grid = context.grid;
    LongStream.Builder moves = LongStream.builder();
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int at = grid.indexAlong(node, axis);
      int last = grid.axis(axis).points() - 1;
      long stride = grid.stride(axis);
      IntStream.concat(
              IntStream.of(at - 1, at + 1),
              IntStream.range(0, JUMPS).map(n -> (int) ((long) n * last / (JUMPS - 1))))
          .filter(index -> index >= 0 && index <= last)
          .forEach(index -> moves.add(node + (index - at) * stride));
    }
    return moves.build();
  }
}
