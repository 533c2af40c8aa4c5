package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Command.Kind;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.table.GridTable;
import java.util.Arrays;
import java.util.Random;

/** Steps that no loop takes: at unrelated states, beyond the table, on faces, and not finite. */
final class Jumps {
  private static final int A_FILTER = 50;
  private static final double[] AWKWARD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e300, -1e12, 0
  };

  private Jumps() {}

  static JavaMachine record(World world, double period, int steps) {
    BarrierTable table = world.table();
    Extent box = GridTable.dataOf(table).extent();
    var machine = new JavaMachine(table);
    var random = new Random(1);
    double[] state = new double[box.dimension()];
    double[] baseline = new double[table.inputNames().size()];
    for (int step = 0; step < steps; step++) {
      int round = step / A_FILTER;
      if (step % A_FILTER == 0) {
        world.build(
            machine,
            World.settings(table, period, round % 3 * 1.3 * period, round % 4, round % 2 == 0));
      }
      if (random.nextInt(10) == 0) {
        int obstacle = random.nextInt(world.subject().obstacles().size());
        machine.send(new Command(Kind.REMOVE, obstacle));
        world.add(machine, obstacle);
      }
      double time = period * (step % A_FILTER + random.nextInt(-1, 2));
      world.place(machine, time);
      Arrays.setAll(state, i -> draw(box.axis(i).min(), box.axis(i).max(), random));
      Arrays.setAll(baseline, i -> draw(table.inputMin(i), table.inputMax(i), random));
      time = random.nextInt(100) == 0 ? AWKWARD[random.nextInt(AWKWARD.length)] : time;
      machine.send(Command.joining(Kind.STEP, new double[] {time}, state, baseline));
    }
    return machine;
  }

  private static double draw(double min, double max, Random random) {
    int kind = random.nextInt(100);
    if (kind < 2) {
      return AWKWARD[random.nextInt(AWKWARD.length)];
    }
    return kind < 5 ? min : kind < 8 ? max : min + (max - min) * random.nextDouble(-0.15, 1.15);
  }
}
