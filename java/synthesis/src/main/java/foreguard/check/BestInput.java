package foreguard.check;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.SplittableRandom;

/** Searches U for the input that raises a table's H fastest, looking one step ahead. */
final class BestInput {
  private static final int REFINEMENTS = 60;

  private final Survey survey;
  private final BarrierTable table;
  private final Domain bounds;
  private final TapeFunction slacks;
  private final List<double[]> candidates;
  private final SplittableRandom random = new SplittableRandom(7);
  private boolean leftGrid;

  BestInput(Survey survey, BarrierTable table) {
    this.survey = survey;
    this.table = table;
    ModelDefinition model = survey.problem.model();
    bounds = model.inputBox();
    slacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    candidates = survey.inputs;
  }

  /**
   * Returns the largest (H(x after one step) - H(x)) / step, or the first that is enough. It is NaN
   * if none is enough but some input leaves the grid, where the table cannot say.
   */
  double rate(double[] state, double enough) {
    double now = table.value(state);
    double goal = now + enough * survey.stepLength();
    leftGrid = false;
    double best = Double.NEGATIVE_INFINITY;
    double[] bestInput = new double[0];
    for (int n = 0; n < candidates.size() && best < goal; n++) {
      double value = valueAfter(state, candidates.get(n));
      if (value > best) {
        best = value;
        bestInput = candidates.get(n);
      }
    }
    for (int n = 0; n < REFINEMENTS && best < goal && bestInput.length > 0; n++) {
      double[] trial = bounds.near(bestInput, 0.3 * Math.pow(0.95, n), random);
      double value = slacks.least(trial) >= 0 ? valueAfter(state, trial) : best;
      if (value > best) {
        best = value;
        bestInput = trial;
      }
    }
    return best < goal && leftGrid ? Double.NaN : (best - now) / survey.stepLength();
  }

  private double valueAfter(double[] state, double[] input) {
    double[] next =
        survey.motion.advance(state, input, survey.stepLength(), survey.problem.substeps());
    double value = table.value(next);
    leftGrid |= value == Double.NEGATIVE_INFINITY && table.status(next) == QueryStatus.OUTSIDE;
    return value;
  }
}
