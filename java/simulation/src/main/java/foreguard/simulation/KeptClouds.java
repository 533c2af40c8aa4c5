package foreguard.simulation;

import foreguard.Cloud;
import foreguard.runtime.internal.measured.PointCloud;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Some of the clouds of a run, thinned so that a long run takes no more room than a short one. */
final class KeptClouds {
  private static final int MAX_CLOUDS = 1000;

  /** Each has x, y and z of each point in turn. */
  private final Map<String, NavigableMap<Integer, double[]>> byName = new HashMap<>();

  private final Map<String, Double> keptTimes = new HashMap<>();
  private final int stride;

  KeptClouds(int steps) {
    stride = steps / MAX_CLOUDS + 1;
  }

  /** Takes the newest cloud of each name at a step. */
  void offer(int step, Collection<Cloud> newest) {
    if (step % stride != 0) {
      return;
    }
    for (Cloud cloud : newest) {
      Double before = keptTimes.put(cloud.name(), cloud.time());
      if (before == null || before < cloud.time()) {
        PointCloud points = cloud.points();
        double[] flat = new double[3 * cloud.size()];
        Arrays.setAll(flat, i -> points.position(i / 3, i % 3));
        byName.computeIfAbsent(cloud.name(), name -> new TreeMap<>()).put(step, flat);
      }
    }
  }

  /** Returns the last points that were kept by a step, if there are any. */
  double[][] near(String name, int step) {
    var kept = byName.getOrDefault(name, Collections.emptyNavigableMap()).floorEntry(step);
    double[] flat = kept == null ? new double[0] : kept.getValue();
    return IntStream.range(0, flat.length / 3)
        .mapToObj(i -> Arrays.copyOfRange(flat, 3 * i, 3 * i + 3))
        .toArray(double[][]::new);
  }
}
