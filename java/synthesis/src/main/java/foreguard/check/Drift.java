package foreguard.check;

import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Optional;

/**
 * Finds where staying in F leads. A path that stays in F for one horizon may be using up a state,
 * such as fuel, and meet the edge of F only many horizons later, far off the grid.
 */
final class Drift {
  private static final int DOUBLINGS = 24;
  private static final int BISECTIONS = 40;
  private static final int ENDS_OF_A_FACE = 2;

  private final Survey survey;
  private final TapeFunction slacks;

  private Drift(Survey survey) {
    this.survey = survey;
    slacks = Tapes.slacks(survey.problem.model().states(), survey.problem.terminalSet());
  }

  /** Returns the last states, off the grid, at which such paths are in F with h >= delta. */
  static List<double[]> ends(Survey survey, List<Solution> stays) {
    var drift = new Drift(survey);
    return Face.all(survey).stream()
        .flatMap(
            face ->
                stays.stream()
                    .flatMap(stay -> drift.end(stay, face).stream())
                    .filter(end -> face.depth(end) < 0)
                    .limit(ENDS_OF_A_FACE))
        .toList();
  }

  /** Continues a path's drift toward a face, for as long as its inputs would keep it up. */
  private Optional<double[]> end(Solution stay, Face face) {
    double[] last = stay.path[stay.path.length - 1];
    double gain = last[face.axis()] - stay.start[face.axis()];
    if (!(gain * face.side() > 1e-9 * face.width()) || !isRefuge(last)) {
      return Optional.empty();
    }
    double[] inside = last;
    for (int n = 0; n < DOUBLINGS; n++) {
      double[] next = last.clone();
      next[face.axis()] += Math.scalb(gain, n);
      if (!isRefuge(next)) {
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
  private boolean persists(Solution stay, Face face, double[] far) {
    double sum = 0;
    for (int k = 0; k < stay.path.length - 1; k++) {
      double[] state = stay.path[k].clone();
      state[face.axis()] = far[face.axis()];
      sum += survey.motion.rates(state, stay.input(k))[face.axis()];
    }
    return sum * face.side() > 0;
  }

  private double[] edge(double[] inside, double[] outside) {
    double[][] ends = {inside, outside};
    for (int i = 0; i < BISECTIONS; i++) {
      double[] middle = Domain.middle(ends[0], ends[1]);
      ends[isRefuge(middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }

  private boolean isRefuge(double[] state) {
    return slacks.least(state) >= 0 && survey.motion.constraint(state) >= survey.delta;
  }
}
