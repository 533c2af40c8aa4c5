package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Estimates H's Lipschitz constant, and tells jumps from steep slopes by bisection. */
public final class JumpCheck {
  private static final int BISECTIONS = 6;
  private static final int MOST_BRACKETS = 4;

  /** Smaller jumps than this share of the problem's scale are not pursued. */
  private static final double NOTABLE = 0.03;

  /** Two states on an edge of the grid, drawn together around the larger part of H's change. */
  private static final class Bracket {
    private final double[][] ends;
    private final double[] values;
    private final boolean[] isSolved = new boolean[2];
    private double firstGap;

    Bracket(BarrierTable table, TableScan.TopScores.Entry edge) {
      long next = edge.node() + table.grid().stride(edge.axis());
      ends = new double[][] {table.grid().state(edge.node()), table.grid().state(next)};
      values = new double[] {table.nodeValue(edge.node()), table.nodeValue(next)};
    }

    /** What a table gives up far from the edge would look like a jump beside a node. */
    void restore(CheckContext context, List<Solution> atEnds) {
      for (int i = 0; i < values.length; i++) {
        double best = context.stored(atEnds.get(i).value);
        values[i] += Math.max(0, Math.min(best - values[i], context.allowance(best)));
      }
      firstGap = gap();
    }

    /** A poor solve looks like the foot of a jump. */
    boolean isConfirmed(CheckContext context) {
      int foot = values[0] < values[1] ? 0 : 1;
      if (isSolved[foot]) {
        double best = context.stored(context.barrier.thoroughly(ends[foot]).value);
        values[foot] = Math.max(values[foot], best);
      }
      return persists();
    }

    double[] middle() {
      return Domain.middle(ends[0], ends[1]);
    }

    void halve(double valueAtMiddle) {
      int nearer =
          Math.abs(valueAtMiddle - values[0]) < Math.abs(valueAtMiddle - values[1]) ? 0 : 1;
      ends[nearer] = middle();
      values[nearer] = valueAtMiddle;
      isSolved[nearer] = true;
    }

    double gap() {
      return Math.abs(values[0] - values[1]);
    }

    boolean persists() {
      return gap() > firstGap / 3;
    }
  }

  private JumpCheck() {}

  public static FindingBuilder run(CheckContext context, BarrierTable table, TableScan scan) {
    List<Bracket> brackets = notable(context, table, scan);
    for (int round = 0; round < BISECTIONS; round++) {
      brackets = halve(context, brackets);
    }
    brackets =
        brackets.stream()
            .sorted(Comparator.comparingDouble(Bracket::gap).reversed())
            .dropWhile(bracket -> !bracket.isConfirmed(context))
            .toList();
    double norm = Arrays.stream(scan.slopes).reduce(0, Math::hypot);
    FindingBuilder finding =
        context.finding("lipschitz").at(scan.steepest.state()).figure("constant", norm);
    for (int axis = 0; axis < scan.slopes.length; axis++) {
      finding.figure("slope_" + table.grid().names().get(axis), scan.slopes[axis]);
    }
    finding.figure("jumps", brackets.size());
    if (brackets.isEmpty()) {
      return finding.say("The Lipschitz constant is at most about %s, with no jump.", norm);
    }
    Bracket worst = brackets.get(0);
    return finding
        .at(worst.middle())
        .figure("largest_jump", worst.gap())
        .say("H jumps by %s within 1/%s of a cell.", worst.gap(), 1 << BISECTIONS)
        .warn(
            "H is no barrier across a jump. If node-values finds a fault, mend that. Otherwise a"
                + " route just misses F here: raise horizon or enlarge F.");
  }

  private static List<Bracket> notable(CheckContext context, BarrierTable table, TableScan scan) {
    double least = NOTABLE * context.scale + context.noise();
    List<Bracket> brackets =
        scan.jumps.entries().stream()
            .limit(MOST_BRACKETS)
            .map(edge -> new Bracket(table, edge))
            .filter(bracket -> bracket.gap() > least)
            .toList();
    List<Solution> fresh =
        context.barrier.at(brackets.stream().flatMap(each -> Arrays.stream(each.ends)).toList());
    for (int i = 0; i < brackets.size(); i++) {
      brackets.get(i).restore(context, fresh.subList(2 * i, 2 * i + 2));
    }
    return brackets.stream().filter(bracket -> bracket.gap() > least).toList();
  }

  private static List<Bracket> halve(CheckContext context, List<Bracket> brackets) {
    List<Solution> middles =
        context.barrier.improve(
            context.barrier.at(brackets.stream().map(Bracket::middle).toList()),
            (i, middle) ->
                Math.min(brackets.get(i).values[0], brackets.get(i).values[1])
                    + context.noise()
                    - middle.value);
    for (int i = 0; i < brackets.size(); i++) {
      brackets.get(i).halve(context.stored(middles.get(i).value));
    }
    return brackets.stream().filter(Bracket::persists).toList();
  }
}
