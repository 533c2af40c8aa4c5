package foreguard.benchmarks;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.model.RungeKutta;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One run of the robot of {@code examples/robust/people.yaml}, across a hall of 12 by 8 m. Four
 * people take no notice of it, and jump to another heading and speed at random times.
 */
final class Crowd {
  private static final int PEOPLE = 4;
  private static final double LENGTH = 12;
  private static final double HALF_WIDTH = 4;
  private static final double FASTEST = 1.5;
  private static final double PERIOD = 0.05;
  private static final double DURATION = 40;

  private final Random random;
  private final double[][] people = new double[PEOPLE][];
  private double clearance = Double.POSITIVE_INFINITY;
  private boolean arrived;

  /** Prints the runs, those that came within 0.5 m of the goal, and those with a moving contact. */
  static void report(BarrierTable table, int runs) {
    List<Crowd> all =
        IntStream.range(0, runs).parallel().mapToObj(i -> new Crowd(table, i)).toList();
    long arrived = all.stream().filter(run -> run.arrived).count();
    long broken = all.stream().filter(run -> !(run.clearance >= 0)).count();
    System.out.println(runs + "," + arrived + "," + broken);
  }

  private Crowd(BarrierTable table, int number) {
    random = new Random(1_000_003L * number);
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).build();
    for (int i = 0; i < PEOPLE; i++) {
      filter.add(table);
      double x = 3 + (LENGTH - 3) * random.nextDouble();
      people[i] = new double[] {x, HALF_WIDTH * (2 * random.nextDouble() - 1), 0, 0};
      turn(people[i]);
    }
    List<Barrier> barriers = filter.barriers();
    var plant = new RungeKutta(table.newDynamics(), 4);
    double[] state = new double[4];
    double[] input = new double[2];
    for (int step = 0; step * PERIOD < DURATION && !arrived; step++) {
      double time = step * PERIOD;
      for (int i = 0; i < PEOPLE; i++) {
        barriers.get(i).at("x", people[i][0]).at("y", people[i][1]);
        clearance = Math.min(clearance, barriers.get(i).clearance(time, state));
        walk(people[i]);
      }
      double bearing = Math.atan2(-state[1], LENGTH - state[0]) - state[2];
      double[] baseline = {1.2, 2 * Math.IEEEremainder(bearing, 2 * Math.PI)};
      filter.step(time, state, baseline, input);
      plant.step(state, input, PERIOD);
      arrived = Math.hypot(LENGTH - state[0], state[1]) < 0.5;
    }
  }

  /** A person is x, y and their rates. They turn every two seconds on average, and at the walls. */
  private void walk(double[] person) {
    if (random.nextDouble() < PERIOD / 2) {
      turn(person);
    }
    for (int axis = 0; axis < 2; axis++) {
      double off = axis == 0 ? person[0] - LENGTH / 2 : person[1];
      if (Math.abs(off) > (axis == 0 ? LENGTH / 2 : HALF_WIDTH)) {
        person[2 + axis] = -Math.copySign(person[2 + axis], off);
      }
      person[axis] += PERIOD * person[2 + axis];
    }
  }

  private void turn(double[] person) {
    double heading = 2 * Math.PI * random.nextDouble();
    double speed = FASTEST * (0.5 + 0.5 * random.nextDouble());
    person[2] = speed * Math.cos(heading);
    person[3] = speed * Math.sin(heading);
  }
}
