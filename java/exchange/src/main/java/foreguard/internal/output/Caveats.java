package foreguard.internal.output;

import foreguard.internal.domain.PointText;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.GridTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the user of a stored table must hear again, since its maker may be someone else. */
public final class Caveats {
  private static final double ROUNDING = 1e-9;

  private Caveats() {}

  /** Returns a warning if the values were imported. An import marks all of its values. */
  public static Optional<String> imported(BarrierTable table) {
    long node = 0;
    while (node < table.grid().size() - 1 && !table.nodeStatus(node).hasValue()) {
      node++;
    }
    return table.nodeStatus(node) == NodeStatus.IMPORTED
        ? Optional.of(
            "this table was imported: no witness backs its values, which may be higher than H."
                + " Synthesize its problem for certified ones.")
        : Optional.empty();
  }

  /** Returns a warning, for those who take the nodes elsewhere, if a table is reduced. */
  public static Optional<String> reduced(BarrierTable table) {
    return GridTable.dataOf(table)
        .geometry()
        .reduction()
        .map(
            unused ->
                "this table is reduced, and only its nodes are exported. Apply its problem's reduce"
                    + " map to a state before you interpolate them.");
  }

  /**
   * Returns a warning if the interpolated value is above h at any of the points, as the true H
   * never is. It names the worst point, and first one that seems safe although it breaks the
   * constraint.
   */
  public static Optional<String> aboveConstraint(BarrierTable table, List<double[]> points) {
    if (!table.hasSystem()) {
      return Optional.empty();
    }
    List<Excess> above =
        IntStream.range(0, points.size())
            .mapToObj(
                i -> new Excess(i, table.value(points.get(i)), table.constraint(points.get(i))))
            .filter(at -> at.amount() > ROUNDING * (1 + Math.abs(at.h)))
            .toList();
    return above.stream()
        .max(Comparator.comparing(Excess::misleads).thenComparingDouble(Excess::amount))
        .map(
            worst ->
                ("the interpolated value is above the constraint h at %s of %s points. At %s it is"
                        + " %s, where h = %s%s. The true H is at most h: refine the grid, or take the"
                        + " lesser of the two.")
                    .formatted(
                        above.size(),
                        points.size(),
                        PointText.describe(table.grid().names(), points.get(worst.point)),
                        PointText.number(worst.value),
                        PointText.number(worst.h),
                        worst.h < 0 ? ", so this state is not safe" : ""));
  }

  private record Excess(int point, double value, double h) {
    double amount() {
      return value - h;
    }

    boolean misleads() {
      return value >= 0 && h < -ROUNDING;
    }
  }
}
