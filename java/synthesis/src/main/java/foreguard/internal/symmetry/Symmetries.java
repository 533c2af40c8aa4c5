package foreguard.internal.symmetry;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.VariableMap;
import foreguard.internal.symbolic.Seams;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the nodes that need no solve of their own, from periodic axes and declared symmetries. */
public final class Symmetries {
  private final ModelDefinition model;
  private final ProblemDefinition problem;

  /** A formula may jump where these wrap, so both ends are solved, and hold the lower value. */
  private final Set<String> seams;

  private final Consumer<String> warnings;

  private Symmetries(ProblemDefinition problem, Consumer<String> warnings) {
    model = problem.model();
    this.problem = problem;
    this.warnings = warnings;
    List<Node> formulas = new ArrayList<>(model.rates());
    formulas.add(problem.constraint());
    formulas.addAll(Inequality.slacks(problem.terminalSet()));
    seams = Seams.variables(formulas);
  }

  /**
   * Returns the orbits of a problem's nodes, and warns of each true map that cannot be used.
   *
   * @param useDeclared whether to look at the problem's symmetries at all
   * @throws SettingException if one of them is false
   */
  public static Orbits orbits(
      ProblemDefinition problem, boolean useDeclared, Consumer<String> warnings) {
    Grid grid = problem.model().grid();
    List<VariableMap> declared = useDeclared ? problem.symmetries() : List.of();
    if (declared.isEmpty()
        && IntStream.range(0, grid.dimension()).noneMatch(axis -> grid.axis(axis).isPeriodic())) {
      return new Orbits(new Lattice(grid, new boolean[grid.dimension()]), List.of());
    }
    return new Symmetries(problem, warnings).orbitsOf(declared);
  }

  private Orbits orbitsOf(List<VariableMap> declared) {
    boolean[] wraps = new boolean[model.grid().dimension()];
    for (int axis = 0; axis < wraps.length; axis++) {
      wraps[axis] =
          model.grid().axis(axis).isPeriodic() && !seams.contains(model.stateNames().get(axis));
    }
    var lattice = new Lattice(model.grid(), wraps);
    var group = new SymmetryGroup(model, lattice);
    if (declared.isEmpty()) {
      return group.orbits();
    }
    var invariance = new Invariance(problem);
    for (int i = 0; i < declared.size(); i++) {
      PointMap map = PointMap.of(model, declared.get(i));
      requireTrue(invariance, declared.get(i), i);
      String place = "symmetry %s, %s,".formatted(i + 1, declared.get(i));
      extend(group, lattice, map)
          .ifPresent(reason -> warnings.accept(place + " is true but is left out: " + reason));
    }
    return group.orbits();
  }

  private void requireTrue(Invariance invariance, VariableMap map, int position) {
    Optional<String> violation = invariance.violation(PointMap.of(model, map));
    if (violation.isPresent()) {
      throw new SettingException(
          "symmetries." + position,
          "the symmetry %s is false: %s. Correct or remove it, or ignore all symmetries with --no-symmetry"
              .formatted(map, violation.get()));
    }
  }

  /** Adds a map to the group where it can, and returns the reason if it is of no use by itself. */
  private Optional<String> extend(SymmetryGroup group, Lattice lattice, PointMap map) {
    if (!group.extend(map)) {
      return Optional.of(
          "with the maps before it, it generates no finite group within the limit of %s elements"
              .formatted(SymmetryGroup.MAX_ORDER));
    }
    boolean movesNodes =
        NodeMap.fit(lattice, Tapes.function(model.states(), map.states())::apply)
            .filter(NodeMap::pairsNodes)
            .isPresent();
    return movesNodes
        ? Optional.empty()
        : Optional.of(
            "it does not take this grid's nodes to other nodes (products of maps that do are still"
                + " used); choose ranges and points that it preserves");
  }
}
