package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.GridFace;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Whether a run can cross a face of the grid into danger that the table does not show in time. */
public record FaceCheck(CheckContext context, BarrierTable table) {
  private static final int SUSPECTS = 16;

  public FindingBuilder run(TableScan scan) {
    FindingBuilder finding =
        context
            .finding("faces")
            .at(scan.faceDepth.state())
            .figure("least_value", -scan.faceDepth.value())
            .figure("largest_shift", table.largestShift());
    if (scan.faceDepth.state() != null) {
      finding.say("The least H on the grid's faces is %s.", -scan.faceDepth.value());
    }
    finding.say("The largest usable shift is Lambda = %s.", table.largestShift());

    for (GridFace face : GridFace.all(context)) {
      Optional<double[]> late = lateEntry(face);
      if (late.isPresent()) {
        String advice =
            face.isPosition()
                ? "A run that arrives from beyond %1$s = %2$s is already unsafe here. Widen %1$s."
                : "A run can pass %1$s = %2$s while it is safe, and be unsafe by the time it is"
                    + " back. Set confined: true on %1$s, or add its limit to h.";
        return finding.at(late.get()).warn(advice, face.name(), face.place());
      }
      Optional<double[]> blind =
          face.isPosition() ? face.beforeObstacle(this::isSafe) : Optional.empty();
      if (blind.isPresent()) {
        String advice =
            "A safe run can leave at %1$s = %2$s, toward states with h < 0. Widen %1$s past them.";
        return finding.at(blind.get()).warn(advice, face.name(), face.place());
      }
    }
    return finding;
  }

  /** Returns the lowest unsafe node of a face at which a run that was safe can enter the grid. */
  private Optional<double[]> lateEntry(GridFace face) {
    List<double[]> nodes = face.nodes();
    double cell = context.grid.axis(face.axis()).spacing();
    List<double[]> entries =
        nodes.stream()
            .filter(x -> Double.isFinite(table.value(x)) && table.value(x) < -context.noise())
            .filter(x -> isAllowed(x) && isAllowed(face.beyond(x, cell / 2)))
            .filter(x -> face.outwardRates(x).getMin() < 0)
            // Where H is level across the face, another axis is at fault.
            .filter(
                x ->
                    Math.abs(table.value(x) - table.value(face.beyond(x, -cell))) > context.noise())
            .sorted(Comparator.comparingDouble(table::value))
            .toList();
    if (face.isPosition()) {
      return safeFurtherOut(face, entries);
    }
    boolean canGetOut =
        nodes.stream()
            .anyMatch(
                x ->
                    isSafe(x)
                        && isAllowed(face.beyond(x, cell / 2))
                        && face.outwardRates(x).getMax() > 1e-9 * face.width());
    return canGetOut ? entries.stream().findFirst() : Optional.empty();
  }

  /** A wider grid helps only a state that would be safe if it were further away. */
  private Optional<double[]> safeFurtherOut(GridFace face, List<double[]> entries) {
    int count = Math.min(SUSPECTS, entries.size());
    List<double[]> suspects =
        IntStream.range(0, count).mapToObj(i -> entries.get(i * entries.size() / count)).toList();
    List<Solution> further =
        context.barrier.at(suspects.stream().map(x -> face.beyond(x, face.width())).toList());
    return IntStream.range(0, count)
        .filter(i -> further.get(i).value >= 0)
        .mapToObj(suspects::get)
        .findFirst();
  }

  private boolean isSafe(double[] state) {
    return table.value(state) >= 0;
  }

  private boolean isAllowed(double[] state) {
    return context.motion().constraint(state) >= 0;
  }
}
