package foreguard.internal.diagnosis.table;

import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.solver.Solution;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** How much of the grid is safe, and why the rest has no value. */
public final class Coverage {
  private static final String NOTHING_SAFE =
      "Check the sign of the constraint, lower gamma, or extend the grid into the safe region.";

  private Coverage() {}

  public static FindingBuilder ofSamples(CheckContext context) {
    List<Solution> all = context.barrier.confirm(context.solutions, Severity.MISSING);
    long safe = all.stream().filter(solution -> context.stored(solution.value) >= 0).count();
    FindingBuilder finding =
        context
            .finding("coverage")
            .at(all.stream().filter(s -> !s.exists()).map(s -> s.start).findFirst().orElse(null))
            .figure("safe_share", (double) safe / all.size())
            .say("%s of %s sampled nodes are safe.", safe, all.size())
            .failIf(safe == 0, NOTHING_SAFE);
    return byStatus(finding, status -> all.stream().filter(s -> s.status == status).count());
  }

  public static FindingBuilder ofTable(TableScan scan) {
    double share = (double) scan.safe / scan.grid.size();
    FindingBuilder finding =
        new FindingBuilder("coverage", scan.grid.names())
            .at(scan.firstWithoutValue.state())
            .figure("safe_share", share)
            .say("%s %% of %s nodes are safe.", 100 * share, scan.grid.size())
            .failIf(scan.safe == 0, NOTHING_SAFE);
    return byStatus(finding, scan::count);
  }

  private static FindingBuilder byStatus(FindingBuilder finding, ToLongFunction<NodeStatus> count) {
    for (NodeStatus status : NodeStatus.values()) {
      finding.figure(status.label(), (double) count.applyAsLong(status));
    }
    String counts =
        Arrays.stream(NodeStatus.values())
            .filter(status -> count.applyAsLong(status) > 0)
            .map(status -> count.applyAsLong(status) + " " + status.label())
            .collect(Collectors.joining(", "));
    return finding
        .say("By status: %s.", counts)
        .warnIf(
            count.applyAsLong(NodeStatus.IMPORTED) > 0,
            "Imported values have no witness, and may lack the term -gamma t. Synthesize the"
                + " table.")
        .warnIf(
            count.applyAsLong(NodeStatus.INVALID) > 0,
            "f or h gives NaN or overflows at some nodes. Guard the expression, or shrink the"
                + " grid.")
        .warnIf(
            count.applyAsLong(NodeStatus.UNREACHABLE) > 0,
            "Nodes that miss F count as unsafe. See the finding on the horizon.")
        .warnIf(
            count.applyAsLong(NodeStatus.NOT_CONVERGED) > 0,
            "Nodes without a witness count as unsafe. Raise effort, or the horizon.");
  }
}
