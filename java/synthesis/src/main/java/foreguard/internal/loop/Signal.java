package foreguard.internal.loop;

import foreguard.internal.expr.Node;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** A function of time with its rate, which any thread may call. */
public record Signal(DoubleUnaryOperator value, DoubleUnaryOperator rate, boolean isConstant) {
  /** The variable of a signal's expression. */
  public static final Node TIME = Node.variable("t");

  /** Returns a signal that never changes. */
  public static Signal constant(double value) {
    return new Signal(time -> value, time -> 0, true);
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
    return new Signal(
        function(graph, value[0]), function(graph, rate.length == 0 ? Graph.ZERO : rate[0]), false);
  }

  /** Returns the value at a time. */
  public double at(double time) {
    return value.applyAsDouble(time);
  }

  private static DoubleUnaryOperator function(Graph graph, int output) {
    Tape tape = Tapes.compile(graph, 1, new int[] {output});
    return time -> new TapeFunction(tape).applyAsDouble(time);
  }
}
