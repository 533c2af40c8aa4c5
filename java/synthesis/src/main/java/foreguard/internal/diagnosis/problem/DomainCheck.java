package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.GridFace;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.diagnosis.TableSamples;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether the grid holds its own safe set: from each safe state, some path keeps h >= 0 without
 * leaving it. A path may leave along a position, unless an obstacle lies beyond that face.
 */
public final class DomainCheck {
  private static final int STATES_ON_A_FACE = 8;
  private static final int SCREENED_ON_A_FACE = 32;
  private static final int EDGE_STATES = 48;

  /** How far a path may pass a face and still be on the grid, as a share of the axis. */
  private static final double SLACK = 0.005;

  /** The share of an axis that is worth the problem's scale. */
  private static final double BAND = 0.125;

  private final CheckContext context;
  private final @Nullable BarrierTable table;
  private final List<GridFace> faces;

  public DomainCheck(CheckContext context, @Nullable BarrierTable table) {
    this.context = context;
    this.table = table;
    faces =
        GridFace.all(context).stream()
            .filter(face -> !face.isPosition() || face.beforeObstacle(this::maybeSafe).isPresent())
            .toList();
  }

  public FindingBuilder run() {
    List<Solution> safe = safeWitnesses();
    List<Solution> leaving = safe.stream().filter(w -> !passed(w).isEmpty()).toList();
    List<Solution> held = holdIn(leaving);
    var worst = new Maximum(0);
    Set<GridFace> used = new HashSet<>();
    Set<GridFace> needed = new HashSet<>();
    int trapped = 0;
    for (int i = 0; i < held.size(); i++) {
      if (held.get(i).value < -context.noise()) {
        trapped++;
        worst.offer(-held.get(i).value, held.get(i).start);
        used.addAll(passed(leaving.get(i)));
        needed.addAll(passed(held.get(i)));
      }
    }
    FindingBuilder finding =
        context.finding("domain").figure("samples", safe.size()).figure("leaving", trapped);
    if (trapped == 0) {
      return finding.say("None of %s sampled safe states needs to leave the grid.", safe.size());
    }
    // A witness may leave by choice, and a path that fails may pass a face that h guards anyway.
    if (!Collections.disjoint(used, needed)) {
      used.retainAll(needed);
    }
    List<GridFace> culprits = faces.stream().filter(used::contains).toList();
    return finding
        .at(worst.state())
        .say(
            "%s of %s sampled safe states can only be kept safe by leaving the grid, along %s.",
            trapped, safe.size(), names(culprits, face -> true))
        .failIf(true, "%s", advice(culprits));
  }

  private static String advice(List<GridFace> culprits) {
    List<String> sentences = new ArrayList<>(List.of("The table cannot guide a filter there."));
    String speeds = names(culprits, face -> !face.isPosition());
    String positions = names(culprits, GridFace::isPosition);
    if (!speeds.isEmpty()) {
      sentences.add(
          "Set confined: true on " + speeds + ", or widen the grid until it holds the safe set.");
    }
    if (!positions.isEmpty()) {
      sentences.add("The grid ends before the constraint does: widen " + positions + " past it.");
    }
    return String.join(" ", sentences);
  }

  private static String names(List<GridFace> faces, Predicate<GridFace> filter) {
    return faces.stream()
        .filter(filter)
        .map(GridFace::name)
        .distinct()
        .collect(Collectors.joining(", "));
  }

  /**
   * Solves where leaving is likeliest: on the faces, moving outward, and at the safe set's edge.
   */
  private List<Solution> safeWitnesses() {
    List<double[]> states = new ArrayList<>();
    for (GridFace face : faces) {
      states.addAll(outbound(face));
    }
    if (table != null && !faces.isEmpty()) {
      states.addAll(TableSamples.barelySafe(table, TableSamples.nodes(table), EDGE_STATES));
    }
    return Stream.concat(context.solutions.stream(), context.barrier.at(states).stream())
        .filter(solution -> solution.value >= 0 && maybeSafe(solution.start))
        .toList();
  }

  /**
   * Without a table, which states are safe is not known, so it takes more, and not just the
   * fastest.
   */
  private List<double[]> outbound(GridFace face) {
    List<double[]> ranked =
        face.nodes().stream()
            .filter(state -> context.motion().constraint(state) > 0 && maybeSafe(state))
            .map(state -> Map.entry(state, face.outwardRates(state).getMin()))
            .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    int count = Math.min(ranked.size(), table == null ? SCREENED_ON_A_FACE : STATES_ON_A_FACE);
    return IntStream.range(0, count)
        .map(i -> i + (int) ((ranked.size() - count) * Math.pow((double) i / count, 3)))
        .mapToObj(ranked::get)
        .toList();
  }

  private boolean maybeSafe(double[] state) {
    return table == null || table.value(state) >= 0;
  }

  private List<Solution> holdIn(List<Solution> leaving) {
    if (leaving.isEmpty()) {
      return List.of();
    }
    Node h = context.problem.constraint();
    for (GridFace face : faces) {
      h = Node.apply(Operator.MIN, h, face.depth().plus(SLACK).times(context.scale / BAND));
    }
    ProblemDraft variant = ProblemVariants.keepClear(context.problem);
    variant.constraint = h;
    VariantSolver solver = context.solver(variant);
    return solver.confirm(solver.from(leaving), (i, held) -> -context.noise() - held.value);
  }

  private List<GridFace> passed(Solution witness) {
    return faces.stream()
        .filter(face -> Arrays.stream(witness.path).anyMatch(state -> face.depth(state) < -SLACK))
        .toList();
  }
}
