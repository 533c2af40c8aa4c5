package foreguard.check;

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
 * and inside the grid, so the search climbs along the axes from the slowest of many samples.
 */
final class SlowestNode {
  private static final int DRAWS_PER_AXIS = 24;
  private static final int CLIMBERS = 3;
  private static final int ROUNDS = 10;

  /** Besides its neighbours, a node tries this many more along each axis, evenly spread. */
  private static final int JUMPS = 5;

  private final Survey survey;
  private final Solves solves;
  private final Set<Long> tried = new HashSet<>();
  private final Set<Long> climbed = new HashSet<>();
  private final List<Long> nodes = new ArrayList<>();
  private final List<Solution> journeys = new ArrayList<>();

  private SlowestNode(Survey survey) {
    this.survey = survey;
    solves = survey.solver(Questions.minimumTime(survey.problem, 1));
  }

  /**
   * Returns the journeys of at most one horizon from all nodes tried, whose states have a clock. It
   * stops at the first node that has none.
   */
  static List<Solution> search(Survey survey) {
    var search = new SlowestNode(survey);
    Grid grid = survey.grid;
    search.visit(
        LongStream.concat(
            LongStream.of(survey.sampledNodes()),
            new SplittableRandom(9)
                .longs((long) DRAWS_PER_AXIS * grid.dimension(), 0, grid.size())));
    for (int round = 0;
        round < ROUNDS && search.journeys.stream().allMatch(Solution::exists);
        round++) {
      long[] leaders = search.leaders();
      search.visit(LongStream.of(leaders).flatMap(search::moves));
    }
    return search.journeys;
  }

  /** A poor solve looks slow, so the slowest journey is always a thorough one. */
  private void visit(LongStream candidates) {
    List<Long> fresh = candidates.filter(tried::add).boxed().toList();
    double record = journeys.stream().mapToDouble(journey -> -journey.value).max().orElse(0);
    nodes.addAll(fresh);
    journeys.addAll(
        solves.at(
            Questions.withClock(fresh.stream().map(survey.grid::state).toList()),
            (i, journey) -> -journey.value - 1.001 * record));
  }

  /** Returns those of the few slowest nodes whose moves are still untried. */
  private long[] leaders() {
    return IntStream.range(0, nodes.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> journeys.get(i).value))
        .limit(CLIMBERS)
        .mapToLong(nodes::get)
        .filter(climbed::add)
        .toArray();
  }

  private LongStream moves(long node) {
    Grid grid = survey.grid;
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
