package foreguard.internal.robot.solid;

import java.util.ArrayList;
import java.util.List;

/** Closed meshes that contain simple solids, which are centred on the origin and lie along z. */
public final class Primitives {
  /** The sides of a circle's polygon, which then exceeds it by 0.5 % of the radius. */
  private static final int SIDES = 32;

  private static final double STEP = 2 * Math.PI / SIDES;
  private static final double WIDENING = 1 / StrictMath.cos(STEP / 2);

  private Primitives() {}

  public static Mesh box(Vec size) {
    double x = size.x() / 2;
    double y = size.y() / 2;
    return sweep(
        List.of(new Vec(x, y, 0), new Vec(-x, y, 0), new Vec(-x, -y, 0), new Vec(x, -y, 0)),
        prism(size.z()));
  }

  public static Mesh cylinder(double radius, double length) {
    return sweep(circle(radius), prism(length));
  }

  /** Returns a cylinder with a half ball on each end. With no length it is a ball. */
  public static Mesh capsule(double radius, double length) {
    List<Level> levels = new ArrayList<>();
    for (int i = 0; i < SIDES / 2; i++) {
      double latitude = (i + 0.5) * STEP - Math.PI / 2;
      double height = radius * WIDENING * StrictMath.sin(latitude);
      levels.add(
          new Level(
              WIDENING * StrictMath.cos(latitude), height + Math.copySign(length / 2, height)));
    }
    return sweep(circle(radius), levels);
  }

  /** A copy of the cross-section, scaled and raised. */
  private record Level(double scale, double height) {
    Vec place(Vec corner) {
      return new Vec(scale * corner.x(), scale * corner.y(), height);
    }
  }

  private static List<Level> prism(double length) {
    return List.of(new Level(1, -length / 2), new Level(1, length / 2));
  }

  private static List<Vec> circle(double radius) {
    List<Vec> corners = new ArrayList<>();
    for (int i = 0; i < SIDES; i++) {
      corners.add(Transform.turn(Vec.Z, (i + 0.5) * STEP).x().times(radius * WIDENING));
    }
    return corners;
  }

  private static Mesh sweep(List<Vec> section, List<Level> levels) {
    var mesh = new Mesh.Builder();
    for (Level end : List.of(levels.get(0), levels.get(levels.size() - 1))) {
      mesh.polygon(section.stream().map(end::place).toList());
    }
    for (int k = 1; k < levels.size(); k++) {
      Level below = levels.get(k - 1);
      Level above = levels.get(k);
      for (int i = 0; i < section.size(); i++) {
        Vec from = section.get(i);
        Vec to = section.get((i + 1) % section.size());
        mesh.polygon(
            List.of(below.place(from), below.place(to), above.place(to), above.place(from)));
      }
    }
    return mesh.build();
  }
}
