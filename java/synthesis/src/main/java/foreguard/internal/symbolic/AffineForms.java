package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.tape.Op;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The sums that are affine in a few inputs, as coefficients by input, with {@link NodeTable#ONE}
 * for the offset. With them, any number of Runge-Kutta steps of a linear system collapse into one.
 */
final class AffineForms {
  private static final int MOST_TERMS = 8;
  private static final double ROUNDING = 1e-12;

  private final NodeTable table;
  private final Map<Integer, SortedMap<Integer, Double>> sums = new HashMap<>();

  AffineForms(NodeTable table) {
    this.table = table;
  }

  /** Records a new sum, if it is affine. */
  void remember(int sum) {
    SortedMap<Integer, Double> form = add(of(table.operand(sum, 0)), of(table.operand(sum, 1)));
    if (!form.isEmpty()) {
      sums.put(sum, form);
    }
  }

  /** Returns the form of a + b if both are affine and share an input; otherwise no terms. */
  SortedMap<Integer, Double> overlappingSum(int a, int b) {
    SortedMap<Integer, Double> left = of(a);
    SortedMap<Integer, Double> right = of(b);
    for (int term : left.keySet()) {
      if (term != NodeTable.ONE && right.containsKey(term)) {
        return add(left, right);
      }
    }
    return Collections.emptySortedMap();
  }

  boolean liesBetween(int node, int a, int b, double share) {
    SortedMap<Integer, Double> middle = of(node);
    SortedMap<Integer, Double> first = of(a);
    SortedMap<Integer, Double> last = of(b);
    Set<Integer> terms = add(add(first, last), middle).keySet();
    for (int term : terms) {
      double expected =
          (1 - share) * first.getOrDefault(term, 0.0) + share * last.getOrDefault(term, 0.0);
      if (Math.abs(middle.getOrDefault(term, 0.0) - expected) > ROUNDING * Math.abs(expected)) {
        return false;
      }
    }
    return !terms.isEmpty();
  }

  private static SortedMap<Integer, Double> add(
      SortedMap<Integer, Double> left, SortedMap<Integer, Double> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return Collections.emptySortedMap();
    }
    SortedMap<Integer, Double> sum = new TreeMap<>(left);
    right.forEach((term, coefficient) -> sum.merge(term, coefficient, Double::sum));
    boolean usable = sum.size() <= MOST_TERMS && sum.values().stream().allMatch(Double::isFinite);
    return usable ? sum : Collections.emptySortedMap();
  }

  private SortedMap<Integer, Double> of(int node) {
    if (table.isConstant(node)) {
      return new TreeMap<>(Map.of(NodeTable.ONE, table.value(node)));
    }
    boolean scaled = table.is(node, Op.MUL) && table.isConstant(table.operand(node, 0));
    double factor = (isNegated(node) ? -1 : 1) * (scaled ? table.value(table.operand(node, 0)) : 1);
    int base = scaled ? table.operand(node, 1) : unsigned(node);
    Map<Integer, Double> terms = table.isInput(base) ? Map.of(base, 1.0) : sums.get(base);
    if (terms == null) {
      return Collections.emptySortedMap();
    }
    SortedMap<Integer, Double> form = new TreeMap<>();
    terms.forEach((term, coefficient) -> form.put(term, factor * coefficient));
    return form;
  }
}
