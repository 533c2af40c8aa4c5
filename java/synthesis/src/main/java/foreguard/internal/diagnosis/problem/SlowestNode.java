package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.SampleMesh;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Solution;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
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
  private static final int MOST_DRAWS = 96;
  private static final int SLOWEST = 3;
  private static final int ROUNDS = 10;

  /** Besides its neighbours, a node tries this many more along each axis, evenly spread. */
  private static final int JUMPS = 5;

  private static final int BATCH = 12;

  /** A path is slower than another only from this ratio of their times on. */
  private static final double SLOWER = 1.002;

  /** The search ends after this much work. A guide tried counts as one iteration. */
  private static final double MOST_WORK = 2e8;

  private static final long SOLVE_COST = 25;

  /** A small problem's iteration counts this much, for the verification that follows it. */
  private static final long LEAST_WORK = 100_000;

  /** A node that is not yet solved, with a value that it is known to reach. */
  private record Candidate(long node, double bound) {}

  private final CheckContext context;
  private final BarrierDomain domain;
  private final VariantSolver solver;
  private final Set<Long> tried = new HashSet<>();
  private final Set<Long> expanded = new HashSet<>();
  private final List<Long> nodes = new ArrayList<>();
  private final List<Solution> paths = new ArrayList<>();
  private final List<double[]> stranded = new ArrayList<>();

  private long spent;

  SlowestNode(CheckContext context, BarrierDomain domain) {
    this.domain = domain;
    this.context = context;
    solver = context.solver(ProblemVariants.minimumTime(context.problem, 1));
  }

  /** Searches the whole grid, but stops once it meets a node that has no witness. */
  void search() {
    Grid grid = context.grid;
    visit(
        LongStream.concat(
            LongStream.of(context.sampledNodes()),
            new SplittableRandom(9)
                .longs(Math.min(DRAWS_PER_AXIS * grid.dimension(), MOST_DRAWS), 0, grid.size())));
    for (int round = 0; round < ROUNDS && goesOn(); round++) {
      visit(LongStream.of(slowest()).flatMap(this::moves));
    }
  }

  /**
   * Returns the slowest path, whose states have a clock. A poor solve looks slow, so it is redone.
   */
  Optional<Solution> path() {
    double bar = bar();
    return solver.improve(paths, (i, path) -> path.value <= bar ? -path.value : 0).stream()
        .min(Comparator.comparingDouble(path -> path.value));
  }

  /** Returns the nodes met so far that do not reach F within the horizon. */
  List<double[]> stranded() {
    return stranded;
  }

  /**
   * Solves a few candidates at a time, the slowest first. The others try the inputs of the nearest
   * known path, and need no search once that shows them to be faster than the slowest few.
   */
  void visit(LongStream candidates) {
    List<Candidate> open =
        candidates
            .filter(tried::add)
            .filter(node -> domain.mayHold(context.grid.state(node)))
            .mapToObj(node -> new Candidate(node, Double.NEGATIVE_INFINITY))
            .toList();
    open =
        paths.isEmpty()
            ? screen(open, context.witnesses(), ProblemVariants::atFullSpeed)
            : screen(open, paths, path -> path.inputs);
    while (!open.isEmpty() && goesOn()) {
      int count = Math.min(BATCH, open.size());
      List<Solution> solved = solve(open.subList(0, count));
      open = screen(open.subList(count, open.size()), solved, path -> path.inputs);
    }
  }

  /** Returns whether the search has used up its work. */
  boolean isSpent() {
    return !paths.isEmpty() && spent * Math.max(solver.compiled().work(), LEAST_WORK) >= MOST_WORK;
  }

  private boolean goesOn() {
    return stranded.isEmpty() && !isSpent();
  }

  private List<Solution> solve(List<Candidate> candidates) {
    List<Candidate> batch = domain.among(candidates, this::state);
    spent += (candidates.size() - batch.size()) * SOLVE_COST / 4;
    List<Solution> solved = new ArrayList<>(solver.at(states(batch)));
    spent += SOLVE_COST * batch.size();
    rescue(batch, solved);
    for (int i = 0; i < batch.size(); i++) {
      if (solved.get(i).exists()) {
        nodes.add(batch.get(i).node);
        paths.add(solved.get(i));
      }
    }
    return solved;
  }

  /** Where no path was found, the barrier's easier search gives one, or shows the node stranded. */
  private void rescue(List<Candidate> batch, List<Solution> found) {
    List<Integer> missed =
        IntStream.range(0, batch.size()).filter(i -> !found.get(i).exists()).boxed().toList();
    spent += SOLVE_COST * missed.size();
    List<double[]> states = missed.stream().map(i -> state(batch.get(i))).toList();
    List<Solution> witnesses = context.barrier.at(states, Severity.MISSING);
    witnesses.stream().filter(each -> !each.exists()).forEach(each -> stranded.add(each.start));
    if (stranded.isEmpty()) {
      List<Solution> again =
          solver.from(
              ProblemVariants.withClock(states),
              witnesses.stream().map(ProblemVariants::atFullSpeed).toList());
      IntStream.range(0, states.size()).forEach(n -> found.set(missed.get(n), again.get(n)));
    }
  }

  /** Returns the candidates that may still be slow, after trying the inputs of some paths. */
  private List<Candidate> screen(
      List<Candidate> candidates, List<Solution> known, Function<Solution, double[]> inputs) {
    double bar = SLOWER * bar();
    List<Candidate> open = candidates.stream().filter(each -> each.bound < bar).toList();
    List<Solution> guides = known.stream().filter(Solution::exists).toList();
    if (guides.isEmpty() || !goesOn()) {
      return open;
    }
    List<double[]> states = states(open);
    spent += states.size();
    Domain box = Domain.of(context.grid);
    List<double[]> starts = guides.stream().map(guide -> guide.start).toList();
    double[] bounds =
        solver.lowerBounds(
            states,
            states.stream()
                .map(x -> inputs.apply(guides.get(SampleMesh.nearest(box, starts, x, 1).get(0))))
                .toList());
    return IntStream.range(0, open.size())
        .mapToObj(i -> new Candidate(open.get(i).node, Math.max(open.get(i).bound, bounds[i])))
        .filter(candidate -> candidate.bound < bar)
        .sorted(Comparator.comparingDouble(Candidate::bound))
        .toList();
  }

  /** Returns the value of the last of the slowest few paths. */
  private double bar() {
    return paths.stream()
        .mapToDouble(path -> path.value)
        .sorted()
        .skip(SLOWEST - 1)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double[] state(Candidate candidate) {
    return context.grid.state(candidate.node);
  }

  private List<double[]> states(List<Candidate> candidates) {
    return ProblemVariants.withClock(candidates.stream().map(this::state).toList());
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
