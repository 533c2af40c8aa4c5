package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Measures tau, the longest of the least times to reach F, against the horizon. */
public final class HorizonCheck {
  /** The lengths, in horizons, of the searches from states that miss F in one. */
  private static final int LONG = 4;

  private static final int LONGEST = 16;
  private static final int MOST_LONGEST_SEARCHES = 2;

  private static final int MOST_WITH_WITNESS = 48;
  private static final int MOST_WITHOUT_WITNESS = 8;
  private static final int TABLE_DRAWS = 100_000;
  private static final int TABLE_NODES = 2;

  private final CheckContext context;
  private final Maximum tau = new Maximum(0);
  private List<double[]> unreached = List.of();
  private int late;

  public HorizonCheck(CheckContext context) {
    this.context = context;
  }

  public FindingBuilder run(@Nullable BarrierTable table) {
    if (!ProblemVariants.allowsClock(context.problem.model())) {
      return context
          .finding("horizon")
          .unmeasured(
              "the model has no room for a clock", "Look for unreachable nodes under coverage.");
    }

    List<double[]> stranded = new ArrayList<>();
    context.solutions.stream()
        .filter(solution -> !solution.exists())
        .limit(MOST_WITHOUT_WITNESS)
        .forEach(solution -> stranded.add(solution.start));
    if (table != null) {
      stranded.addAll(nodesWithoutValue(table));
    }
    if (stranded.isEmpty()) {
      stranded.addAll(searchForSlowest());
    } else {
      measure(SlowestNode.among(context, reachingNodes()));
    }
    searchBeyondHorizon(stranded);
    return finding();
  }

  /** Counts paths of one horizon towards tau, and returns the states that have none. */
  private List<double[]> measure(List<Solution> paths) {
    List<double[]> missed = new ArrayList<>();
    for (Solution path : paths) {
      double[] state = Arrays.copyOf(path.start, context.grid.dimension());
      if (path.exists()) {
        tau.offer(duration(path), state);
      } else {
        missed.add(state);
      }
    }
    return missed;
  }

  /** Measures tau over the grid, and returns the states met on the way that have no witness. */
  private List<double[]> searchForSlowest() {
    List<double[]> missed = measure(SlowestNode.search(context));
    return context.barrier.at(missed, (i, solution) -> solution.exists() ? 0 : 1).stream()
        .filter(solution -> !solution.exists())
        .limit(MOST_WITHOUT_WITNESS)
        .map(solution -> solution.start)
        .toList();
  }

  private double duration(Solution path) {
    return -path.value / ProblemVariants.HORIZON_SCORE * context.problem.horizon();
  }

  /** Returns sampled nodes that need some time to reach F, but no more than the horizon. */
  private LongStream reachingNodes() {
    long[] nodes = context.sampledNodes();
    return IntStream.range(0, nodes.length)
        .filter(i -> context.solutions.get(i).exists())
        .filter(i -> context.terminalSlacks.least(context.solutions.get(i).start) < 0)
        .limit(MOST_WITH_WITNESS)
        .mapToLong(i -> nodes[i]);
  }

  private void searchBeyondHorizon(List<double[]> stranded) {
    unreached = search(stranded, LONG);
    int probes = Math.min(unreached.size(), MOST_LONGEST_SEARCHES);
    List<double[]> missed = search(unreached.subList(0, probes), LONGEST);
    if (missed.size() < probes) {
      missed.addAll(search(unreached.subList(probes, unreached.size()), LONGEST));
      unreached = missed;
    }
  }

  /** Measures the least times within some horizons, and returns the states that have none. */
  private List<double[]> search(List<double[]> states, int horizons) {
    VariantSolver solver = context.solver(ProblemVariants.minimumTime(context.problem, horizons));
    VariantSolver.Severity lateness =
        (i, path) -> path.exists() ? -path.value - ProblemVariants.HORIZON_SCORE : 0;
    List<Solution> paths = solver.at(ProblemVariants.withClock(states), lateness);
    List<double[]> missed = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      Solution path = paths.get(i);
      if (path.exists()) {
        tau.offer(duration(path), states.get(i));
        late += lateness.of(i, path) > 1e-9 ? 1 : 0;
      } else {
        missed.add(states.get(i));
      }
    }
    return missed;
  }

  private FindingBuilder finding() {
    double horizon = context.problem.horizon();
    FindingBuilder finding =
        context
            .finding("horizon")
            .at(late > 0 || unreached.isEmpty() ? tau.state() : unreached.get(0))
            .figure("tau", tau.value())
            .figure("horizon", horizon)
            .figure("late", late)
            .figure("unreachable", unreached.size())
            .say("The longest least time to F is tau = %s, and T is %s.", tau.value(), horizon);
    if (!unreached.isEmpty()) {
      finding.say("%s sampled states do not reach F in %s horizons.", unreached.size(), LONG);
    }
    // Beside a region that never reaches F, the least time grows without bound: no T covers it.

    return finding
        .failIf(
            late > unreached.size(),
            "Raise horizon to at least %s, with steps in proportion, or bring F closer.",
            1.1 * tau.value())
        .failIf(
            context.witnesses().isEmpty(),
            "No sampled state reaches F. Check the dynamics, the input bounds and terminal.set.")
        .warnIf(
            !unreached.isEmpty(),
            "Such states get no value and count as unsafe, which is right if they are lost. If"
                + " not, enlarge F or the input bounds.");
  }

  private static List<double[]> nodesWithoutValue(BarrierTable table) {
    long size = table.grid().size();
    return LongStream.concat(
            new SplittableRandom(3).longs(TABLE_DRAWS, 0, size), LongStream.range(0, size))
        .filter(node -> !table.nodeStatus(node).hasValue())
        .distinct()
        .limit(TABLE_NODES)
        .mapToObj(table.grid()::state)
        .toList();
  }
}
