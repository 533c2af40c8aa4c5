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
  private static final int DOUBLE = 2;

  private static final int LONG = 4;

  private static final int LONGEST = 16;
  private static final int MOST_LONGEST_SEARCHES = 2;

  private static final int MOST_WITH_WITNESS = 48;
  private static final int MOST_WITHOUT_WITNESS = 8;
  private static final int TABLE_DRAWS = 100_000;
  private static final int TABLE_NODES = 2;

  private final CheckContext context;
  private final BarrierDomain domain;
  private final Maximum tau = new Maximum(0);
  private List<double[]> unreached = List.of();
  private int late;

  public HorizonCheck(CheckContext context) {
    this.context = context;
    domain = new BarrierDomain(context);
  }

  public FindingBuilder run(@Nullable BarrierTable table) {
    if (!ProblemVariants.allowsClock(context.problem.model())) {
      return context
          .finding("horizon")
          .unmeasured(
              "the model has no room for a clock", "Look for unreachable nodes under coverage.");
    }

    var slowest = new SlowestNode(context, domain);
    List<double[]> missing =
        context.solutions.stream().filter(each -> !each.exists()).map(each -> each.start).toList();
    List<double[]> stranded = new ArrayList<>();
    domain.among(missing, state -> state).stream()
        .limit(MOST_WITHOUT_WITNESS)
        .forEach(stranded::add);
    if (table != null) {
      stranded.addAll(nodesWithoutValue(table));
    }
    searchBeyondHorizon(stranded);
    if (late == 0 && unreached.isEmpty()) {
      slowest.search();
      searchBeyondHorizon(slowest.stranded().stream().limit(MOST_WITHOUT_WITNESS).toList());
    } else if (late == 0) {
      slowest.visit(reachingNodes());
    }
    slowest.path().ifPresent(this::measure);
    return slowest.isSpent()
        ? finding().say("The search stopped at its limit of work.")
        : finding();
  }

  private void measure(Solution path) {
    tau.offer(
        -path.value / ProblemVariants.HORIZON_SCORE * context.problem.horizon(),
        Arrays.copyOf(path.start, context.grid.dimension()));
  }

  /** Returns sampled nodes that need some time to reach F, but no more than the horizon. */
  private LongStream reachingNodes() {
    long[] nodes = context.sampledNodes();
    return IntStream.range(0, nodes.length)
        .filter(i -> context.solutions.get(i).exists())
        .filter(i -> context.terminalSlacks().least(context.solutions.get(i).start) < 0)
        .limit(MOST_WITH_WITNESS)
        .mapToLong(i -> nodes[i]);
  }

  private void searchBeyondHorizon(List<double[]> stranded) {
    unreached = search(search(stranded, DOUBLE), LONG);
    int probes = Math.min(unreached.size(), MOST_LONGEST_SEARCHES);
    List<double[]> missed = search(unreached.subList(0, probes), LONGEST);
    if (missed.size() < probes) {
      missed.addAll(search(unreached.subList(probes, unreached.size()), LONGEST));
      unreached = missed;
    }
    unreached = unreached.stream().dropWhile(state -> !isStranded(state)).toList();
  }

  /** Measures the least times within some horizons, and returns the states that have none. */
  private List<double[]> search(List<double[]> states, int horizons) {
    VariantSolver solver =
        context.solver(ProblemVariants.minimumTime(context.problem, horizons)).refining();
    List<double[]> missed = new ArrayList<>();
    for (Solution path : solver.at(ProblemVariants.withClock(states))) {
      double[] state = Arrays.copyOf(path.start, context.grid.dimension());
      if (!path.exists()) {
        missed.add(state);
      } else if (-path.value <= ProblemVariants.HORIZON_SCORE + 1e-9) {
        measure(path);
      } else if (late > 0 || isStranded(state)) {
        measure(path);
        late++;
      }
    }
    return missed;
  }

  /** A poor solve looks late or lost, so a fault needs a state that defeats a thorough search. */
  private boolean isStranded(double[] state) {
    return !context.barrier.thoroughly(state).exists();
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
    if (!domain.isWholeGrid()) {
      finding.say("With no grid, states that cannot keep h >= 0 need not reach F.");
    }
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
            context.witnesses().isEmpty() && isStranded(context.solutions.get(0).start),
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
