package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Query.Change;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.table.GridTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Steps that no loop takes: at unrelated states, beyond the table, on faces, and not finite. */
final class Jumps {
  private static final int A_FILTER = 20;
  private static final double[] AWKWARD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e300, -1e12, 0
  };

  private Jumps() {}

  static List<Query> queries(World busy, int steps) {
    BarrierTable table = busy.table();
    Extent box = GridTable.dataOf(table).extent();
    double period = busy.period();
    var random = new Random(1);
    List<Query> queries = new ArrayList<>();
    for (int round = 0; round * A_FILTER < steps; round++) {
      World world =
          World.tuned(
              table,
              busy.subject(),
              period,
              round % 3 * 4.3 * period,
              round % 4,
              round % 5 != 3,
              round % 2 == 1);
      for (int step = 0; step < A_FILTER; step++) {
        Change change =
            step == 0 ? Change.RESTART : step % 10 == 0 ? Change.RENEW_FIRST_OBSTACLE : Change.NONE;
        double placedAt = period * (step + random.nextInt(-1, 2));
        double time = random.nextInt(100) == 0 ? AWKWARD[random.nextInt(AWKWARD.length)] : placedAt;
        double[] state = new double[box.dimension()];
        double[] baseline = new double[table.inputNames().size()];
        Arrays.setAll(state, i -> draw(box.axis(i).min(), box.axis(i).max(), random));
        Arrays.setAll(baseline, i -> draw(table.inputMin(i), table.inputMax(i), random));
        queries.add(new Query(world, change, placedAt, time, state, baseline));
      }
    }
    return queries;
  }

  private static double draw(double min, double max, Random random) {
    int kind = random.nextInt(100);
    if (kind < 2) {
      return AWKWARD[random.nextInt(AWKWARD.length)];
    }
    return kind < 5 ? min : kind < 8 ? max : min + (max - min) * random.nextDouble(-0.15, 1.15);
  }
}
