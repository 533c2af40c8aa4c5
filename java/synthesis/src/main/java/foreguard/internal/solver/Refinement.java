package foreguard.internal.solver;

import foreguard.internal.solver.DiscreteSolver.Found;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best verified witness at each of some nodes, in the solver's units.
 *
 * <p>Nodes at which the solver was misled are solved again, at a finer resolution, along their own
 * branches. Where that gives far less than was promised, the branch itself was false, and a search
 * looks for others.
 */
final class Refinement {
  /** How often the substeps may grow, after the checks no longer do. */
  private static final int FURTHER_ROUNDS = 2;

  /** What a round multiplies the checks or the substeps by. Doubling mends a small fault. */
  private static final int FACTOR = 4;

  private static final int SMALL_FACTOR = 2;

  /** A fault of up to this many tolerances is small. */
  private static final double SMALL_FAULT = 8;

  /** How thoroughly a round searches. */
  enum Search {
    USUAL,
    LOCAL,
    WARY
  }

  /** Solves and verifies at a resolution. */
  interface Solver {
    Found solve(Resolution resolution, Mesh mesh, double @Nullable [] starts, Search search);

    double[] verify(Resolution resolution, double[] states, double[] plans);
  }

  final double[] values;
  final byte[] status;
  final double[] plans;

  /** The resolution at which each plan was found. */
  final Resolution[] resolutions;

  SearchSummary summary;

  private final Solver solver;
  private final Mesh mesh;
  private final double leastTolerance;
  private final boolean thorough;
  private final int planSize;

  /** The verdict on each node's first plan, and on its latest. */
  private final Verdict[] first;

  private final Verdict[] latest;

  /** The nodes whose first plan fell short. No other is solved again. */
  private final int[] misled;

  /** Whether other branches were sought again at each node. */
  private final boolean[] searched;

  /** What the search made of each node's latest plan, once it has been solved again. */
  private final NodeStatus[] endings;

  private final long mostSubsteps;
  private Resolution resolution;

  /**
   * The search's own tolerance in the first round. The dearer rounds bear all that a grade allows.
   */
  private DoubleUnaryOperator toleranceAt;

  Refinement(
      CompiledProblem compiled,
      Solver solver,
      Mesh mesh,
      double @Nullable [] starts,
      DoubleUnaryOperator toleranceAt,
      DoubleUnaryOperator lossAt,
      long mostSubsteps) {
    this.solver = solver;
    this.mesh = mesh;
    this.toleranceAt = toleranceAt;
    leastTolerance = toleranceAt.applyAsDouble(0);
    thorough = mesh.startsPerNode() == 0;
    Found found = solver.solve(compiled.resolution, mesh, starts, Search.USUAL);
    double[] verdicts = solver.verify(compiled.resolution, mesh.states(), found.plans());
    plans = found.plans();
    status = found.status();
    summary = found.summary();
    planSize = plans.length / Math.max(1, mesh.size());
    values = new double[mesh.size()];
    resolutions = new Resolution[mesh.size()];
    first = new Verdict[mesh.size()];
    for (int node = 0; node < first.length; node++) {
      first[node] = Verdict.at(verdicts, node);
      keep(node, first[node], status[node], compiled.resolution);
    }
    misled = IntStream.range(0, first.length).filter(i -> first[i].loses(leastTolerance)).toArray();
    latest = first.clone();
    searched = new boolean[first.length];
    endings = new NodeStatus[first.length];
    Arrays.fill(endings, NodeStatus.WITHIN_TOLERANCE);
    resolution = compiled.resolution;
    this.mostSubsteps = mostSubsteps;
    refine(compiled.problem.scoresAtAllTimes(), lossAt);
  }

  private void refine(boolean mayAddChecks, DoubleUnaryOperator lossAt) {
    solveFiner(
        i -> latest[i].misleads(tolerance(i)) || latest[i].turnsUnsafe(),
        mayAddChecks,
        Search.LOCAL);
    toleranceAt = lossAt;
    solveAgain(
        nodes(i -> isAtStake(i) && fallsShort(i) && !latest[i].misleadsGrossly(tolerance(i))),
        Search.USUAL);
    solveFiner(i -> latest[i].misleads(tolerance(i)) && mayGain(i), mayAddChecks, Search.LOCAL);
    solveAgain(nodes(i -> isAtStake(i) && needsWarySearch(i)), Search.WARY);
    for (int round = 0; round < FURTHER_ROUNDS; round++) {
      solveFiner(
          i ->
              isUngraded(i) && latest[i].misleadsGrossly(tolerance(i)) && latest[i].needsSubsteps(),
          false,
          Search.LOCAL);
    }
  }

  /**
   * Returns the loss that a node bears, at the value nearest to the edge that it could have.
   * Solving again is dear, so what a grade adds counts twice.
   */
  private double tolerance(int node) {
    double nearest = Math.max(values[node], Math.min(0, first[node].simulated()));
    return 2 * toleranceAt.applyAsDouble(nearest) - leastTolerance;
  }

  /** Returns whether the node may have the dearest work: a search, or very many substeps. */
  private boolean isUngraded(int node) {
    return tolerance(node) == leastTolerance;
  }

  private int[] nodes(IntPredicate chosen) {
    return IntStream.of(misled).filter(chosen).filter(i -> !latest[i].runsAway()).toArray();
  }

  /**
   * A search for other branches costs as much as hundreds of nodes. So a table spends it only on a
   * node that has lost its witness, or most of a safe value, or whose path was far off or never
   * searched; and where the tolerance has a grade, only at the edge.
   */
  private boolean isAtStake(int node) {
    if (!isUngraded(node)) {
      return false;
    }
    return thorough
        || values[node] == Double.NEGATIVE_INFINITY
        || endedEarly(node)
        || first[node].isMostlyLost(values[node], tolerance(node))
        || first[node].isFarOff(tolerance(node));
  }

  /** A branch that was lost at four times the checks is seldom found at sixteen. */
  private boolean mayGain(int node) {
    return thorough || endings[node].hasValue() || latest[node].needsSubsteps();
  }

  private boolean fallsShort(int node) {
    return !converged(node) || first[node].isGrosslyAbove(values[node], tolerance(node));
  }

  private boolean converged(int node) {
    return endings[node].hasValue() && endings[node] != NodeStatus.FEASIBLE;
  }

  /**
   * A plan that seems to reach the highest value there is ends its search, however it gets there.
   */
  private boolean endedEarly(int node) {
    return endings[node] == NodeStatus.OPTIMAL || endings[node] == NodeStatus.SATURATED;
  }

  private boolean needsWarySearch(int node) {
    return (first[node].isGrosslyAbove(values[node], tolerance(node)) && !searched[node])
        || latest[node].misleadsGrossly(tolerance(node))
        || (endedEarly(node) && latest[node].misleads(tolerance(node)));
  }

  /** Refines whatever is at fault at some of the chosen nodes, and solves them if anything was. */
  private void solveFiner(IntPredicate chosen, boolean mayAddChecks, Search search) {
    int[] nodes = nodes(chosen);
    Resolution finer =
        resolution.finer(
            haveSmallFaults(nodes) ? SMALL_FACTOR : FACTOR,
            mayAddChecks && IntStream.of(nodes).anyMatch(i -> latest[i].needsChecks()),
            IntStream.of(nodes).anyMatch(i -> latest[i].needsSubsteps()),
            mostSubsteps);
    if (!finer.equals(resolution)) {
      resolution = finer;
      solveAgain(nodes, search);
    }
  }

  /** Where the tolerance has a grade, a quarter of the nodes may wait for the next round. */
  private boolean haveSmallFaults(int[] nodes) {
    boolean graded = toleranceAt.applyAsDouble(Double.MAX_VALUE) > leastTolerance;
    long large =
        IntStream.of(nodes).filter(i -> latest[i].misleads(SMALL_FAULT * tolerance(i))).count();
    return graded && large <= nodes.length / 4;
  }

  private void solveAgain(int[] nodes, Search search) {
    if (nodes.length == 0) {
      return;
    }
    Mesh part = mesh.part(nodes);
    Found found = solver.solve(resolution, part, Mesh.rows(plans, planSize, nodes), search);
    double[] verdicts = solver.verify(resolution, part.states(), found.plans());
    summary = summary.plus(found.summary());
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      Verdict verdict = Verdict.at(verdicts, i);
      latest[node] = verdict.promised() ? verdict : latest[node];
      endings[node] = NodeStatus.ofCode(found.status()[i]);
      searched[node] |= search != Search.LOCAL;
      if (verdict.value() >= values[node]) {
        System.arraycopy(found.plans(), i * planSize, plans, node * planSize, planSize);
        keep(node, verdict, found.status()[i], resolution);
      } else if (converged(node)
          && verdict.promised()
          && verdict.simulated() < values[node] + tolerance(node)) {
        status[node] = NodeStatus.WITHIN_TOLERANCE.code();
      }
    }
  }

  private void keep(int node, Verdict verdict, byte found, Resolution at) {
    values[node] = verdict.value();
    double tolerance = verdict.loses(leastTolerance) ? tolerance(node) : leastTolerance;
    status[node] = verdict.status(NodeStatus.ofCode(found), tolerance).code();
    resolutions[node] = at;
  }
}
