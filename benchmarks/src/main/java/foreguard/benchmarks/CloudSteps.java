package foreguard.benchmarks;

import foreguard.Cloud;
import foreguard.OnlineFilter;
import foreguard.Problem;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Times the filter without the solver on a rover that is driven flat out at the walls and posts of
 * a room, which it knows only as a cloud. The peer predicts the footprint under the command, tests
 * every point against it, and slows down by the time to contact, as a collision monitor does. It
 * knows no dynamics. Times are the thread's own, in milliseconds, and the output is CSV.
 */
public final class CloudSteps {
  private static final double PERIOD = 0.05;
  private static final double LAG = 0.18;
  private static final double LENGTH = 0.6;
  private static final double WIDTH = 0.45;
  private static final double RADIUS = 0.03;
  private static final int DELAY = 2;
  private static final String ROVER =
      """
      constants: {lag: 0.15}
      clouds: {laser: {max_age: 0.3}}
      states:
        x: {min: -5, max: 5}
        y: {min: -5, max: 5}
        psi: {min: -pi, max: pi, periodic: true}
        v: {min: -0.3, max: 1.2}
        w: {min: -1.5, max: 1.5}
      inputs: {speed: {min: -0.3, max: 1.2}, turn: {min: -1.5, max: 1.5}}
      dynamics:
        x: v*cos(psi)
        y: v*sin(psi)
        psi: w
        v: max(-0.8, min(0.8, (speed - v)/lag))
        w: (turn - w)/lag
      constraint: gap(rectangle(x, y, psi, 0.6, 0.45), laser)
      terminal: none
      uncertainty:
        constants: {lag: {min: 0.1, max: 0.2}}
        delay: {min: 0.05, max: 0.15}
        noise: {x: 0.005, y: 0.005, psi: 0.005, v: 0.01, w: 0.01}
      """;

  private static final ThreadMXBean THREAD = ManagementFactory.getThreadMXBean();

  private interface Guard {
    void see(double time, double[] points);

    void step(double time, double[] state, double[] baseline, double[] input);
  }

  private CloudSteps() {}

  /** Takes no arguments. */
  public static void main(String[] args) {
    OnlineFilter model = OnlineFilter.builder(Problem.parse(ROVER)).period(PERIOD).build();
    System.out.println(
        "guard,points,step_mean,step_p99,with_cloud_mean,with_cloud_p99,speed,clearance");
    report("foreguard", () -> filter(model.copy()), 1000, 20);
    report("foreguard", () -> filter(model.copy()), 100_000, 2);
    report("monitor", Monitor::new, 1000, 20);
    report("monitor", Monitor::new, 100_000, 2);
  }

  private static Guard filter(OnlineFilter filter) {
    return new Guard() {
      @Override
      public void see(double time, double[] points) {
        filter.set(Cloud.of("laser", time, 2, points, RADIUS));
      }

      @Override
      public void step(double time, double[] state, double[] baseline, double[] input) {
        filter.step(time, state, baseline, input);
      }
    };
  }

  /**
   * Scales the command by the share of its look-ahead that the padded footprint stays clear for.
   */
  private static final class Monitor implements Guard {
    private static final int POSES = 12;
    private static final double INTERVAL = 0.15;
    private static final double PADDING = 0.1;

    private double[] points = {};

    @Override
    public void see(double time, double[] seen) {
      points = seen.clone();
    }

    @Override
    public void step(double time, double[] state, double[] baseline, double[] input) {
      double[] pose = state.clone();
      int clear = 0;
      for (; clear < POSES; clear++) {
        pose[0] += INTERVAL * baseline[0] * Math.cos(pose[2]);
        pose[1] += INTERVAL * baseline[0] * Math.sin(pose[2]);
        pose[2] += INTERVAL * baseline[1];
        if (gap(pose, points) < PADDING) {
          break;
        }
      }
      input[0] = baseline[0] * clear / POSES;
      input[1] = baseline[1] * clear / POSES;
    }
  }

  /** Returns the least distance of a point beyond a side of the body. */
  private static double gap(double[] pose, double[] points) {
    double cos = Math.cos(pose[2]);
    double sin = Math.sin(pose[2]);
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < points.length; k += 2) {
      double dx = points[k] - pose[0];
      double dy = points[k + 1] - pose[1];
      double ahead = Math.abs(cos * dx + sin * dy) - LENGTH / 2;
      double aside = Math.abs(cos * dy - sin * dx) - WIDTH / 2;
      double gap = ahead > aside ? ahead : aside;
      least = gap < least ? gap : least;
    }
    return least;
  }

  /** Returns points on a round wall of radius 4, and on five posts within it. */
  private static double[] room(int count, Random random) {
    double[] points = new double[2 * count];
    for (int k = 0; k < count; k++) {
      double angle = 2 * Math.PI * k / count;
      int post = k % 25;
      double centre = post < 5 ? 2.2 : 0;
      double radius = (post < 5 ? 0.2 : 4) + 0.005 * random.nextDouble();
      points[2 * k] = centre * Math.cos(1.25 * post) + radius * Math.cos(angle);
      points[2 * k + 1] = centre * Math.sin(1.25 * post) + radius * Math.sin(angle);
    }
    return points;
  }

  /** Makes some runs to warm the JVM up, and as many again to measure. A scan comes at 10 Hz. */
  private static void report(String name, Supplier<Guard> guards, int count, int runs) {
    int steps = 300;
    double[] alone = new double[runs * steps];
    double[] withCloud = new double[runs * steps / 2];
    double speed = 0;
    double clearance = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 2 * runs; run++) {
      var random = new Random(run);
      double[][] scans = {room(count, random), room(count, random), room(count, random)};
      Guard guard = guards.get();
      double[] state = new double[5];
      double[][] sent = new double[steps + DELAY][2];
      double bearing = 0;
      for (int k = 0; k < steps; k++) {
        bearing = k % 80 == 0 ? 2 * Math.PI * random.nextDouble() : bearing;
        double error = Math.IEEEremainder(bearing - state[2], 2 * Math.PI);
        double[] baseline = {
          1.2 * Math.max(0, Math.cos(error)), Math.max(-1.5, Math.min(1.5, 2 * error))
        };
        double[] seen =
            Arrays.stream(state).map(x -> x + random.nextDouble(-0.004, 0.004)).toArray();
        int at = run % runs * steps + k;
        long began = THREAD.getCurrentThreadCpuTime();
        if (k % 2 == 0) {
          guard.see(k * PERIOD, scans[k % scans.length]);
        }
        long handed = THREAD.getCurrentThreadCpuTime();
        guard.step(k * PERIOD, seen, baseline, sent[k + DELAY]);
        long ended = THREAD.getCurrentThreadCpuTime();
        alone[at] = (ended - handed) / 1e6;
        withCloud[at / 2] = k % 2 == 0 ? (ended - began) / 1e6 : withCloud[at / 2];
        move(state, sent[k]);
        speed += Math.abs(state[3]) / (2 * runs * steps);
        clearance = Math.min(clearance, gap(state, scans[0]));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s,%d,%s,%s,%.3f,%.3f%n",
        name,
        count,
        times(alone),
        times(withCloud),
        speed,
        clearance);
  }

  private static void move(double[] state, double[] input) {
    double step = PERIOD / 10;
    for (int part = 0; part < 10; part++) {
      state[0] += step * state[3] * Math.cos(state[2]);
      state[1] += step * state[3] * Math.sin(state[2]);
      state[2] += step * state[4];
      state[3] += step * Math.max(-0.8, Math.min(0.8, (input[0] - state[3]) / LAG));
      state[4] += step * (input[1] - state[4]) / LAG;
    }
  }

  private static String times(double[] all) {
    Arrays.sort(all);
    double mean = Arrays.stream(all).average().orElseThrow();
    return String.format(Locale.ROOT, "%.3f,%.3f", mean, all[(int) (0.99 * all.length)]);
  }
}
