package foreguard.internal.modeltapes;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.table.TableBuilder;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Compiles the part of a problem that its table carries for the safety filter. */
public final class ModelCompiler {
  private ModelCompiler() {}

  /** Returns a table's values with the system of its problem, whichever system it stores. */
  public static BarrierTable complete(BarrierTable table, ProblemDefinition problem) {
    TableData data = GridTable.dataOf(table);
    return new GridTable(
        new TableData(
            data.grid(),
            data.nodes(),
            data.problem(),
            Optional.of(withFallback(problem)),
            GeometryRules.compile(problem),
            data.robustErrors()));
  }

  /** Finishes a table, with all that it carries of its problem. */
  public static BarrierTable build(TableBuilder nodes, String text, ProblemDefinition problem) {
    return nodes.build(text, Optional.of(withFallback(problem)), GeometryRules.compile(problem));
  }

  private static ModelTapes withFallback(ProblemDefinition problem) {
    ModelTapes system = of(problem);
    Extent own = Extent.of(problem.model().grid());
    Extent box = GeometryRules.compile(problem).reduction().map(own::unfolded).orElse(own);
    return system.with(FallbackDesign.lawOf(system, box.axes(), system.horizon().orElseThrow()));
  }

  /** Returns f, from the states and then the inputs. */
  public static Tape dynamics(ModelDefinition model) {

    return Tapes.compile(model.variables(), model.rates());
  }

  /** Returns the problem's inputs, dynamics, constraint at the time 0 and alpha as tapes. */
  public static ModelTapes of(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    List<Node> slacks = Inequality.slacks(model.inputConstraints());
    // Alpha depends on its argument alone, so any variable can stand for h.
    Node h = model.states().get(0);
    Optional<Tape> alpha = problem.alpha().map(f -> Tapes.compile(List.of(h), List.of(f.apply(h))));
    Map<String, Double> start = problem.dependsOnTime() ? Map.of(Parameters.TIME, 0.0) : Map.of();
    return new ModelTapes(
        model.inputBox().bounds(),
        dynamics(model),
        Tapes.compile(model.inputs(), slacks),
        Tapes.compile(model.states(), Nodes.withValues(List.of(problem.constraint()), start)),
        alpha,
        problem.gamma(),
        Optional.of(new Horizon(problem.horizon(), problem.steps(), problem.substeps())),
        model.isDisturbed() ? Optional.of(DisturbanceLevels.all(model)) : Optional.empty(),
        problem
            .fallback()
            .map(law -> Tapes.compile(model.states(), Nodes.withValues(law, model.parameters()))),
        model.uncertainty().isDeclared() ? problem.fixedForm().uncertainty() : Optional.empty());
  }
}
