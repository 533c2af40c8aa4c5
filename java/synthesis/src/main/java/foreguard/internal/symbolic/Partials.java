package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.Graph.ONE;
import static foreguard.internal.symbolic.Graph.ZERO;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.Op;

/**
 * The derivatives of one operation v = op(a, b, c) by its operands, written in terms of v and of
 * each other so that little is computed twice. A kink takes the derivative of its active side.
 */
record Partials(Graph graph) {
  /** Returns the derivative of an unsigned node by its operand number i. */
  int first(int v, int i) {
    int a = graph.table.operand(v, 0);
    int b = graph.table.operand(v, 1);
    return switch (graph.table.op(v)) {
      case ADD -> ONE;
      case MUL -> i == 0 ? b : a;
      case DIV -> i == 0 ? reciprocal(b) : graph.neg(graph.mul(v, reciprocal(b)));
      case SQRT -> graph.div(graph.constant(0.5), v);
      case ABS -> graph.select(a, ONE, graph.neg(ONE));
      case MIN -> indicator(graph.sub(b, a), i == 0);
      case MAX -> indicator(graph.sub(a, b), i == 0);
      case SELECT -> i == 0 ? ZERO : indicator(a, i == 1);
      case SIN -> graph.apply(Op.COS, a);
      case COS -> graph.neg(graph.apply(Op.SIN, a));
      case TAN -> graph.add(ONE, square(v));
      case ASIN -> arcsineSlope(a);
      case ACOS -> graph.neg(arcsineSlope(a));
      case ATAN -> reciprocal(graph.add(ONE, square(a)));
      case ATAN2 -> graph.mul(i == 0 ? b : graph.neg(a), reciprocal(guardedSquaredNorm(a, b)));
      case EXP -> v;
      case LOG -> reciprocal(a);
      case TANH -> graph.sub(ONE, square(v));
      case POW -> i == 0 ? graph.mul(b, lowerPower(a, b, 1)) : graph.mul(v, graph.apply(Op.LOG, a));
      case CALL -> ofCall(v, i);
      case SUB, NEG, MUL_ADD, MUL_SUB, SIN_COS ->
          throw new IllegalStateException("only tapes hold " + graph.table.op(v));
    };
  }

  /** Returns the second derivative of an unsigned node by its operands number i and j. */
  int second(int v, int i, int j) {
    int a = graph.table.operand(v, 0);
    int b = graph.table.operand(v, 1);
    return switch (graph.table.op(v)) {
      case MUL -> i == j ? ZERO : ONE;
      case DIV ->
          i + j == 0 ? ZERO : graph.scale(-(i + j), graph.mul(first(v, i * j), reciprocal(b)));
      case SQRT -> graph.scale(-2, cube(first(v, 0)));
      case SIN, COS -> graph.neg(v);
      case TAN -> graph.scale(2, graph.mul(v, first(v, 0)));
      case ASIN, ACOS -> graph.mul(a, cube(first(v, 0)));
      case ATAN -> graph.scale(-2, graph.mul(a, square(first(v, 0))));
      case ATAN2 ->
          i == j
              ? graph.scale(i == 0 ? 2 : -2, graph.mul(first(v, 0), first(v, 1)))
              : graph.sub(square(first(v, 1)), square(first(v, 0)));
      case EXP -> v;
      case LOG -> graph.neg(square(first(v, 0)));
      case TANH -> graph.scale(-2, graph.mul(v, first(v, 0)));
      case POW -> secondOfPower(v, a, b, i + j);
      case CALL -> ofCall(v, i, j);
      default -> ZERO;
    };
  }

  private int ofCall(int v, int... operands) {
    Measured function = graph.calls.get((int) graph.value(graph.table.operand(v, 2)));
    for (int i : operands) {
      Slope derivative = Slope.derivative(function, i);
      if (derivative.vanishes()) {
        return ZERO;
      }
      function = derivative;
    }
    return graph.call(function, graph.table.operand(v, 0), graph.table.operand(v, 1));
  }

  private int secondOfPower(int v, int a, int b, int timesByExponent) {
    if (timesByExponent == 0) {
      return graph.mul(graph.mul(b, graph.sub(b, ONE)), lowerPower(a, b, 2));
    }
    int log = graph.apply(Op.LOG, a);
    return timesByExponent == 2
        ? graph.mul(first(v, 1), log)
        : graph.mul(lowerPower(a, b, 1), graph.add(ONE, graph.mul(b, log)));
  }

  private int lowerPower(int a, int b, int by) {
    return graph.apply(Op.POW, a, graph.sub(b, graph.constant(by)));
  }

  private int indicator(int condition, boolean holds) {
    return holds ? graph.select(condition, ONE, ZERO) : graph.select(condition, ZERO, ONE);
  }

  private int arcsineSlope(int a) {
    return reciprocal(graph.apply(Op.SQRT, graph.sub(ONE, square(a))));
  }

  private int guardedSquaredNorm(int a, int b) {
    return graph.add(graph.add(graph.constant(Lowering.ROOT_GUARD), square(a)), square(b));
  }

  private int reciprocal(int a) {
    return graph.div(ONE, a);
  }

  private int square(int a) {
    return graph.mul(a, a);
  }

  private int cube(int a) {
    return graph.mul(a, square(a));
  }
}
