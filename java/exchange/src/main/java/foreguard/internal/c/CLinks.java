package foreguard.internal.c;

import foreguard.internal.expr.ArmGap;
import foreguard.internal.expr.DeclaredCloud;
import foreguard.internal.expr.Outside;
import foreguard.internal.expr.Region;
import foreguard.internal.expr.Solid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.arm.Linkage;
import foreguard.runtime.internal.measured.Proximity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bodies and spheres that a robot's gaps measure from, as linkage.h expects them. */
final class CLinks {
  private static final int CODE_BYTES = 32_000;
  private static final int STACK_BYTES = 2_000;
  private static final int BODY_BYTES = 120;
  private static final int NODE_BYTES = 40;
  private static final int PAIR_BYTES = 24;
  private static final int PROBE_BYTES = 64;

  private final Optional<Linkage> linkage;
  private final List<String> probes = new ArrayList<>();
  private final List<String> pairs = new ArrayList<>();

  /** Takes all gaps of h. */
  CLinks(List<Proximity> gaps, CClouds clouds) {
    List<Linkage> all =
        gaps.stream()
            .filter(ArmGap.class::isInstance)
            .map(gap -> ((ArmGap) gap).linkage())
            .distinct()
            .toList();
    if (all.size() > 1) {
      throw new InvalidInputException(
          "the constraint measures from several robots, and C has one; join them in one URDF");
    }
    linkage = all.stream().findAny();
    for (int k = 0, pose = 0; k < gaps.size(); pose += gaps.get(k++).arity()) {
      probes.add(
          gaps.get(k) instanceof ArmGap gap
              ? probe(gap, pose, clouds)
              : "{kNoTarget, 0, NU, 0, 0, 0, {0}, 0, 0}");
    }
  }

  private String probe(ArmGap gap, int firstPose, CClouds clouds) {
    int firstPair = pairs.size();
    Region target = gap.other() instanceof Outside outside ? outside.fence() : gap.other();
    String kind = "Link";
    String rest = "0, {0}, 0, 0";
    if (target instanceof Solid solid) {
      double[] sides = solid.sides().stream().mapToDouble(side -> side).toArray();
      int sign = gap.other() instanceof Outside ? -1 : 1;
      kind = "Solid";
      rest = "0, %s, %s".formatted(Literals.list(sides), Literals.joined(solid.radius(), sign));
    } else if (target instanceof DeclaredCloud cloud) {
      kind = "Cloud";
      rest = clouds.numberOf(cloud.name()) + ", {0}, 0, 0";
    }
    addPairs(gap.linkage(), gap.arity() == gap.linkage().joints());
    return "{k%sTarget, %s, %s, %s, %s, %s}"
        .formatted(kind, firstPose, gap.arity(), firstPair, pairs.size() - firstPair, rest);
  }

  private void addPairs(Linkage links, boolean toItself) {
    if (!toItself) {
      Arrays.stream(links.roots())
          .skip(1)
          .filter(root -> root >= 0)
          .forEach(root -> pairs.add("{%s, -1, 0, INF}".formatted(root)));
      return;
    }
    for (int k = 0; k < links.rooms().length; k++) {
      int top = links.pairs()[2 * k + 1];
      int other = links.pairs()[2 * k];
      int ancestor = links.ancestor(links.nodeBodies()[top], links.nodeBodies()[other]);
      pairs.add("{%s, %s, %s, %s}".formatted(top, other, ancestor, Literals.of(links.rooms()[k])));
    }
  }

  /** Returns whether no gap is the robot's. */
  boolean isEmpty() {
    return linkage.isEmpty();
  }

  int pairCount() {
    return pairs.size();
  }

  Bytes bytes() {
    return linkage.map(this::bytes).orElse(new Bytes(0, 0, 0));
  }

  private Bytes bytes(Linkage links) {
    long bodies = (long) BODY_BYTES * links.parents().length;
    long data =
        (long) NODE_BYTES * links.seconds().length
            + (long) PAIR_BYTES * pairs.size()
            + (long) PROBE_BYTES * probes.size();
    long queues = 2L * (Double.BYTES + Integer.BYTES) * depth(links);
    return new Bytes(CODE_BYTES + bodies + data, 0, STACK_BYTES + 2 * bodies + queues);
  }

  /** Returns the most nodes on the way from a top to a leaf. Children come after their parents. */
  private static int depth(Linkage links) {
    int[] depths = new int[links.seconds().length];
    for (int node = depths.length - 1; node >= 0; node--) {
      int second = links.seconds()[node];
      depths[node] = 1 + (second < 0 ? 0 : Math.max(depths[node + 1], depths[second]));
    }
    return Arrays.stream(depths).max().orElse(1);
  }

  void write(Appendable out) throws IOException {
    if (linkage.isEmpty()) {
      return;
    }
    Linkage links = linkage.get();
    int bodies = links.parents().length;
    out.append("enum { kBodyCount = %s, kTreeDepth = %s };\n".formatted(bodies, depth(links)));
    Literals.array(out, "RobotBody kBodies[]", bodies, b -> body(links, (int) b));
    Literals.array(out, "SphereNode kNodes[]", links.seconds().length, k -> node(links, (int) k));
    // C has no empty array.
    List<String> all = pairs.isEmpty() ? List.of("{0, -1, 0, INF}") : pairs;
    Literals.array(out, "LinkPair kPairs[]", all.size(), k -> all.get((int) k));
    Literals.array(out, "ArmProbe kProbes[]", probes.size(), k -> probes.get((int) k));
  }

  private static String body(Linkage links, int b) {
    String rows =
        IntStream.range(3 * b, 3 * b + 3)
            .mapToObj(i -> Literals.list(Arrays.copyOfRange(links.placements(), 4 * i, 4 * i + 4)))
            .collect(Collectors.joining(", "));
    return "{{%s}, %s, %s, %s, %s}"
        .formatted(
            rows,
            Literals.of(links.multipliers()[b]),
            links.parents()[b],
            links.coordinates()[b],
            links.prismatic()[b]);
  }

  private static String node(Linkage links, int node) {
    return "{%s, %s, %s, %s}"
        .formatted(
            Literals.list(Arrays.copyOfRange(links.spheres(), 4 * node, 4 * node + 3)),
            Literals.of(links.spheres()[4 * node + 3]),
            links.seconds()[node],
            links.nodeBodies()[node]);
  }
}
