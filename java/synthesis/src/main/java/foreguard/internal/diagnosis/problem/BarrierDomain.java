package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The states that must reach F within the horizon. A table needs a value at every node. Without a
 * grid, the ranges only give sizes, and their corners combine extremes that are lost whatever T is.
 * So only the states from which h >= 0 can be kept count then.
 */
final class BarrierDomain {
  private final CheckContext context;
  private final VariantSolver keepClear;

  BarrierDomain(CheckContext context) {
    this.context = context;
    keepClear = context.solver(ProblemVariants.keepClear(context.problem));
  }

  boolean isWholeGrid() {
    return context.problem.model().hasGrid();
  }

  /** Returns false for a state that is known to lie outside without a solve. */
  boolean mayHold(double[] state) {
    return isWholeGrid() || context.motion().constraint(state) >= 0;
  }

  /** Returns those of some items whose states it holds. */
  <T> List<T> among(List<T> items, Function<T, double[]> state) {
    if (isWholeGrid()) {
      return items;
    }
    List<T> allowed = items.stream().filter(item -> mayHold(state.apply(item))).toList();
    List<Solution> kept = keepClear.at(allowed.stream().map(state).toList());
    return IntStream.range(0, allowed.size())
        .filter(i -> kept.get(i).value >= 0)
        .mapToObj(allowed::get)
        .toList();
  }
}
