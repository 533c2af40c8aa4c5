package foreguard.internal.derive;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Confines the axes that a chosen grid needs confined: those that some safe state must leave in
 * order to stay safe. A table could not guide a filter there.
 */
final class Confinements {
  private static final int STATES_ON_A_FACE = 8;
  private static final int ANYWHERE = 16;
  private static final int DRAWS = 400;

  /** How far a path may pass a face and still be on the grid, as a share of the axis. */
  private static final double SLACK = 0.005;

  private Confinements() {}

  /** Returns the problem with those axes confined, and with all that rests on that derived anew. */
  static ProblemDefinition add(ProblemDefinition problem) {
    List<String> names = needed(problem);
    if (names.isEmpty()) {
      return problem;
    }
    ProblemDraft before = problem.given();
    ProblemDraft given = problem.given();
    given.confined = Stream.concat(given.confined.stream(), names.stream()).toList();
    ProblemDefinition confined;
    try {
      confined =
          Derivation.complete(given, problem.file().map(file -> DerivedText.confine(file, names)));
    } catch (SettingException noRoom) {
      return noted(
          problem,
          before,
          "none. The terminal set has no room within the range of %s; widen that.",
          names);
    }
    return noted(
        confined,
        before,
        "%s. Some safe states could otherwise stay safe only off the grid.",
        names);
  }

  private static ProblemDefinition noted(
      ProblemDefinition problem, ProblemDraft given, String words, List<String> names) {
    String note = "confined: " + sentence(words, String.join(", ", names));
    return new ProblemDefinition(
        problem, given, Stream.concat(problem.notes().stream(), Stream.of(note)).toList());
  }

  private static List<String> needed(ProblemDefinition problem) {
    Domain box = problem.model().stateBox();
    int[] axes =
        IntStream.range(0, box.ranges().size())
            .filter(i -> isOpen(problem, box.range(i)))
            .toArray();
    if (axes.length == 0) {
      return List.of();
    }
    List<Solution> leaving =
        new VariantSolver(ProblemVariants.barrier(problem), 1)
            .refining().at(starts(problem, axes)).stream()
                .filter(witness -> witness.value >= 0)
                .filter(witness -> IntStream.of(axes).anyMatch(i -> leaves(witness, box, i)))
                .toList();
    double scale = 8 * problem.delta().orElse(1);
    List<Node> terms = new ArrayList<>(List.of(problem.constraint()));
    for (int axis : axes) {
      Domain.Range range = box.range(axis);
      Node share = Node.variable(range.name()).minus(range.min()).times(1 / range.width());
      terms.add(share.plus(SLACK).times(scale));
      terms.add(share.negate().plus(1 + SLACK).times(scale));
    }
    ProblemDraft within = ProblemVariants.keepClear(problem);
    within.constraint = Node.apply(Operator.MIN, terms);
    double noise = 2 * ProblemVariants.tolerance(problem);
    var solver = new VariantSolver(within, 1);
    List<Solution> held = solver.confirm(solver.from(leaving), (i, path) -> -noise - path.value);
    return IntStream.of(axes)
        .filter(
            axis ->
                IntStream.range(0, held.size())
                    .anyMatch(
                        n ->
                            held.get(n).value < -noise
                                && leaves(held.get(n), box, axis)
                                && leaves(leaving.get(n), box, axis)))
        .mapToObj(axis -> box.range(axis).name())
        .toList();
  }

  /** Leaving the grid along a position does no harm. */
  private static boolean isOpen(ProblemDefinition problem, Domain.Range range) {
    ProblemDraft draft = problem.draft();
    return range.width() > 0
        && !range.periodic()
        && Nodes.variables(draft.model.rates()).contains(range.name())
        && !draft.model.axes().containsKey(range.name())
        && !draft.confined.contains(range.name())
        && !draft.states("states." + range.name() + ".confined");
  }

  /** Returns allowed states, most of them on the faces. */
  private static List<double[]> starts(ProblemDefinition problem, int[] axes) {
    Domain box = problem.model().stateBox();
    TapeFunction h = Tapes.function(problem.model().states(), List.of(problem.constraint()));
    var random = new SplittableRandom(1);
    List<double[]> starts = new ArrayList<>();
    for (int face = -1; face < 2 * axes.length; face++) {
      int axis = axes[Math.max(0, face / 2)];
      double end = face % 2 == 0 ? box.range(axis).min() : box.range(axis).max();
      Domain place = face < 0 ? box : box.with(axis, end, end);
      Stream.generate(() -> place.sample(random))
          .limit(DRAWS)
          .filter(state -> h.least(state) > 0)
          .limit(face < 0 ? ANYWHERE : STATES_ON_A_FACE)
          .forEach(starts::add);
    }
    return starts;
  }

  private static boolean leaves(Solution solution, Domain box, int axis) {
    Domain.Range range = box.range(axis);
    return Stream.of(solution.path)
        .anyMatch(
            state ->
                Math.max(range.min() - state[axis], state[axis] - range.max())
                    > SLACK * range.width());
  }
}
