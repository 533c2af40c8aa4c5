package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;

/**
 * The sums that are affine in a few inputs, as coefficients by input, with {@link NodeTable#ONE}
 * for the offset. With them, any number of Runge-Kutta steps of a linear system collapse into one.
 */
final class AffineForms {
  private static final int MOST_TERMS = 8;
  private static final double ROUNDING = 1e-12;

  private static final Form NONE = new Form(0);

  /** Terms in ascending order, with their coefficients. What is not affine has none. */
  static final class Form {
    final int[] terms;
    final double[] coefficients;
    int size;

    private Form(int capacity) {
      terms = new int[capacity];
      coefficients = new double[capacity];
    }

    private Form append(int term, double coefficient) {
      terms[size] = term;
      coefficients[size++] = coefficient;
      return this;
    }

    private int find(int term) {
      return Arrays.binarySearch(terms, 0, size, term);
    }

    private double get(int term) {
      return find(term) < 0 ? 0 : coefficients[find(term)];
    }
  }

  private final NodeTable table;

  /** By entry, or null. */
  private Form[] sums = new Form[0];

  AffineForms(NodeTable table) {
    this.table = table;
  }

  /** Records a new sum, if it is affine. */
  void remember(int sum) {
    Form left = of(table.operand(sum, 0));
    Form form = left.size == 0 ? NONE : add(left, of(table.operand(sum, 1)));
    if (form.size > 0) {
      sums = entry(sum) < sums.length ? sums : Arrays.copyOf(sums, 2 * entry(sum));
      sums[entry(sum)] = form;
    }
  }

  /** Returns the form of a + b if both are affine and share an input; otherwise no terms. */
  Form overlappingSum(int a, int b) {
    Form left = of(a);
    Form right = left.size == 0 ? NONE : of(b);
    for (int k = 0; k < right.size; k++) {
      if (right.terms[k] != NodeTable.ONE && left.find(right.terms[k]) >= 0) {
        return add(left, right);
      }
    }
    return NONE;
  }

  boolean liesBetween(int node, int a, int b, double share) {
    Form middle = of(node);
    Form first = of(a);
    Form last = of(b);
    Form all = add(add(first, last), middle);
    for (int k = 0; k < all.size; k++) {
      int term = all.terms[k];
      double expected = (1 - share) * first.get(term) + share * last.get(term);
      if (Math.abs(middle.get(term) - expected) > ROUNDING * Math.abs(expected)) {
        return false;
      }
    }
    return all.size > 0;
  }

  private static Form add(Form left, Form right) {
    if (left.size == 0 || right.size == 0) {
      return NONE;
    }
    var sum = new Form(MOST_TERMS);
    for (int i = 0, j = 0; i < left.size || j < right.size; ) {
      int a = i < left.size ? left.terms[i] : Integer.MAX_VALUE;
      int b = j < right.size ? right.terms[j] : Integer.MAX_VALUE;
      double coefficient =
          (a <= b ? left.coefficients[i++] : 0) + (b <= a ? right.coefficients[j++] : 0);
      if (sum.size == MOST_TERMS || !Double.isFinite(coefficient)) {
        return NONE;
      }
      sum.append(Math.min(a, b), coefficient);
    }
    return sum;
  }

  private Form of(int node) {
    if (table.isConstant(node)) {
      return new Form(1).append(NodeTable.ONE, table.value(node));
    }
    boolean scaled = table.is(node, Op.MUL) && table.isConstant(table.operand(node, 0));
    int base = scaled ? table.operand(node, 1) : unsigned(node);
    Form stored = entry(base) < sums.length ? sums[entry(base)] : null;
    if (stored == null && !table.isInput(base)) {
      return NONE;
    }
    double factor = (isNegated(node) ? -1 : 1) * (scaled ? table.value(table.operand(node, 0)) : 1);
    if (stored == null) {
      return new Form(1).append(base, factor);
    }
    var form = new Form(stored.size);
    for (int k = 0; k < stored.size; k++) {
      form.append(stored.terms[k], factor * stored.coefficients[k]);
    }
    return form;
  }
}
