package foreguard.internal.verify;

import foreguard.internal.loop.BarrierField;
import foreguard.internal.loop.Track;
import foreguard.internal.threads.Cancellation;
import foreguard.runtime.BarrierTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * What a table's random starts are drawn with.
 *
 * @param largest the table's largest value, or 0 if that is negative
 * @param anchors safe nodes, for a safe set so small that uniform draws miss it
 */
public record SafeStarts(double largest, List<double[]> anchors) {
  private static final int ANCHORS = 1024;

  private static final int NODES_PER_POLL = 1 << 12;

  /** Scans a table. There are no starts if none of its nodes is safe for all obstacles. */
  public static Optional<SafeStarts> of(
      BarrierTable table, List<Track> obstacles, BooleanSupplier stop) {
    var field = new BarrierField(table, obstacles);
    double[] shifts = obstacles.stream().mapToDouble(track -> track.shift().at(0)).toArray();
    var random = new SplittableRandom(1);
    List<double[]> anchors = new ArrayList<>();
    double largest = 0;
    long seen = 0;
    for (long node = 0; node < table.grid().size(); node++) {
      if (node % NODES_PER_POLL == 0) {
        Cancellation.check(stop);
      }
      largest = Math.max(largest, table.nodeValue(node));
      int obstacle = random.nextInt(shifts.length);
      if (table.nodeValue(node) + shifts[obstacle] >= 0) {
        long slot = random.nextLong(++seen);
        if (slot < ANCHORS || anchors.size() < ANCHORS) {
          double[] state = field.beside(obstacle, table.grid().state(node));
          boolean safe = field.barrier(0, state) >= 0;
          if (safe && anchors.size() < ANCHORS) {
            anchors.add(state);
          } else if (safe) {
            anchors.set((int) slot, state);
          }
        }
      }
    }
    return anchors.isEmpty() ? Optional.empty() : Optional.of(new SafeStarts(largest, anchors));
  }
}
