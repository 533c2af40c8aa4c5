package foreguard.internal.loop;

import foreguard.internal.expr.Node;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.constraint.Formula;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A function of time with its rate, which any thread may call.
 *
 * @param formula from the time to the value, if that is an expression
 */
public record Signal(
    DoubleUnaryOperator value,
    DoubleUnaryOperator rate,
    boolean isConstant,
    Optional<Tape> formula) {
  /** The variable of a signal's expression. */
  public static final Node TIME = Node.variable("t");

  /** Returns a signal that never changes. */
  public static Signal constant(double value) {
    return new Signal(time -> value, time -> 0, true, Optional.empty());
  }

  /** Compiles an expression in {@link #TIME}, with its exact derivative. */
  public static Signal of(Node expression) {
    if (expression.isConstant()) {
      return constant(expression.value());
    }
    var graph = new Graph();
    int time = graph.input(0);
    int[] value = Lowering.lower(graph, List.of(expression), Map.of(TIME, time));
    int[] rate = Derivatives.jacobian(graph, value, new int[] {time}).nodes();
    Tape formula = Tapes.compile(graph, 1, value);
    Tape slope = Tapes.compile(graph, 1, rate.length == 0 ? new int[] {Graph.ZERO} : rate);
    return new Signal(function(formula), function(slope), false, Optional.of(formula));
  }

  /** Returns the value at a time. */
  public double at(double time) {
    return value.applyAsDouble(time);
  }

  /** Returns the value for one thread, with bounds if it has any. */
  DoubleUnaryOperator newFunction() {
    return formula.<DoubleUnaryOperator>map(Formula::new).orElse(value);
  }

  private static DoubleUnaryOperator function(Tape tape) {
    return time -> new TapeFunction(tape).applyAsDouble(time);
  }
}
