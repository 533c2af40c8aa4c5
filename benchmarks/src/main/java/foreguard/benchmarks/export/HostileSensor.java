package foreguard.benchmarks.export;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;

import foreguard.Cloud;
import foreguard.benchmarks.export.Call.Kind;
import foreguard.benchmarks.export.Scene.Points;
import java.util.Arrays;
import java.util.Random;

/** Spoils a cloud in one of the ways that a sensor or its driver might. */
record HostileSensor(Random random) {
  /** It is over the export's default limit. */
  private static final int TOO_MANY = 2049;

  private static final double[] ODD = {
    NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY, 1e31, 1e29, -1e300, 0
  };

  /** Returns a call with a spoilt cloud. Where C refuses it, Java is given a blind one. */
  Call spoil(Points good, double[] state) {
    double time = good.time();
    double[] none = {};
    Points blind = good.with(time, filled(good.at().length, NaN), good.radii(), none);
    Points spoilt =
        switch (random.nextInt(10)) {
          case 0 -> good.with(time, none, none, none);
          case 1 -> good.with(time, speckled(good.at()), good.radii(), good.velocities());
          case 2 -> good.with(time, good.at(), filled(good.radii().length, NaN), none);
          case 3 -> good.with(time, good.at(), good.radii(), filled(good.at().length, 1e10));
          case 4 -> good.with(time - random.nextDouble(), none, none, none);
          case 5 -> good.with(time + 1 + random.nextDouble(1e9), none, none, none);
          case 6 ->
              good.with(
                  time, filled((TOO_MANY - 1) * good.axes(), 1), new double[TOO_MANY - 1], none);
          case 7 -> good.with(time, new double[TOO_MANY * good.axes()], new double[TOO_MANY], none);
          default -> blind;
        };
    if (good.axes() == 2 && random.nextInt(5) == 0) {
      return scan(good, state);
    }
    return spoilt.call((spoilt.radii().length == TOO_MANY ? blind : spoilt).cloud());
  }

  private Call scan(Points good, double[] state) {
    double[] ranges = speckled(random.doubles(90, 2, 6).toArray());
    Arrays.setAll(ranges, ray -> (float) ranges[ray]);
    double[] pose = {state[0] + 1, state[1], random.nextDouble()};
    Cloud cloud = Cloud.ofScan(good.name(), good.time(), ranges, -3, 0.07, 0.1, 5, pose, 0.01);
    double[] head = {good.number(), good.time()};
    double[] rays = {-3, 0.07, 0.1, 5, 0.01};
    return Call.of(Kind.SCAN, java -> java.set(cloud.points()), head, pose, rays, ranges);
  }

  private double[] speckled(double[] numbers) {
    return Arrays.stream(numbers)
        .map(x -> random.nextInt(8) == 0 ? ODD[random.nextInt(ODD.length)] : x)
        .toArray();
  }

  private static double[] filled(int length, double value) {
    double[] numbers = new double[length];
    Arrays.fill(numbers, value);
    return numbers;
  }
}
