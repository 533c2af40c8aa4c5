package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A growing expression graph, for one thread. Nodes are opaque non-negative ints, and equal
 * expressions get equal nodes.
 *
 * <p>Simplification keeps a value up to rounding, except that x * 0 and x - x are 0 even where x is
 * not finite. It never merges added constants, so a guard such as the 1e-18 under a root survives.
 */
public final class Graph {
  /** The constant 0, in every graph. */
  public static final int ZERO = NodeTable.ZERO;

  /** The constant 1, in every graph. */
  public static final int ONE = NodeTable.ONE;

  private static final int LARGEST_UNROLLED_POWER = 16;

  final NodeTable table = new NodeTable();
  final Signs signs = new Signs(table);

  /** The latest Jacobian's tangents for each list of variables, which a Hessian reuses. */
  final Map<List<Integer>, KnownTangents> tangents = new HashMap<>();

  /** The maps, lookups and their slopes, by the constant that is the third operand of a call. */
  final List<Measured> calls = new ArrayList<>();

  private final LikeTerms terms = new LikeTerms(table);

  /** Returns the input at this position of a tape. */
  public int input(int position) {
    return table.input(position);
  }

  /** Returns a constant. */
  public int constant(double value) {
    return table.constant(value);
  }

  /** Returns whether a node is a number. */
  public boolean isConstant(int node) {
    return table.isConstant(node);
  }

  /** Returns whether a node is 1 or -1. */
  static boolean isUnit(int node) {
    return unsigned(node) == ONE;
  }

  /** Returns the number that a constant node stands for. */
  public double value(int node) {
    if (!isConstant(node)) {
      throw new IllegalArgumentException("node " + node + " is not a constant");
    }
    return table.value(node);
  }

  /** Returns -a. */
  public int neg(int a) {
    return negateIf(true, a);
  }

  /** Returns a - b. */
  public int sub(int a, int b) {
    return add(a, neg(b));
  }

  /** Returns a + b. */
  public int add(int a, int b) {
    return a == ZERO ? b : b == ZERO ? a : terms.add(a, b);
  }

  /** Returns a * b. */
  public int mul(int a, int b) {
    if (a == ONE || b == ONE) {
      return a == ONE ? b : a;
    }
    if (isConstant(a)) {
      return scale(value(a), b);
    }
    if (isConstant(b)) {
      return scale(value(b), a);
    }
    int low = Math.min(unsigned(a), unsigned(b));
    int high = Math.max(unsigned(a), unsigned(b));
    if (low == high && table.is(low, Op.ABS)) {
      low = table.operand(low, 0);
      high = low;
    }
    return negateIf(isNegated(a ^ b), table.operation(Op.MUL, low, high, 0));
  }

  /** Returns factor * a. */
  public int scale(double factor, int a) {
    return terms.scale(factor, a);
  }

  /** Returns a / b. */
  public int div(int a, int b) {
    if (isConstant(a) && isConstant(b)) {
      return constant(value(a) / value(b));
    }
    if (isConstant(b) && Double.isFinite(1 / value(b))) {
      return scale(1 / value(b), a);
    }
    return negateIf(isNegated(a ^ b), table.operation(Op.DIV, unsigned(a), unsigned(b), 0));
  }

  /** Returns {@code condition >= 0 ? then : otherwise}. */
  public int select(int condition, int then, int otherwise) {
    if (isConstant(condition) || then == otherwise) {
      return table.value(condition) >= 0 ? then : otherwise;
    }
    return table.operation(Op.SELECT, condition, then, otherwise);
  }

  /** Returns the nodes with some of their inputs replaced. */
  public int[] substitute(int[] nodes, Map<Integer, Integer> inputs) {
    Map<Integer, Integer> images = new HashMap<>(inputs);
    IntUnaryOperator image =
        node -> negateIf(isNegated(node), images.getOrDefault(unsigned(node), unsigned(node)));
    for (int node : table.below(nodes)) {
      if (table.isOperation(node)) {
        int[] operands = new int[table.arity(node)];
        for (int i = 0; i < operands.length; i++) {
          operands[i] = image.applyAsInt(table.operand(node, i));
        }
        images.put(node, apply(table.op(node), operands));
      }
    }
    return IntStream.of(nodes).map(image).toArray();
  }

  /** Returns whether all three are affine, and the node is that share of the way from a to b. */
  public boolean liesBetween(int node, int a, int b, double share) {
    return terms.affine.liesBetween(node, a, b, share);
  }

  /** Returns a map, a lookup or a slope at (a, b). */
  int call(Measured function, int a, int b) {
    if (!calls.contains(function)) {
      calls.add(function);
    }
    return apply(Op.CALL, a, b, constant(calls.indexOf(function)));
  }

  /** Applies any operation but SIN_COS, which only tapes have. */
  public int apply(Op op, int... operands) {
    if (op == Op.SIN_COS || operands.length != op.arity()) {
      throw new IllegalArgumentException(op + " cannot take " + operands.length + " operands");
    }
    int a = operands[0];
    int b = operands.length > 1 ? operands[1] : ZERO;
    return switch (op) {
      case ADD -> add(a, b);
      case SUB -> sub(a, b);
      case MUL -> mul(a, b);
      case DIV -> div(a, b);
      case NEG -> neg(a);
      case MUL_ADD -> add(mul(a, b), operands[2]);
      case MUL_SUB -> sub(operands[2], mul(a, b));
      case SELECT -> select(a, b, operands[2]);
      case CALL -> table.operation(op, a, b, operands[2]);
      default -> isConstant(a) && isConstant(b) ? fold(op, value(a), value(b)) : function(op, a, b);
    };
  }

  private int function(Op op, int a, int b) {
    return switch (op) {
      case SIN, TAN, ASIN, ATAN, TANH ->
          negateIf(isNegated(a), table.operation(op, unsigned(a), 0, 0));
      case COS -> table.operation(op, unsigned(a), 0, 0);
      case ABS ->
          signs.of(a) == 0 ? table.operation(op, unsigned(a), 0, 0) : negateIf(signs.of(a) < 0, a);
      case MIN, MAX -> a == b ? a : table.operation(op, Math.min(a, b), Math.max(a, b), 0);
      case POW -> isConstant(b) ? power(a, value(b)) : table.operation(op, a, b, 0);
      default -> table.operation(op, a, b, 0);
    };
  }

  /** StrictMath makes the tapes, and so the tables, the same on every machine. */
  private int fold(Op op, double a, double b) {
    return constant(
        switch (op) {
          case SIN -> StrictMath.sin(a);
          case COS -> StrictMath.cos(a);
          case TAN -> StrictMath.tan(a);
          case EXP -> StrictMath.exp(a);
          case LOG -> StrictMath.log(a);
          case TANH -> StrictMath.tanh(a);
          case POW -> StrictMath.pow(a, b);
          default -> op.apply(a, b, 0);
        });
  }

  private int power(int base, double exponent) {
    double magnitude = Math.abs(exponent);
    if (magnitude > LARGEST_UNROLLED_POWER || magnitude % 0.5 != 0) {
      return table.operation(Op.POW, base, constant(exponent), 0);
    }
    int product = magnitude % 1 == 0 ? ONE : table.operation(Op.SQRT, base, 0, 0);
    int square = base;
    for (int bits = (int) magnitude; bits > 0; bits >>= 1) {
      product = (bits & 1) == 0 ? product : mul(product, square);
      square = mul(square, square);
    }
    return exponent < 0 ? div(ONE, product) : product;
  }
}
