package foreguard.check;

import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Estimates H's Lipschitz constant, and tells jumps from steep slopes by bisection. */
final class JumpCheck {
  private static final int BISECTIONS = 6;
  private static final int MOST_BRACKETS = 4;

  /** Smaller jumps than this share of the problem's scale are not pursued. */
  private static final double NOTABLE = 0.03;

  /** Two states on an edge of the grid, drawn together around the larger part of H's change. */
  private static final class Bracket {
    private final double[][] ends;
    private final double[] values;
    private final double firstGap;

    Bracket(BarrierTable table, Leaders.Entry edge) {
      long next = edge.node() + table.grid().stride(edge.axis());
      ends = new double[][] {table.grid().state(edge.node()), table.grid().state(next)};
      values = new double[] {table.nodeValue(edge.node()), table.nodeValue(next)};
      firstGap = gap();
    }

    double[] middle() {
      return Domain.middle(ends[0], ends[1]);
    }

    void halve(double valueAtMiddle) {
      int nearer =
          Math.abs(valueAtMiddle - values[0]) < Math.abs(valueAtMiddle - values[1]) ? 0 : 1;
      ends[nearer] = middle();
      values[nearer] = valueAtMiddle;
    }

    double gap() {
      return Math.abs(values[0] - values[1]);
    }

    boolean persists() {
      return gap() > firstGap / 3;
    }
  }

  private JumpCheck() {}

  static Finding run(Survey survey, BarrierTable table, TableScan scan) {
    List<Bracket> brackets =
        scan.jumps.entries().stream()
            .limit(MOST_BRACKETS)
            .map(edge -> new Bracket(table, edge))
            .filter(bracket -> bracket.gap() > NOTABLE * survey.scale + survey.noise())
            .toList();
    for (int round = 0; round < BISECTIONS; round++) {
      brackets = halve(survey, brackets);
    }
    double norm =
        IntStream.range(0, scan.slopes.length)
            .mapToDouble(i -> scan.slopes[i])
            .reduce(0, Math::hypot);
    Draft draft = survey.draft("lipschitz").at(scan.steepest.state()).figure("constant", norm);
    for (int axis = 0; axis < scan.slopes.length; axis++) {
      draft.figure("slope_" + table.grid().names().get(axis), scan.slopes[axis]);
    }
    draft.figure("jumps", brackets.size());
    if (brackets.isEmpty()) {
      return draft.say("The Lipschitz constant is at most about %s, with no jump.", norm).done();
    }
    Bracket worst = brackets.stream().max(Comparator.comparingDouble(Bracket::gap)).orElseThrow();
    return draft
        .at(worst.middle())
        .figure("largest_jump", worst.gap())
        .say("H jumps by %s within 1/%s of a cell.", worst.gap(), 1 << BISECTIONS)
        .warnIf(
            true,
            "H is no barrier across a jump. If node-values finds a fault, mend that. Otherwise a"
                + " route just misses F here: raise horizon or enlarge F.")
        .done();
  }

  private static List<Bracket> halve(Survey survey, List<Bracket> brackets) {
    List<Solution> middles =
        survey.barrier.at(
            brackets.stream().map(Bracket::middle).toList(),
            (i, middle) ->
                Math.min(brackets.get(i).values[0], brackets.get(i).values[1])
                    + survey.noise()
                    - middle.value);
    for (int i = 0; i < brackets.size(); i++) {
      brackets.get(i).halve(survey.stored(middles.get(i).value));
    }
    return brackets.stream().filter(Bracket::persists).toList();
  }
}
