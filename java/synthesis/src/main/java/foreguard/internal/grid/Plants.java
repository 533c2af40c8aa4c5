package foreguard.internal.grid;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Relation;
import foreguard.internal.problem.Problems;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.table.TableBuilder;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles the part of a problem that its table carries for the safety filter. */
public final class Plants {
  private Plants() {}

  /** Returns a table's values with the system of its problem, whichever system it stores. */
  public static BarrierTable complete(BarrierTable table, Problem problem) {
    TableData data = GridTable.dataOf(table);
    return new GridTable(
        new TableData(
            data.grid(),
            data.nodes(),
            data.problem(),
            Optional.of(of(problem)),
            Problems.access().geometry(problem),
            data.exposure()));
  }

  /** Finishes a table, with all that it carries of its problem. */
  public static BarrierTable build(TableBuilder nodes, String text, Problem problem) {
    return nodes.build(text, of(problem), Problems.access().geometry(problem));
  }

  /** Returns f, from the states and then the inputs. */
  public static Tape dynamics(Model model) {
    List<Expr> variables = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    return Tapes.compile(variables, model.rates());
  }

  /** Returns the problem's inputs, dynamics, constraint and alpha as tapes. */
  public static ModelTapes of(Problem problem) {
    Model model = problem.model();
    List<InputBounds> inputs =
        IntStream.range(0, model.inputs().size())
            .mapToObj(
                i ->
                    new InputBounds(
                        model.inputNames().get(i), model.inputMin(i), model.inputMax(i)))
            .toList();
    List<Expr> slacks = model.inputConstraints().stream().map(Relation::slack).toList();
    // Alpha depends on its argument alone, so any variable can stand for h.
    Expr h = model.states().get(0);
    Optional<Tape> alpha = problem.alpha().map(f -> Tapes.compile(List.of(h), List.of(f.apply(h))));
    return new ModelTapes(
        inputs,
        dynamics(model),
        Tapes.compile(model.inputs(), slacks),
        Tapes.compile(model.states(), List.of(problem.constraint())),
        alpha,
        problem.gamma(),
        Optional.of(new Horizon(problem.horizon(), problem.steps(), problem.substeps())),
        DisturbanceLevels.of(model));
  }
}
