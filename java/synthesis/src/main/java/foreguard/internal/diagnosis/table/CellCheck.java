package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.ConstraintPart;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Whether the table calls a forbidden state safe, inside a cell whose nodes are all right. */
public final class CellCheck {
  /** The height that counts, as a share of delta or of the problem's scale, whichever is less. */
  private static final double NOTABLE = 0.1;

  private final CheckContext context;
  private final Maximum peak = new Maximum(0);
  private boolean complete = true;

  public CellCheck(CheckContext context, BarrierTable table) {
    this.context = context;
    for (ConstraintPart part : ConstraintPart.of(context)) {
      complete &= ForbiddenPeak.search(context, table, part, peak);
    }
  }

  /** Returns the highest H found where h is below 0. A filter's margin must cover it. */
  public double highestValue() {
    return peak.value();
  }

  public FindingBuilder finding() {
    FindingBuilder finding = context.finding("cells").figure("highest_value", peak.value());
    double[] state = peak.state();
    if (state == null) {
      finding.say("No state with h < 0 has H > 0.");
    } else {
      double h = context.motion().constraint(state);
      double size = context.delta > 0 ? Math.min(context.delta, context.scale) : context.scale;
      finding
          .at(state)
          .figure("excess", peak.value() - h)
          .say("Between nodes, H exceeds h: it rises to %s where h < 0.", peak.value())
          .failIf(
              peak.value() > context.noise() && !isSeen(state),
              "An obstacle lies between the nodes, and none of them sees it. Add points until some"
                  + " fall inside it, or give it a table of its own.")
          .warnIf(
              peak.value() > Math.max(context.noise(), NOTABLE * size),
              "The grid cuts a corner of the obstacle. Add points, or trust only H > %s.",
              peak.value());
    }
    return (complete ? finding : finding.say("The search stopped at its limit of work."));
  }

  /** Returns whether a corner of the state's cell, or a node beside one, is not clear of h = 0. */
  private boolean isSeen(double[] state) {
    List<double[]> corners = List.of(state);
    for (int i = 0; i < state.length; i++) {
      Axis axis = context.grid.axis(i);
      int below = axis.points() == 1 ? 0 : (int) ((state[i] - axis.min()) / axis.spacing());
      List<double[]> next = new ArrayList<>();
      for (double[] corner : corners) {
        for (int index = below; index <= Math.min(below + 1, axis.points() - 1); index++) {
          next.add(corner.clone());
          next.get(next.size() - 1)[i] = axis.node(index);
        }
      }
      corners = next;
    }
    return corners.stream()
        .flatMap(corner -> Stream.concat(Stream.of(corner), context.neighbours(corner).stream()))
        .anyMatch(node -> context.motion().constraint(node) <= 0);
  }
}
