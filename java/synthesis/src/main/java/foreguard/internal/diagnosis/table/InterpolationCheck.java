package foreguard.internal.diagnosis.table;

import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.diagnosis.TableSamples;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Compares the table with fresh solves inside its cells, above all along the safe set's edge. */
public final class InterpolationCheck {
  private static final int EDGE_STATES = 48;
  private static final int OTHER_STATES = 24;

  /** Errors that count, as shares of the problem's scale. */
  private static final double NOTABLE = 0.05;

  private static final double GROSS = 0.5;

  private final CheckContext context;
  private final Maximum atEdge = new Maximum(0);
  private final Maximum anywhere = new Maximum(0);
  private final int samples;

  public InterpolationCheck(CheckContext context, BarrierTable table) {
    this.context = context;
    List<double[]> inside = TableSamples.insideCells(table);
    List<double[]> states = new ArrayList<>(TableSamples.barelySafe(table, inside, EDGE_STATES));
    // H <= h holds without a solve, so every sample can expose an obstacle between the nodes.
    inside.stream()
        .filter(state -> table.value(state) >= 0 && context.motion().constraint(state) < 0)
        .max(Comparator.comparingDouble(x -> table.value(x) - context.motion().constraint(x)))
        .ifPresent(states::add);
    int edgeCount = states.size();
    inside.stream().limit(OTHER_STATES).forEach(states::add);
    Severity excess = (i, solution) -> table.value(solution.start) - solution.value;
    Severity edgeExcess =
        (i, solution) ->
            i < edgeCount || (table.value(solution.start) >= 0 && solution.value < 0)
                ? excess.of(i, solution)
                : 0;
    List<Solution> fresh = context.barrier.at(states);
    fresh = context.barrier.improve(fresh, excess.beyond(context.noise()));
    fresh = context.barrier.improve(fresh, edgeExcess.beyond(context.noise()));
    fresh = context.justify(fresh, edgeExcess.beyond(NOTABLE * context.scale));
    for (int i = 0; i < states.size(); i++) {
      double stored = table.value(states.get(i));
      double solved = context.stored(fresh.get(i).value);
      anywhere.offer(Math.abs(stored - solved), states.get(i));
      if (i < edgeCount || (stored >= 0 && solved < 0)) {
        atEdge.offer(stored - solved, states.get(i));
      }
    }
    samples = states.size();
  }

  /** Returns the most by which the table overstates H along the safe set's edge. */
  public double excessAtEdge() {
    return atEdge.value();
  }

  public FindingBuilder finding() {
    FindingBuilder finding = context.finding("interpolation").figure("samples", samples);
    if (samples == 0) {
      return finding
          .say("No sampled cell has a value at all its corners.")
          .failIf(true, "See the findings on the horizon and on coverage.");
    }
    String advice =
        "Add points on the axes along which H bends most. Until then, trust only H >= %s.";
    return finding
        .at(atEdge.state())
        .figure("error", anywhere.value())
        .figure("excess_at_edge", atEdge.value())
        .say(
            "Inside cells the table is off by up to %s, and near H = 0 too high by up to %s.",
            anywhere.value(), atEdge.value())
        .failIf(atEdge.value() > GROSS * context.scale, advice, atEdge.value())
        .warnIf(atEdge.value() > NOTABLE * context.scale, advice, atEdge.value());
  }
}
