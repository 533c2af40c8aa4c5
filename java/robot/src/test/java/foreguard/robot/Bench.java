package foreguard.robot;

import foreguard.OnlineFilter;
import foreguard.runtime.FilterStatus;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The example arm above a bench. It has an integrator of its own, and judges by the links' corners
 * and the URDF's limits.
 */
final class Bench {
  static final Robot ARM =
      Robot.from(Urdfs.ARM).srdf(Urdfs.ARM.resolveSibling("arm.srdf")).lock("grip", 0.01).load();
  static final int JOINTS = 4;
  static final double PERIOD = 0.005;
  static final double TOP = 0.02;

  /** The states: the positions, and then any speeds. */
  final double[] state;

  double lowest = Double.POSITIVE_INFINITY;
  boolean keptLimits = true;
  int unsafe;
  int changed;
  private final BiFunction<double[], double[], double[]> plant;

  /** Takes the rates that the inputs set, from the state and the inputs. */
  Bench(double[] start, BiFunction<double[], double[], double[]> plant) {
    state = start.clone();
    this.plant = plant;
  }

  static double[] positions(double[] state) {
    return Arrays.copyOf(state, JOINTS);
  }

  static double[] speeds(double[] state) {
    return Arrays.copyOfRange(state, JOINTS, 2 * JOINTS);
  }

  /** Runs a baseline, which takes the time and the state, behind a filter or behind null. */
  Bench run(OnlineFilter filter, double seconds, BiFunction<Double, double[], double[]> baseline) {
    for (int k = 0; k * PERIOD < seconds; k++) {
      double[] input = baseline.apply(k * PERIOD, state);
      if (filter != null) {
        FilterStatus status = filter.step(k * PERIOD, state, input.clone(), input);
        unsafe += status.isSafe() ? 0 : 1;
        changed += status == FilterStatus.UNCHANGED ? 0 : 1;
      }
      for (int part = 0; part < 2; part++) {
        double[] middle = moved(state, rates(state, input), PERIOD / 4);
        double[] next = moved(state, rates(middle, input), PERIOD / 2);
        System.arraycopy(next, 0, state, 0, state.length);
      }
      judge(k % 4 == 0);
    }
    return this;
  }

  private double[] rates(double[] at, double[] input) {
    double[] driven = plant.apply(at, input);
    return IntStream.range(0, at.length)
        .mapToDouble(i -> i < at.length - JOINTS ? at[JOINTS + i] : driven[i % JOINTS])
        .toArray();
  }

  private static double[] moved(double[] from, double[] rates, double time) {
    return IntStream.range(0, from.length).mapToDouble(i -> from[i] + time * rates[i]).toArray();
  }

  private void judge(boolean looksAtCorners) {
    for (int j = 0; j < JOINTS; j++) {
      Robot.Joint joint = ARM.joints().get(j);
      keptLimits &= joint.lower() <= state[j] && state[j] <= joint.upper();
      keptLimits &= state.length == JOINTS || Math.abs(state[JOINTS + j]) <= joint.maxSpeed();
    }
    for (String link :
        looksAtCorners ? new String[] {"forearm", "hand", "left_finger"} : new String[0]) {
      double[] corners = ARM.triangles(link, positions(state));
      for (int at = 2; at < corners.length; at += 3) {
        lowest = Math.min(lowest, corners[at] - TOP);
      }
    }
  }
}
