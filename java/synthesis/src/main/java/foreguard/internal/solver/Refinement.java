package foreguard.internal.solver;

import foreguard.internal.solver.DiscreteSolver.Found;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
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
  private final double tolerance;
  private final boolean thorough;
  private final int planSize;

  /** The verdict on each node's first plan, and on its latest. */
  private final Verdict[] first;

  private final Verdict[] latest;

  /** Whether other branches were sought again at each node. */
  private final boolean[] searched;

  /** What the search made of each node's latest plan, once it has been solved again. */
  private final NodeStatus[] endings;

  private final long mostSubsteps;
  private Resolution resolution;

  Refinement(
      CompiledProblem compiled,
      Solver solver,
      Mesh mesh,
      double @Nullable [] starts,
      double tolerance) {
    this.solver = solver;
    this.mesh = mesh;
    this.tolerance = tolerance;
    thorough = tolerance == 0 || mesh.startsPerNode() == 0;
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
    latest = first.clone();
    searched = new boolean[first.length];
    endings = new NodeStatus[first.length];
    Arrays.fill(endings, NodeStatus.WITHIN_TOLERANCE);
    resolution = compiled.resolution;
    mostSubsteps = compiled.mostSubsteps;
    refine(compiled.problem.scoresAtAllTimes());
  }

  private void refine(boolean mayAddChecks) {
    solveFiner(
        i -> latest[i].misleads(tolerance) || latest[i].turnsUnsafe(), mayAddChecks, Search.LOCAL);
    solveAgain(
        nodes(i -> isAtStake(i) && fallsShort(i) && !latest[i].misleadsGrossly(tolerance)),
        Search.USUAL);
    solveFiner(i -> latest[i].misleads(tolerance) && mayGain(i), mayAddChecks, Search.LOCAL);
    solveAgain(nodes(i -> isAtStake(i) && needsWarySearch(i)), Search.WARY);
    for (int round = 0; round < FURTHER_ROUNDS; round++) {
      solveFiner(
          i -> latest[i].misleadsGrossly(tolerance) && latest[i].needsSubsteps(),
          false,
          Search.LOCAL);
    }
  }

  private int[] nodes(IntPredicate chosen) {
    return IntStream.range(0, first.length)
        .filter(chosen)
        .filter(i -> !latest[i].runsAway())
        .toArray();
  }

  /**
   * A search for other branches costs as much as hundreds of nodes. So a table spends it only on a
   * node that has lost its witness, or most of a safe value, or whose path was far off or never
   * searched.
   */
  private boolean isAtStake(int node) {
    return thorough
        || values[node] == Double.NEGATIVE_INFINITY
        || endedEarly(node)
        || first[node].isMostlyLost(values[node], tolerance)
        || first[node].isFarOff(tolerance);
  }

  /** A branch that was lost at four times the checks is seldom found at sixteen. */
  private boolean mayGain(int node) {
    return thorough || endings[node].hasValue() || latest[node].needsSubsteps();
  }

  private boolean fallsShort(int node) {
    return !converged(node) || first[node].isGrosslyAbove(values[node], tolerance);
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
    return (first[node].isGrosslyAbove(values[node], tolerance) && !searched[node])
        || latest[node].misleadsGrossly(tolerance)
        || (endedEarly(node) && latest[node].misleads(tolerance));
  }

  /** Refines whatever is at fault at some of the chosen nodes, and solves them if anything was. */
  private void solveFiner(IntPredicate chosen, boolean mayAddChecks, Search search) {
    int[] nodes = nodes(chosen);
    Resolution finer =
        resolution.finer(
            mayAddChecks && IntStream.of(nodes).anyMatch(i -> latest[i].needsChecks()),
            IntStream.of(nodes).anyMatch(i -> latest[i].needsSubsteps()),
            mostSubsteps);
    if (!finer.equals(resolution)) {
      resolution = finer;
      solveAgain(nodes, search);
    }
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
          && verdict.simulated() < values[node] + tolerance) {
        status[node] = NodeStatus.WITHIN_TOLERANCE.code();
      }
    }
  }

  private void keep(int node, Verdict verdict, byte found, Resolution at) {
    values[node] = verdict.value();
    status[node] = verdict.status(NodeStatus.ofCode(found), tolerance).code();
    resolutions[node] = at;
  }
}
