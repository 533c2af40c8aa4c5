package foreguard;

import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.internal.geometry.Mobility;
import foreguard.internal.geometry.PoseCheck;
import foreguard.internal.geometry.ReductionCheck;
import foreguard.internal.geometry.Reductions;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.geometry.PoseStates;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses a pose or a reduction that a problem does not allow, and compiles those that it does. */
final class GeometryRules {
  private GeometryRules() {}

  static void check(Problem problem) {
    problem.pose().ifPresent(pose -> checkPose(problem.model(), pose.states));
    problem.reduction().ifPresent(map -> checkReduction(problem, map));
  }

  /** An image on an axis of one point is that point, with no rounding. */
  static Geometry compile(Problem problem) {
    Model model = problem.model();
    return new Geometry(
        problem.pose().map(pose -> pose.states),
        problem
            .reduction()
            .map(map -> Reductions.compile(model.states(), exactImages(model, map))));
  }

  private static List<Expr> exactImages(Model model, Symmetry map) {
    return IntStream.range(0, model.states().size())
        .mapToObj(
            i -> {
              Expr state = model.states().get(i);
              boolean fixed = model.states.range(i).width() == 0 && !map.image(state).equals(state);
              return fixed ? Expr.of(model.states.range(i).min()) : map.image(state);
            })
        .toList();
  }

  private static void checkPose(Model model, PoseStates pose) {
    for (String name : pose.names()) {
      Rules.require(
          model.states.names().contains(name), "pose", name + " is not a state; name only states");
    }
    refuse(
        "pose",
        "the dynamics do not allow this pose: %s. Name every state that turns, or remove the pose",
        PoseCheck.violation(mobility(model), pose));
  }

  private static void checkReduction(Problem problem, Symmetry map) {
    Model model = problem.model();
    List<Expr> states = model.states();
    map.images()
        .forEach(
            (state, image) -> {
              String key = "reduce." + state;
              Rules.require(states.contains(state), key, "it is not a state; map only states");
              Rules.usesOnly(key, image, "states", model.states.names());
            });
    List<Expr> slacks = problem.terminalSet().stream().map(Relation::slack).toList();
    Rules.require(
        model.states.names().containsAll(Nodes.variables(slacks))
            && model.states.names().containsAll(Nodes.variables(List.of(problem.constraint()))),
        "reduce",
        "a problem that changes with time has no table to reduce; remove reduce");
    var check =
        new ReductionCheck(
            mobility(model),
            Reductions.compile(states, states.stream().map(map::image).toList()),
            model.states.extent());
    refuse(
        "reduce",
        "the map does not take each state to one of equal H on the grid: %s. Correct or remove it",
        check.violation(
            Tapes.function(states, List.of(problem.constraint())),
            Tapes.function(states, slacks),
            Tapes.function(states, Nodes.substitute(slacks, map.images()))));
  }

  private static Mobility mobility(Model model) {
    List<Expr> variables = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    return new Mobility(
        model.states,
        model.inputs,
        Tapes.function(variables, model.rates()),
        Tapes.slacks(model.inputs(), model.inputConstraints()));
  }

  private static void refuse(String key, String words, Optional<String> violation) {
    if (violation.isPresent()) {
      throw new SettingException(key, words.formatted(violation.get()));
    }
  }
}
