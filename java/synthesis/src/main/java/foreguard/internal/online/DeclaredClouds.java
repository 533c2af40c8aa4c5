package foreguard.internal.online;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.DeclaredCloud;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.MeasuredGap;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.terminal.SampledGap;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.Trim;
import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.online.CloudTerms;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.online.ProblemTapes;
import foreguard.runtime.internal.proximity.CloudProbe;
import foreguard.runtime.internal.tape.ProbedTape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads what the online filter must know of a problem's clouds. */
public final class DeclaredClouds {
  private static final double AFAR = 2;

  private DeclaredClouds() {}

  /** Returns the terms of each cloud that h or F use. */
  static List<CloudTerms> of(ProblemDefinition problem, ProbedTape h) {
    List<Node> gaps =
        Stream.concat(
                Stream.of(problem.constraint()), Inequality.slacks(problem.terminalSet()).stream())
            .flatMap(SampledGap::cloudGaps)
            .toList();
    List<CloudTerms> all = new ArrayList<>();
    for (DeclaredCloud cloud : problem.clouds()) {
      List<Node> own = gaps.stream().filter(node -> measures(node.gap(), cloud)).toList();
      // A robot has no such shape, and its sample is out of its way.
      double[] point =
          own.isEmpty()
              ? new double[] {0, 0, AFAR}
              : SampledGap.place(own.get(0), problem.model(), 0.5).stream()
                  .mapToDouble(x -> x)
                  .toArray();
      all.add(
          new CloudTerms(
              cloud.maxAge(),
              cloud.drift(),
              problem.draft().cloudGaps().stream()
                  .anyMatch(gap -> measures(gap, cloud) && gap.body().isInSpace()),
              IntStream.range(0, h.gaps().size())
                  .filter(k -> measures(h.gaps().get(k), cloud))
                  .boxed()
                  .toList(),
              new PointCloud(cloud.name(), 0, 3, point, new double[1], new double[0])));
    }
    return all;
  }

  private static boolean measures(Object gap, DeclaredCloud cloud) {
    return gap instanceof MeasuredGap<?> measured
        && measured.fromPoint() instanceof CloudGap own
        && own.cloud().equals(cloud);
  }

  /**
   * Returns a warning for each cloud that can drift into the machine whatever its fallback does.
   */
  public static List<String> warnings(OnlineDesign design) {
    Optional<Trim> steady = design.filter().fallback().flatMap(Fallback::trim);
    ProblemTapes tapes = design.tapes();
    var h = new ProbedConstraint(tapes.h(), tapes.states());
    h.setParameters(tapes.usualValues());
    List<String> warnings = new ArrayList<>();
    for (CloudTerms cloud : tapes.clouds()) {
      double[] gaps = new double[tapes.h().gaps().size()];
      Arrays.setAll(gaps, k -> cloud.gaps().contains(k) ? -CloudProbe.FAR : CloudProbe.FAR);
      if (cloud.drift() > 0
          && steady
              .filter(trim -> h.valueWith(trim.state(), gaps) < -CloudProbe.FAR / 1e3)
              .isPresent()) {
        warnings.add(
            ("the points of %s may drift anywhere in time, so the constraint cannot be kept for"
                    + " ever, and no status will be safe while there are any. Allow a contact at"
                    + " rest, as in max(gap(SHAPE, %s), 0.05 - abs(SPEED)), or set drift to 0 and"
                    + " widen the radii")
                .formatted(cloud.name(), cloud.name()));
      }
    }
    return warnings;
  }
}
