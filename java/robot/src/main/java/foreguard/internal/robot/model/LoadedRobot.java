package foreguard.internal.robot.model;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.RobotDescription;
import foreguard.internal.robot.cover.Cover;
import foreguard.internal.robot.cover.Linkages;
import foreguard.internal.robot.dynamics.Dynamics;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Vec;
import foreguard.internal.robot.urdf.Srdf;
import foreguard.internal.robot.urdf.Urdf;
import foreguard.runtime.internal.arm.Linkage;
import java.lang.System.Logger.Level;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;

/** A robot that was read and covered, as problems see it. */
public record LoadedRobot(Files files, Mechanism mechanism, Cover cover, Linkage linkage)
    implements RobotDescription {
  /** Reads the robots of problem files. A slow one logs its progress every few seconds. */
  public static final class Provider implements Reader {
    private static final long PATIENCE = 3_000_000_000L;

    /** A scenario reads its problem several times, and covering is the slow part. */
    private static volatile SoftReference<Covered> last = new SoftReference<>(null);

    private record Covered(Content content, Cover cover) {}

    @Override
    public RobotDescription read(Files files) {
      Content content = Content.of(files);
      Covered known = last.get();
      if (known == null || !known.content().equals(content)) {
        known = new Covered(content, content.cover(log(files)));
        last = new SoftReference<>(known);
      }
      return new LoadedRobot(files, known.content().mechanism(), known.cover());
    }

    private static DoubleConsumer log(Files files) {
      long[] due = {System.nanoTime() + PATIENCE};
      return share -> {
        if (System.nanoTime() > due[0] && share < 1) {
          due[0] = System.nanoTime() + PATIENCE;
          System.getLogger("foreguard.robot")
              .log(
                  Level.INFO,
                  "Covering {0} with spheres: {1,number,percent}",
                  files.urdf().getFileName(),
                  share);
        }
      };
    }
  }

  /** All that the cover depends on. */
  private record Content(Mechanism mechanism, Optional<Set<Set<String>>> exempt) {
    static Content of(Files files) {
      Mechanism mechanism = Urdf.read(files.urdf(), files.packages(), files.locked());
      return new Content(mechanism, files.srdf().map(srdf -> Srdf.exemptPairs(srdf, mechanism)));
    }

    Cover cover(DoubleConsumer progress) {
      return Cover.of(mechanism, exempt.orElse(null), progress);
    }
  }

  private LoadedRobot(Files files, Mechanism mechanism, Cover cover) {
    this(files, mechanism, cover, Linkages.of(mechanism, cover));
  }

  /** Reads the files, and tells a listener the share of the cover that is done. */
  public static LoadedRobot load(Files files, DoubleConsumer progress) {
    Content content = Content.of(files);
    return new LoadedRobot(files, content.mechanism(), content.cover(progress));
  }

  @Override
  public List<Joint> joints() {
    return mechanism.joints().stream()
        .map(j -> new Joint(j.name(), j.prismatic(), j.lower(), j.upper(), j.speed(), j.effort()))
        .toList();
  }

  @Override
  public List<String> unguarded() {
    return cover.inseparable().stream()
        .map(pair -> name(pair.first()) + " and " + name(pair.second()))
        .toList();
  }

  private String name(int part) {
    return Names.quote(cover.parts().get(part).link().name());
  }

  @Override
  public List<Node> forward(
      Optional<Payload> payload, List<Node> positions, List<Node> speeds, List<Node> efforts) {
    return dynamics(payload).forward(positions, speeds, efforts);
  }

  @Override
  public List<Node> inverse(
      Optional<Payload> payload,
      List<Node> positions,
      List<Node> speeds,
      List<Node> accelerations) {
    return dynamics(payload).inverse(positions, speeds, accelerations);
  }

  private Dynamics dynamics(Optional<Payload> payload) {
    Dynamics bare = Dynamics.of(mechanism);
    return payload
        .map(
            load ->
                bare.carrying(
                    mechanism.link(load.link()),
                    new Vec(load.point().get(0), load.point().get(1), load.point().get(2)),
                    load.mass()))
        .orElse(bare);
  }
}
