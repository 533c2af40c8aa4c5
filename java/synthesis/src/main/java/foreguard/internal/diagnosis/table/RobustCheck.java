package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.robust.BellmanResidual;
import foreguard.internal.threads.Cancellation;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Tests the condition that a table under disturbances rests on, near the safe set's edge. */
public final class RobustCheck {
  private static final int DRAWS = 8000;
  private static final int SAMPLES = 400;

  /** The shares of h's size that may be missed at a node, and between nodes. */
  private static final double AT_NODES = 0.005;

  private static final double BETWEEN = 0.1;

  private RobustCheck() {}

  public static FindingBuilder run(ProblemDefinition problem, BarrierTable table, double scale) {
    Grid grid = table.grid();
    var shortfall = BellmanResidual.of(problem, table);
    var random = new SplittableRandom(11);
    Domain box = Domain.of(grid);
    List<double[]> nodes =
        nearestEdge(
            table, random.longs(DRAWS, 0, grid.size()).distinct().mapToObj(grid::state).toList());
    List<double[]> between =
        nearestEdge(table, Stream.generate(() -> box.sample(random)).limit(DRAWS).toList());
    Maximum atNodes = worst(shortfall, nodes);
    Maximum inCells = worst(shortfall, between);
    double missed = atNodes.value();
    double missedBetween = inCells.value();
    boolean fails = missed > AT_NODES * scale;
    return new FindingBuilder("robust-condition", grid.names())
        .figure("samples", nodes.size() + between.size())
        .figure("shortfall", missed)
        .figure("shortfall_between_nodes", missedBetween)
        .say(
            "Over a step of up to %s under the worst disturbance, the best input misses the condition by"
                + " at most %s at %s nodes near the safe set's edge, and by %s at %s states between"
                + " nodes.",
            shortfall.step(), missed, nodes.size(), missedBetween, between.size())
        .at(fails ? atNodes.state() : inCells.state())
        .failIf(
            fails, "The values do not withstand these disturbances. Synthesize the table again.")
        .warnIf(nodes.isEmpty(), "No sampled node has a value. See the finding on coverage.")
        .warnIf(missedBetween > BETWEEN * scale, "Interpolation overstates. Use more points.");
  }

  private static List<double[]> nearestEdge(BarrierTable table, List<double[]> states) {
    return states.stream()
        .filter(state -> Double.isFinite(table.value(state)))
        .sorted(Comparator.comparingDouble(state -> Math.abs(table.value(state))))
        .limit(SAMPLES)
        .toList();
  }

  private static Maximum worst(BellmanResidual shortfall, List<double[]> states) {
    var largest = new Maximum(0);
    for (double[] state : states) {
      Cancellation.check(() -> false);
      largest.offer(shortfall.at(state), state);
    }
    return largest;
  }
}
