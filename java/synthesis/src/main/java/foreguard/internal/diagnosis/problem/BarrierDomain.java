package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import java.util.List;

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

  /** Returns those of some states that it holds. */
  List<double[]> among(List<double[]> states) {
    return isWholeGrid()
        ? states
        : keepClear.at(states.stream().filter(this::mayHold).toList()).stream()
            .filter(path -> path.value >= 0)
            .map(path -> path.start)
            .toList();
  }
}
