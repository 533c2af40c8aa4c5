package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.loop.CloudSensor.Pose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** What the simulated sensors of an online loop send during one run. */
public final class CloudReadings {
  /** A reading is due this share of its interval early, for the rounding of times. */
  private static final double ROUNDING = 1e-9;

  /** Keeps these draws apart from those of the plant, which has the same seed. */
  private static final long SALT = 0x5ca9_0000_0000L;

  private final OnlineSetup setup;
  private final SplittableRandom random;

  /** For each sensor, the number of its next reading. */
  private final double[] next;

  /** Begins a run at the time 0. */
  public CloudReadings(OnlineSetup setup, long seed) {
    this.setup = setup;
    random = new SplittableRandom(SALT + seed);
    next = new double[setup.sensors().size()];
  }

  /** Returns the clouds that have fallen due by a step, as they are seen at that step. */
  public List<Cloud> at(double time, double[] state, double[] measured) {
    List<Cloud> clouds = new ArrayList<>();
    for (int i = 0; i < next.length; i++) {
      CloudSensor sensor = setup.sensors().get(i);
      double count = Double.isFinite(sensor.rate()) ? time * sensor.rate() + ROUNDING : next[i];
      if (count >= next[i] && !sensor.isOut(time)) {
        next[i] = Math.floor(count) + 1;
        Pose truth = pose(sensor, time, state);
        Pose believed = pose(sensor, time, measured);
        clouds.add(sensor.device().read(sensor.cloud(), time, truth, believed, random));
      }
    }
    return clouds;
  }

  private Pose pose(CloudSensor sensor, double time, double[] state) {
    Map<String, Double> values = new HashMap<>();
    setup.problem().model().stateNames().forEach(name -> values.put(name, state[values.size()]));
    values.put(Signal.TIME.name(), time);
    List<Node> pose = setup.inTime(sensor.pose(), setup.problem().definition().model());
    double[] at = pose.stream().mapToDouble(node -> Nodes.evaluate(node, values)).toArray();
    return new Pose(at[0], at[1], at[2], at[3]);
  }
}
