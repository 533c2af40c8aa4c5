package foreguard.internal.diagnosis.problem;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.GridFace;
import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.Optional;

/**
 * Finds where staying in F leads. A path that stays in F for one horizon may be using up a state,
 * such as fuel, and meet the edge of F only many horizons later, far off the grid.
 */
record TerminalDrift(CheckContext context) {
  private static final int DOUBLINGS = 24;
  private static final int BISECTIONS = 40;
  private static final int ENDS_OF_A_FACE = 2;

  /** Returns the last states, off the grid, at which such paths are in F with h >= delta. */
  List<double[]> ends(List<Solution> stays) {
    return GridFace.all(context).stream()
        .flatMap(
            face ->
                stays.stream()
                    .flatMap(stay -> end(stay, face).stream())
                    .filter(end -> face.depth(end) < 0)
                    .limit(ENDS_OF_A_FACE))
        .toList();
  }

  /** Continues a path's drift toward a face, for as long as its inputs would keep it up. */
  private Optional<double[]> end(Solution stay, GridFace face) {
    double[] last = stay.path[stay.path.length - 1];
    double gain = last[face.axis()] - stay.start[face.axis()];
    if (!(gain * face.side() > 1e-9 * face.width()) || !isClearInF(last)) {
      return Optional.empty();
    }
    double[] inside = last;
    for (int n = 0; n < DOUBLINGS; n++) {
      double[] next = last.clone();
      next[face.axis()] += Math.scalb(gain, n);
      if (!isClearInF(next)) {
        double[] edge = edge(inside, next);
        return persists(stay, face, edge) ? Optional.of(edge) : Optional.empty();
      }
      if (!persists(stay, face, next)) {
        break;
      }
      inside = next;
    }
    return Optional.empty();
  }

  /** A state that settles, as a speed does under drag, never gets this far. */
  private boolean persists(Solution stay, GridFace face, double[] far) {
    double sum = 0;
    for (int k = 0; k < stay.path.length - 1; k++) {
      double[] state = stay.path[k].clone();
      state[face.axis()] = far[face.axis()];
      sum += context.motion().rates(state, stay.input(k))[face.axis()];
    }
    return sum * face.side() > 0;
  }

  private double[] edge(double[] inside, double[] outside) {
    double[][] ends = {inside, outside};
    for (int i = 0; i < BISECTIONS; i++) {
      double[] middle = Domain.middle(ends[0], ends[1]);
      ends[isClearInF(middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }

  private boolean isClearInF(double[] state) {
    return context.terminalSlacks().least(state) >= 0
        && context.motion().constraint(state) >= context.delta;
  }
}
