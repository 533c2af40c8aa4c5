package foreguard;

import foreguard.internal.expr.Gap;
import foreguard.internal.problem.Discretisation;
import foreguard.internal.problem.Mathematics;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.internal.measured.DistanceMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A builder's settings, with their defaults. A copy has them all, without naming any. */
final class ProblemDraft implements Cloneable {
  Model model;
  String name = "problem";
  Map<String, Double> constants = new LinkedHashMap<>();
  @Nullable Expr constraint;
  List<Relation> terminalSet = List.of();
  Map<String, Double> equilibrium = Map.of();
  Map<String, Double> weights = Map.of();
  List<String> confined = List.of();
  Reach reach = Reach.ANY;
  double horizon;
  OptionalDouble gamma = OptionalDouble.empty();
  Optional<UnaryOperator<Expr>> alpha = Optional.empty();
  OptionalDouble delta = OptionalDouble.empty();
  OptionalDouble argminTime = OptionalDouble.empty();
  boolean saturate;
  List<Symmetry> symmetries = List.of();
  Optional<Pose> pose = Optional.empty();
  Optional<Symmetry> reduction = Optional.empty();

  /** The gaps that a file spelled with shapes. They only serve pictures. */
  List<Gap> gaps = List.of();

  int steps;
  int substeps = 4;
  int checksPerStep = 1;
  Objective objective = Objective.EPIGRAPH;
  OptionalDouble p = OptionalDouble.empty();
  OptionalDouble offset = OptionalDouble.empty();
  double tolerance = 0.005;
  double effort = 1;
  LinearSolver linearSolver = LinearSolver.RICCATI;

  /** All the maps that a file names, for its text. */
  List<DistanceMap> mapsOfFile = List.of();

  ProblemDraft(Model model) {
    this.model = Objects.requireNonNull(model, "model");
  }

  ProblemDraft copy() {
    try {
      var copy = (ProblemDraft) clone();
      copy.constants = new LinkedHashMap<>(constants);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the confined states' names, once each and in the model's order. */
  List<String> confinedStates() {
    return model.states.names().stream().filter(confined::contains).toList();
  }

  Mathematics mathematics() {
    Rules.require(constraint != null, "constraint", "it is missing; give h, with h >= 0 allowed");
    Rules.require(
        gamma.isPresent() || alpha.isPresent(), "gamma", "it is missing; give gamma or alpha");
    Expr written = Objects.requireNonNull(constraint);
    Rules.checkSets(this, written);
    Confinement.Sets sets = Confinement.apply(this, written);
    return new Mathematics(
        model,
        Givens.fix(sets.constraint(), model),
        Givens.fix(sets.terminalSet(), model),
        Givens.varying(model, sets.constraint(), sets.terminalSet()),
        reach,
        horizon,
        gamma.orElse(0),
        alpha,
        delta,
        argminTime,
        saturate,
        symmetries);
  }

  Discretisation discretisation() {
    int rounded = (substeps + checksPerStep - 1) / checksPerStep * checksPerStep;
    return new Discretisation(steps, rounded, checksPerStep, objective, p, offset);
  }

  SolverOptions options() {
    return new SolverOptions(tolerance, effort, linearSolver);
  }
}
