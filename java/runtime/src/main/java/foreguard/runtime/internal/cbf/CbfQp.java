package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSearch;
import foreguard.runtime.internal.search.InputSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Proposes the input nearest to the baseline that meets every {@link BarrierCondition}:
 *
 * <pre>{@code
 * minimise    (u - baseline)' P (u - baseline)  over u in U
 * subject to  (b(t + e, x after e under u) - b(t, x)) / e >= -alpha(b(t, x)) + margin
 * }</pre>
 *
 * <p>This is the filter of Wiltz and Dimarogonas. As f need not be affine in u, it is solved as a
 * sequence of quadratic programs, from several starts.
 */
public final class CbfQp {
  /** The barrier that binds is the one most violated this share of the way back to the baseline. */
  private static final double BACK_STEP = 1e-2;

  private final InputSet inputSet;
  private final QpRows conditions;
  private final List<BarrierCondition> barriers = new ArrayList<>();
  private final double[] target;
  private final double[] probe;
  private InputSearch search;
  private double[] rows;
  private int binding = -1;

  private boolean restarts = true;

  /** Whether this step's baseline has been tried, and whether it met the conditions. */
  private boolean isTried;

  private boolean isAllowed;

  /** Whether no plan search follows, which makes a thorough look worth its cost. */
  private final boolean hasLastWord;

  /** Prepares a filter with no barriers. */
  public CbfQp(Predictor predictor, Tuning tuning) {
    inputSet = predictor.inputSet();
    hasLastWord = !tuning.plans();
    conditions = new QpRows(predictor, tuning);
    target = predictor.newInput();
    probe = predictor.newInput();
    rows = new double[conditions.reserve(0)];
    search = new InputSearch(inputSet.space(), conditions, rows.length);
  }

  /** Adds a barrier, and grows the working space so that a step never has to. */
  public void add(BarrierCondition barrier) {
    restarts &= !barrier.isLocallyLinear();
    barriers.add(barrier);
    if (conditions.reserve(barriers.size()) > rows.length) {
      rows = new double[conditions.reserve(2 * barriers.size())];
      search = new InputSearch(inputSet.space(), conditions, rows.length);
    }
  }

  /** Returns the position of a barrier, in the order in which they were added, or -1. */
  public int positionOf(BarrierCondition barrier) {
    return barriers.indexOf(barrier);
  }

  /** Returns whether a barrier is at a position, which may be -1. */
  public boolean isAt(int position, BarrierCondition barrier) {
    return position >= 0 && barriers.get(position).equals(barrier);
  }

  /** Removes the barrier at a position. */
  public void remove(int position) {
    barriers.remove(position);
  }

  /** Returns the position of the barrier that bound in the last step, or -1. */
  public int binding() {
    return binding;
  }

  /** Starts a step, and reads each barrier at its state. Returns what is wrong there. */
  public Fault begin(double time, double[] state) {
    binding = -1;
    isTried = false;
    return conditions.begin(time, state, barriers);
  }

  /** Returns whether the proposal would be the step's baseline, if that were within the bounds. */
  public boolean allows(double[] baseline) {
    if (!isTried) {
      isTried = true;
      for (int i = 0; i < probe.length; i++) {
        probe[i] = inputSet.space().clamp(i, baseline[i]);
      }
      isAllowed =
          RungeKutta.isFinite(baseline)
              && (!inputSet.space().isCoupled() || Arrays.equals(probe, baseline));
      conditions.includeNextSample(true);
      conditions.evaluate(probe, rows);
      for (int row = 0; row < conditions.count(); row++) {
        isAllowed &= rows[row] >= 0;
      }
    }
    return isAllowed;
  }

  /**
   * Writes the proposal, which is always in U. If none meets the conditions, it breaks them least.
   *
   * @param isThorough whether to look beyond the optimum that a search from the baseline finds
   */
  public Fault solve(double[] baseline, boolean isThorough, double[] input) {
    if (allows(baseline)) {
      copy(probe, input);
      return Fault.NONE;
    }
    Fault fault = setTarget(baseline);
    search.setPersistent(hasLastWord);
    search.setRestarts(restarts && isThorough);
    search.setRough(!restarts);
    if (!searchInput(input)) {
      conditions.evaluate(input, rows);
      binding = mostViolated();
      return fault.orWorse(conditions.explainViolation(rows));
    }
    if (Arrays.equals(input, target)) {
      return fault;
    }
    for (int i = 0; i < probe.length; i++) {
      probe[i] = input[i] + BACK_STEP * (inputSet.space().clamp(i, target[i]) - input[i]);
    }
    conditions.evaluate(probe, rows);
    binding = mostViolated();
    return fault;
  }

  /** Copies the baseline, with a number within the bounds in place of NaN or an infinity. */
  private Fault setTarget(double[] baseline) {
    for (int i = 0; i < target.length; i++) {
      double wanted = Double.isNaN(baseline[i]) ? inputSet.member()[i] : baseline[i];
      target[i] = Double.isFinite(wanted) ? wanted : inputSet.space().clamp(i, wanted);
    }
    return RungeKutta.isFinite(baseline) ? Fault.NONE : Fault.INVALID_INPUT;
  }

  /** The next-sample rows seldom bind, so they join the search only if its answer breaks one. */
  private boolean searchInput(double[] input) {
    conditions.includeNextSample(false);
    boolean feasible = search.solve(target, inputSet.member(), input);
    double least = Math.min(0, leastBarrierRow(search.rows()));
    conditions.includeNextSample(true);
    conditions.evaluate(input, rows);
    if (leastBarrierRow(rows) >= least) {
      conditions.includeNextSample(false);
      return feasible;
    }
    return search.solve(target, inputSet.member(), input);
  }

  private double leastBarrierRow(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (int row = conditions.hardCount(); row < conditions.count(); row++) {
      least = Math.min(least, values[row]);
    }
    return least;
  }

  private int mostViolated() {
    int worst = -1;
    for (int row = conditions.hardCount(); row < conditions.count(); row++) {
      if (rows[row] < (worst < 0 ? 0 : rows[worst])) {
        worst = row;
      }
    }
    return worst < 0 ? -1 : barriers.indexOf(conditions.barrierOf(worst));
  }
}
