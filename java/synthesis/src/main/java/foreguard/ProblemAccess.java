package foreguard;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.Mathematics;
import foreguard.internal.problem.Problems;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.internal.geometry.Geometry;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Opens models and problems to the other packages. */
final class ProblemAccess extends Problems {
  @Override
  public Domain states(Model model) {
    return model.states;
  }

  @Override
  public Domain inputs(Model model) {
    return model.inputs;
  }

  @Override
  public Domain disturbances(Model model) {
    return model.disturbances;
  }

  @Override
  public List<Expr> disturbedRates(Model model) {
    return Givens.fix(model.disturbedRates, model.parameters());
  }

  @Override
  public void requireUndisturbed(Problem problem, String user) {
    if (problem.model().isDisturbed()) {
      throw problem.locate(
          new SettingException(
              "disturbances",
              user
                  + " rests on one sequence of inputs, which proves nothing when a disturbance can"
                  + " answer it; synthesize a table, which holds by feedback, or give each"
                  + " disturbance equal bounds"));
    }
  }

  @Override
  public Model extended(Model model, Domain states, Domain inputs, List<Expr> rates) {
    return new Model(
        states, inputs, Domain.NONE, rates, model.inputConstraints(), model.parameters(), Map.of());
  }

  @Override
  public Mathematics mathematics(Problem problem) {
    return problem.mathematics;
  }

  @Override
  public void requireTable(Problem problem) {
    Givens.requireTable(problem);
  }

  @Override
  public Geometry geometry(Problem problem) {
    return GeometryRules.compile(problem);
  }

  @Override
  public List<Gap> gaps(Problem problem) {
    Set<Node> used =
        new HashSet<>(Nodes.postOrder(List.of(Objects.requireNonNull(problem.draft.constraint))));
    return problem.draft.gaps.stream().filter(gap -> used.contains(Node.of(gap.value()))).toList();
  }

  @Override
  public SolverOptions options(Problem problem) {
    return problem.options;
  }

  @Override
  public Problem.Builder variant(Problem problem, Model model) {
    Problem.Builder builder = problem.toBuilder();
    builder.draft.model = model;
    builder.constraint(problem.constraint()).terminalSet(problem.terminalSet()).confined();
    builder.draft.pose = Optional.empty();
    builder.draft.reduction = Optional.empty();
    builder.draft.p = OptionalDouble.empty();
    builder.draft.offset = OptionalDouble.empty();
    return builder.objective(Objective.EPIGRAPH).saturate(false).symmetries();
  }

  @Override
  public Problem.Builder withoutArgminTime(Problem.Builder builder) {
    builder.draft.argminTime = OptionalDouble.empty();
    return builder;
  }
}
