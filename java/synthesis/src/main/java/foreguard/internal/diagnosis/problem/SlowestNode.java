package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.solver.Solution;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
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

  private static final int BATCH = 8;

  /** A path is slower than another only from this ratio of their times on. */
  private static final double SLOWER = 1.001;

  /** A node that is not yet solved, with a value that it is known to reach. */
  private record Candidate(long node, double bound) {}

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
   * Returns the paths of at most one horizon from all nodes solved, whose states have a clock. It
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

  /** Returns the paths from the slowest of some nodes, without a search beyond them. */
  static List<Solution> among(CheckContext context, LongStream nodes) {
    var search = new SlowestNode(context);
    search.visit(nodes);
    return search.paths;
  }

  /**
   * Solves a few candidates at a time, the slowest first. The others try the inputs of the nearest
   * known path, and need no search once that shows them to be faster than the slowest few.
   */
  private void visit(LongStream candidates) {
    List<Candidate> open =
        candidates
            .filter(tried::add)
            .mapToObj(node -> new Candidate(node, Double.NEGATIVE_INFINITY))
            .toList();
    open =
        paths.isEmpty()
            ? screen(open, context.witnesses(), ProblemVariants::atFullSpeed)
            : screen(open, paths, path -> path.inputs);
    while (!open.isEmpty()) {
      int count = Math.min(BATCH, open.size());
      List<Solution> solved = solve(open.subList(0, count));
      open = screen(open.subList(count, open.size()), solved, path -> path.inputs);
    }
  }

  /** A poor solve looks slow, so the slowest path is always a thorough one. */
  private List<Solution> solve(List<Candidate> batch) {
    double longest = paths.stream().mapToDouble(path -> -path.value).max().orElse(0);
    batch.forEach(candidate -> nodes.add(candidate.node));
    List<Solution> solved = solver.at(states(batch), (i, path) -> -path.value - SLOWER * longest);
    paths.addAll(solved);
    return solved;
  }

  /** Returns the candidates that may still be slow, after trying the inputs of some paths. */
  private List<Candidate> screen(
      List<Candidate> open, List<Solution> known, Function<Solution, double[]> inputs) {
    List<Solution> guides = known.stream().filter(Solution::exists).toList();
    if (guides.isEmpty()) {
      return open;
    }
    List<double[]> states = states(open);
    double[] bounds =
        solver.lowerBounds(
            states, states.stream().map(x -> inputs.apply(nearest(guides, x))).toList());
    double bar =
        paths.stream()
            .filter(Solution::exists)
            .mapToDouble(path -> path.value)
            .sorted()
            .skip(SLOWEST - 1)
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
    return IntStream.range(0, open.size())
        .mapToObj(i -> new Candidate(open.get(i).node, Math.max(open.get(i).bound, bounds[i])))
        .filter(candidate -> candidate.bound < SLOWER * bar)
        .sorted(Comparator.comparingDouble(Candidate::bound))
        .toList();
  }

  private Solution nearest(List<Solution> guides, double[] state) {
    return Collections.min(guides, Comparator.comparingDouble(path -> distance(path.start, state)));
  }

  /** Returns the squared distance, in widths of the axes. */
  private double distance(double[] from, double[] to) {
    double sum = 0;
    for (int i = 0; i < context.grid.dimension(); i++) {
      Axis axis = context.grid.axis(i);
      double share = from[i] == to[i] ? 0 : (from[i] - to[i]) / (axis.max() - axis.min());
      sum += share * share;
    }
    return sum;
  }

  private List<double[]> states(List<Candidate> candidates) {
    return ProblemVariants.withClock(
        candidates.stream().map(candidate -> context.grid.state(candidate.node)).toList());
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
