package foreguard.internal.grid;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Relation;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Plant;
import foreguard.runtime.internal.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles the part of a problem that its table carries for the safety filter. */
public final class Plants {
  private Plants() {}

  /** Returns the problem's inputs, dynamics, constraint and alpha as tapes. */
  public static Plant of(Problem problem) {
    Model model = problem.model();
    List<Plant.Input> inputs =
        IntStream.range(0, model.inputs().size())
            .mapToObj(
                i ->
                    new Plant.Input(
                        model.inputNames().get(i), model.inputMin(i), model.inputMax(i)))
            .toList();
    List<Expr> variables = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    List<Expr> slacks = model.inputConstraints().stream().map(Relation::slack).toList();
    // Alpha depends on its argument alone, so any variable can stand for h.
    Expr h = model.states().get(0);
    Optional<Tape> alpha = problem.alpha().map(f -> Tapes.compile(List.of(h), List.of(f.apply(h))));
    return new Plant(
        inputs,
        Tapes.compile(variables, model.rates()),
        Tapes.compile(model.inputs(), slacks),
        Tapes.compile(model.states(), List.of(problem.constraint())),
        alpha,
        problem.gamma());
  }
}
