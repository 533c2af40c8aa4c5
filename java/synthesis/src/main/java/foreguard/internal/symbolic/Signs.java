package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;

import java.util.BitSet;

/** The signs that follow from the form of an expression, wherever it is defined. */
final class Signs {
  private final NodeTable table;
  private final BitSet neverNegative = new BitSet();
  private final BitSet neverPositive = new BitSet();
  private int known;

  Signs(NodeTable table) {
    this.table = table;
  }

  /** Returns 1 if the node is never negative, -1 if it is never positive, and 0 if unknown. */
  int of(int node) {
    for (; known <= entry(node); known++) {
      int sign = infer(NodeTable.node(known));
      if (sign != 0) {
        (sign > 0 ? neverNegative : neverPositive).set(known);
      }
    }
    return stored(node);
  }

  private int stored(int node) {
    int sign = neverNegative.get(entry(node)) ? 1 : neverPositive.get(entry(node)) ? -1 : 0;
    return isNegated(node) ? -sign : sign;
  }

  private int infer(int node) {
    if (!table.isOperation(node)) {
      return table.isConstant(node) ? 1 : 0;
    }
    int first = table.operand(node, 0);
    int second = table.operand(node, 1);
    int a = stored(first);
    int b = stored(second);
    boolean withZero = first == Graph.ZERO || second == Graph.ZERO;
    return switch (table.op(node)) {
      case ADD -> a == b ? a : 0;
      case MUL, DIV -> first == second ? 1 : a * b;
      case SQRT, ABS, EXP, ACOS -> 1;
      case MAX -> Math.max(a, b);
      case MIN -> withZero ? -1 : Math.min(a, b);
      case ASIN, ATAN, TANH -> a;
      case POW -> a > 0 || (table.isConstant(second) && table.value(second) % 2 == 0) ? 1 : 0;
      default -> 0;
    };
  }
}
