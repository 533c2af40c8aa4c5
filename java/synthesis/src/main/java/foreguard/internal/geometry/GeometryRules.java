package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.Rules;
import foreguard.internal.problem.VariableMap;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.geometry.PoseStates;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Refuses a pose or a reduction that a problem does not allow, and compiles those that it does. */
public final class GeometryRules {
  private GeometryRules() {}

  /** Refuses a false pose or reduction. */
  public static void check(ProblemDefinition problem) {
    problem.pose().ifPresent(pose -> checkPose(problem.model(), pose));
    problem.reduction().ifPresent(map -> checkReduction(problem, map));
    if (problem.pose().isPresent() || problem.reduction().isPresent()) {
      problem
          .model()
          .uncertainty()
          .constants()
          .ranges()
          .forEach(range -> checkBounds(problem, range));
    }
  }

  /** The plant must allow them too. A wind that is 0 only at the middle of its bounds does not. */
  private static void checkBounds(ProblemDefinition problem, Domain.Range constant) {
    Domain box = problem.model().uncertainty().constants();
    for (double end : List.of(constant.min(), constant.max())) {
      Map<String, Double> values = new HashMap<>();
      // The others are off their middle, where a product with one of them might vanish.
      box.ranges().forEach(other -> values.put(other.name(), other.min() + 0.618 * other.width()));
      values.put(constant.name(), end);
      ModelDefinition plant = problem.model().plant(values);
      String words =
          "the dynamics allow it at the middle of the uncertain constants' bounds, but not throughout them: %s. Remove it";
      refuse("pose", words, problem.pose().flatMap(pose -> new PoseCheck(plant, pose).violation()));
      refuse(
          "reduce",
          words,
          problem.reduction().flatMap(map -> new ReductionCheck(plant, map).violation(problem)));
    }
  }

  /** An image on an axis of one point is that point, with no rounding. */
  public static Geometry compile(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    return new Geometry(
        problem.pose(),
        problem
            .reduction()
            .map(map -> ReductionCheck.compile(model.states(), exactImages(model, map))));
  }

  private static List<Node> exactImages(ModelDefinition model, VariableMap map) {
    return IntStream.range(0, model.states().size())
        .mapToObj(
            i -> {
              Node state = model.states().get(i);
              boolean fixed =
                  model.stateBox().range(i).width() == 0 && !map.image(state).equals(state);
              return fixed ? Node.constant(model.stateBox().range(i).min()) : map.image(state);
            })
        .toList();
  }

  private static void checkPose(ModelDefinition model, PoseStates pose) {
    for (String name : pose.names()) {
      Rules.require(
          model.stateNames().contains(name), "pose", name + " is not a state; name only states");
    }
    refuse(
        "pose",
        "the dynamics do not allow this pose: %s. Name every state that turns, or remove the pose",
        new PoseCheck(model, pose).violation());
  }

  private static void checkReduction(ProblemDefinition problem, VariableMap map) {
    ModelDefinition model = problem.model();
    List<Node> states = model.states();
    map.images()
        .forEach(
            (state, image) -> {
              String key = "reduce." + state;
              Rules.require(states.contains(state), key, "it is not a state; map only states");
              Rules.usesOnly(key, image, "states", model.stateNames());
            });
    List<Node> slacks = Inequality.slacks(problem.terminalSet());
    Rules.require(
        model.stateNames().containsAll(Nodes.variables(slacks))
            && model.stateNames().containsAll(Nodes.variables(List.of(problem.constraint()))),
        "reduce",
        "a problem that changes with time has no table to reduce; remove reduce");
    refuse(
        "reduce",
        "the map does not take each state to one of equal H on the grid: %s. Correct or remove it",
        new ReductionCheck(model, map).violation(problem));
  }

  private static void refuse(String key, String words, Optional<String> violation) {
    if (violation.isPresent()) {
      throw new SettingException(key, words.formatted(violation.get()));
    }
  }
}
