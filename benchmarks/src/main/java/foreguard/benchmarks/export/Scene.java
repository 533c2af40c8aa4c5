package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Call.Kind;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.online.CloudTerms;
import foreguard.runtime.internal.online.OnlineDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A random world for a problem whose first states are its position, or for a robot: the parameters,
 * a map, and the points of each cloud. Those of a cloud that may drift are a few walkers, and the
 * others clumps.
 */
final class Scene {
  private static final int CLUMPS = 12;
  private static final int POINTS_A_CLUMP = 40;
  private static final int WALKERS = 3;
  private static final int BLOCKS = 10;
  private static final int CELLS = 150;

  final double[] parameters;

  private final ProbedConstraint h;
  private final List<Axis> axes;
  private final boolean isRobot;
  private final Random random;
  private final List<Points> clouds;

  /** The points of one cloud at some time. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Points(
      int number,
      String name,
      double time,
      int axes,
      double[] at,
      double[] radii,
      double[] velocities) {
    Points movedTo(double now) {
      double[] moved = at.clone();
      for (int k = 0; k < velocities.length; k++) {
        moved[k] += velocities[k] * (now - time);
      }
      return with(now, moved, radii, velocities);
    }

    Points with(double stamp, double[] places, double[] sizes, double[] speeds) {
      return new Points(number, name, stamp, axes, places, sizes, speeds);
    }

    PointCloud cloud() {
      return new PointCloud(name, time, axes, at, radii, velocities);
    }

    /** Returns the call that hands them to C, and another cloud to Java. */
    Call call(PointCloud inJava) {
      double[] head = {number, time, radii.length};
      return Call.of(Kind.CLOUD, java -> java.set(inJava), head, radii, at, velocities);
    }
  }

  Scene(OnlineDesign design, Random random) {
    this.random = random;
    axes = design.filter().model().states();
    isRobot = design.filter().fallback().orElseThrow().braking().isPresent();
    parameters = design.tapes().usualValues();
    h = new ProbedConstraint(design.tapes().h(), axes.size());
    h.setParameters(parameters);
    List<CloudTerms> terms = design.tapes().clouds();
    clouds = IntStream.range(0, terms.size()).mapToObj(k -> draw(k, terms.get(k))).toList();
    clouds.forEach(points -> h.replace(points.cloud()));
  }

  private Points draw(int number, CloudTerms terms) {
    int size = terms.isInSpace() ? 3 : 2;
    boolean walks = terms.drift() > 0;
    int each = walks ? 1 : POINTS_A_CLUMP;
    double[] centres = new double[size * (walks ? WALKERS : CLUMPS)];
    Arrays.setAll(centres, k -> isRobot ? nearBase(k % size) : within(axes.get(k % size)));
    double spread = isRobot ? 0.03 : 0.3;
    double[] at = new double[each * centres.length];
    Arrays.setAll(at, k -> centres[k % centres.length] + random.nextDouble(-spread, spread));
    double[] radii = random.doubles(at.length / size, 0, walks ? 0.3 : 0.03).toArray();
    double[] velocities = random.doubles(walks ? at.length : 0, -0.5, 0.5).toArray();
    return new Points(number, terms.name(), 0, size, at, radii, velocities);
  }

  private double within(Axis axis) {
    return random.nextDouble(axis.min(), axis.max());
  }

  /** Returns a coordinate within a small arm's reach, and clear of its base. */
  private double nearBase(int axis) {
    return random.nextDouble(0.15, 0.6) * (axis == 2 || random.nextBoolean() ? 1 : -1);
  }

  /** Returns the true h, with the walkers where they are. */
  double clearance(double time, double[] state) {
    clouds.stream()
        .filter(points -> points.velocities().length > 0)
        .forEach(points -> h.replace(points.movedTo(time).cloud()));
    return h.value(state);
  }

  List<Points> cloudsAt(double time) {
    return clouds.stream().map(points -> points.movedTo(time)).toList();
  }

  /** Changes each parameter by up to a fifth, and returns the calls that say so. */
  List<Call> changeParameters() {
    List<Call> calls = new ArrayList<>();
    for (int k = 1; k < parameters.length; k++) {
      int number = k - 1;
      double value = parameters[k] * random.nextDouble(0.8, 1.2);
      parameters[k] = value;
      calls.add(
          Call.of(Kind.PARAMETER, java -> java.set(number, value), new double[] {number, value}));
    }
    h.setParameters(parameters);
    return calls;
  }

  /** Replaces a map by a turned one of blocks and speckles, and returns the call that says so. */
  Call changeMap(String name) {
    int height = CELLS / 2;
    var free = new BitSet();
    free.set(0, CELLS * height);
    for (int block = 0; block < 2 * BLOCKS; block++) {
      int corner = random.nextInt(CELLS * height);
      int side = block < BLOCKS ? random.nextInt(2, 16) : 1;
      IntStream.range(0, side)
          .forEach(row -> free.clear(corner + row * CELLS, corner + row * CELLS + side));
    }
    Axis x = axes.get(0);
    var frame =
        new MapFrame(
            (x.max() - x.min()) / CELLS, x.min(), axes.get(1).min(), random.nextDouble(-0.2, 0.2));
    var map = new DistanceMap(name, new Cells(CELLS, height, free), frame);
    h.replace(map);
    return Call.of(
        Kind.MAP,
        java -> java.set(map),
        new double[] {CELLS, height, frame.resolution(), frame.x(), frame.y(), frame.yaw()},
        IntStream.range(0, CELLS * height)
            .mapToDouble(k -> free.get(k) ? 0 : k % 2 == 0 ? 100 : -1)
            .toArray());
  }
}
