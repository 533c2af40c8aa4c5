package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.ABSENT;
import static foreguard.internal.symbolic.NodeTable.ONE;
import static foreguard.internal.symbolic.NodeTable.ZERO;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.tape.Op;

/** Builds a graph's sums and multiples, collecting like terms. */
final class LikeTerms {
  private static final int COEFFICIENT_ULPS = 2;

  private final NodeTable table;
  final AffineForms affine;

  LikeTerms(NodeTable table) {
    this.table = table;
    this.affine = new AffineForms(table);
  }

  int add(int a, int b) {
    int merged = mergeTerms(a, b);
    if (merged == ABSENT) {
      merged = mergeAffine(a, b);
    }
    if (merged == ABSENT) {
      merged = mergeIntoSum(a, b);
    }
    if (merged == ABSENT) {
      merged = mergeIntoSum(b, a);
    }
    return merged == ABSENT ? plainSum(a, b) : merged;
  }

  int scale(double factor, int a) {
    if (table.isConstant(a)) {
      return table.constant(factor * table.value(a));
    }
    double merged = factor * coefficient(a);
    if (isScaled(a) && Double.isFinite(merged) && Math.abs(merged) >= Double.MIN_NORMAL) {
      return term(Math.abs(factor) == 1 ? merged : nearestKnown(merged), base(a));
    }
    return term(factor, a);
  }

  /** Returns a + b if that is no more than one term, as p x + q x is; otherwise ABSENT. */
  private int mergeTerms(int a, int b) {
    if (table.isConstant(a) && table.isConstant(b)) {
      return table.constant(table.value(a) + table.value(b));
    }
    return areAlike(a, b) ? term(nearestKnown(coefficient(a) + coefficient(b)), base(a)) : ABSENT;
  }

  private int mergeAffine(int a, int b) {
    int sum = ABSENT;
    AffineForms.Form form = affine.overlappingSum(a, b);
    for (int k = 0; k < form.size; k++) {
      int next = scale(nearestKnown(form.coefficients[k]), form.terms[k]);
      sum = sum == ABSENT ? next : plainSum(sum, next);
    }
    return sum;
  }

  /** Rewrites (y + p x) + q x as y + (p + q) x, which lets Runge-Kutta stages coincide. */
  private int mergeIntoSum(int sum, int term) {
    for (int i = 0; i < 2 && table.is(sum, Op.ADD); i++) {
      int inner = negateIf(isNegated(sum), table.operand(sum, i));
      if (areAlike(inner, term)) {
        int rest = negateIf(isNegated(sum), table.operand(sum, 1 - i));
        return plainSum(rest, mergeTerms(inner, term));
      }
    }
    return ABSENT;
  }

  private int plainSum(int a, int b) {
    int low = Math.min(a, b);
    int high = Math.max(a, b);
    if (low == ZERO) {
      return high;
    }
    boolean flip = isNegated(low);
    int known = table.size();
    int sum = table.operation(Op.ADD, unsigned(low), negateIf(flip, high), 0);
    if (table.size() > known) {
      affine.remember(sum);
    }
    return negateIf(flip, sum);
  }

  private boolean areAlike(int a, int b) {
    return !table.isConstant(a)
        && base(a) == base(b)
        && Double.isFinite(coefficient(a) + coefficient(b));
  }

  /** A product with a constant holds the constant first. */
  private int term(double factor, int a) {
    if (factor == 0) {
      return ZERO;
    }
    int magnitude = table.constant(Math.abs(factor));
    int product =
        magnitude == ONE ? unsigned(a) : table.operation(Op.MUL, magnitude, unsigned(a), 0);
    return negateIf((factor < 0) != isNegated(a), product);
  }

  private boolean isScaled(int a) {
    return table.is(a, Op.MUL) && table.isConstant(table.operand(a, 0));
  }

  private int base(int a) {
    return isScaled(a) ? table.operand(a, 1) : unsigned(a);
  }

  private double coefficient(int a) {
    double magnitude = isScaled(a) ? table.value(table.operand(a, 0)) : 1;
    return isNegated(a) ? -magnitude : magnitude;
  }

  /** Undoes the rounding of a merged coefficient, so that (d / 6) * 6 x is the node of d x. */
  private double nearestKnown(double coefficient) {
    long bits = Double.doubleToLongBits(Math.abs(coefficient));
    for (int ulps = 0; ulps <= COEFFICIENT_ULPS; ulps++) {
      int known = Math.max(table.findConstant(bits - ulps), table.findConstant(bits + ulps));
      if (known != ABSENT) {
        return Math.copySign(table.value(known), coefficient);
      }
    }
    return coefficient;
  }
}
