package foreguard.check;

import foreguard.Model;
import foreguard.internal.check.Formula;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.QueryStatus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Searches U for the input that raises a table's H fastest, looking one step ahead. */
final class BestInput {
  private static final int LATTICE = 81;
  private static final int MOST_LEVELS = 9;
  private static final int REFINEMENTS = 60;
  private static final int WITNESS_INPUTS = 16;

  private final Survey survey;
  private final BarrierTable table;
  private final Model model;
  private final Formula slacks;
  private final List<double[]> candidates = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(7);
  private boolean leftGrid;

  BestInput(Survey survey, BarrierTable table) {
    this.survey = survey;
    this.table = table;
    model = survey.problem.model();
    slacks = Formula.ofSlacks(model.inputs(), model.inputConstraints());
    int inputs = model.inputs().size();
    int levels = (int) Math.min(MOST_LEVELS, Math.max(3, Math.pow(LATTICE, 1.0 / inputs) + 1e-9));
    boolean complete = Math.pow(levels, inputs) <= LATTICE;
    for (int n = 0; n < Math.min(LATTICE, Math.pow(levels, inputs)); n++) {
      double[] input = new double[inputs];
      int digits = n;
      for (int i = 0; i < inputs; i++, digits /= levels) {
        int level = complete ? digits % levels : random.nextInt(levels);
        input[i] = model.inputMin(i) + range(i) * level / (levels - 1);
      }
      if (slacks.least(input) >= 0) {
        candidates.add(input);
      }
    }
    // These lie in U even where it is too thin for the lattice.
    survey.witnesses().stream().limit(WITNESS_INPUTS).forEach(w -> candidates.add(w.input(0)));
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
      double[] trial = near(bestInput, 0.3 * Math.pow(0.95, n));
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

  private double[] near(double[] input, double share) {
    double[] next = new double[input.length];
    Arrays.setAll(next, i -> input[i] + share * range(i) * random.nextDouble(-1, 1));
    Arrays.setAll(next, i -> Math.max(model.inputMin(i), Math.min(model.inputMax(i), next[i])));
    return next;
  }

  private double range(int input) {
    return model.inputMax(input) - model.inputMin(input);
  }
}
