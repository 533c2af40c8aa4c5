package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.diagnosis.TableSamples;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.SplittableRandom;

/** The CBF condition on the interpolated table, along the safe set's edge, as a filter meets it. */
public final class ConditionChecks {
  private static final int STATES = 300;
  private static final int REFINEMENTS = 60;

  /** Where the problem has no alpha, the slope of a linear one, times the horizon. */
  private static final double SLOPE_TIMES_HORIZON = 10;

  /** Shares of the samples at which the condition may break before a warning, and a failure. */
  private static final double RARE = 0.02;

  private static final double COMMON = 0.15;

  private final CheckContext context;
  private final BarrierTable table;
  private final TapeFunction inputSlacks;
  private final SplittableRandom random = new SplittableRandom(7);
  private final Maximum shortfall = new Maximum(0);

  /** The least of the best rates where H must rise. The search stops at gamma. */
  private double leastAscent = Double.POSITIVE_INFINITY;

  private boolean leftGrid;
  private int tested;
  private final int brokenAtNodes;
  private final int brokenInCells;

  public ConditionChecks(CheckContext context, BarrierTable table) {
    this.context = context;
    this.table = table;
    ModelDefinition model = context.problem.model();
    inputSlacks = Tapes.slacks(model.inputs(), model.inputConstraints());

    brokenAtNodes = countBroken(TableSamples.nodes(table));
    brokenInCells = countBroken(TableSamples.insideCells(table));
  }

  public FindingBuilder cbfCondition() {
    FindingBuilder finding = context.finding("cbf-condition").figure("samples", tested);
    if (tested == 0) {
      return finding.unmeasured(
          "no safe state stays on the grid for a step",
          "Widen the grid, and see the finding on coverage.");
    }
    int broken = brokenAtNodes + brokenInCells;
    String advice =
        "A filter would find no input there. Mend the findings above; then add grid points, or"
            + " raise gamma within its bound.";
    finding
        .at(shortfall.state())
        .figure("broken_at_nodes", brokenAtNodes)
        .figure("broken_in_cells", brokenInCells)
        .figure("shortfall", shortfall.value());
    if (broken == 0) {
      finding.say("Some input meets the condition at all %s states near H = 0.", tested);
    } else {
      finding.say(
          "Of %s states near H = 0, %s nodes and %s in cells miss the condition, by up to %s.",
          tested, brokenAtNodes, brokenInCells, shortfall.value());
    }
    if (context.problem.alpha().isEmpty() && Double.isFinite(leastAscent)) {
      finding
          .figure("least_ascent", leastAscent)
          .say(
              leastAscent < 0
                  ? "There the table's H falls at up to %s."
                  : "The table's ascent there is at least %s.",
              Math.abs(leastAscent));
    }
    return finding.failIf(broken > COMMON * tested, advice).warnIf(broken > RARE * tested, advice);
  }

  /**
   * A margin m holds the system at alpha(H) = m. That level must cover the table's excess, and m
   * must also cover the rate that the table fails to give.
   */
  public FindingBuilder margin(double excess) {
    boolean chosen = context.problem.alpha().isPresent();
    double margin = shortfall.value() + (chosen ? -context.motion().ascent(excess) : excess);
    FindingBuilder finding =
        context
            .finding("margin")
            .figure("margin", margin)
            .figure("rate_error", shortfall.value())
            .figure("level_error", excess);
    if (chosen) {
      finding.say("With the problem's alpha, a filter needs a margin of about %s.", margin);
    } else {
      finding.say(
          "A filter needs a margin of about %s at slope 1; in general, %s + %s slope.",
          margin, shortfall.value(), excess);
    }
    double affordable =
        chosen
            ? -context.motion().ascent(context.scale / 4)
            : Math.max(context.problem.gamma(), context.scale / context.problem.horizon());
    return finding.warnIf(
        shortfall.value() + alpha(excess) > affordable,
        "That is more than the table can spare, so the filter will often be infeasible or"
            + " overcautious. Add grid points.");
  }

  private int countBroken(List<double[]> states) {
    double tolerance = context.noise() / context.stepLength();
    double gamma = context.problem.gamma();
    int broken = 0;
    for (double[] state : TableSamples.barelySafe(table, states, STATES)) {
      double value = table.value(state);
      double required = -alpha(value);
      boolean mustRise = value + gamma * context.stepLength() <= context.ascentLevel();
      double rate = bestRate(state, mustRise ? gamma : required);
      if (!Double.isNaN(rate)) {
        tested++;
        broken += rate < required - tolerance ? 1 : 0;
        // A step into a cell without values breaks the condition, but has no size.
        if (Double.isFinite(rate)) {
          shortfall.offer(required - rate, state);
          leastAscent = mustRise ? Math.min(leastAscent, Math.min(rate, gamma)) : leastAscent;
        }
      }
    }
    return broken;
  }

  private double alpha(double level) {
    return context.problem.alpha().isPresent()
        ? -context.motion().ascent(level)
        : SLOPE_TIMES_HORIZON / context.problem.horizon() * level;
  }

  /**
   * Searches U for the largest (H(x after one step) - H(x)) / step, or the first that is enough. It
   * is NaN if none is enough but some input leaves the grid, where the table cannot say.
   */
  private double bestRate(double[] state, double enough) {
    double now = table.value(state);
    double goal = now + enough * context.stepLength();
    leftGrid = false;
    double best = Double.NEGATIVE_INFINITY;
    double[] bestInput = new double[0];
    for (int n = 0; n < context.inputs.size() && best < goal; n++) {
      double value = valueAfter(state, context.inputs.get(n));
      if (value > best) {
        best = value;
        bestInput = context.inputs.get(n);
      }
    }
    for (int n = 0; n < REFINEMENTS && best < goal && bestInput.length > 0; n++) {
      double[] trial =
          context.problem.model().inputBox().near(bestInput, 0.3 * Math.pow(0.95, n), random);
      double value = inputSlacks.least(trial) >= 0 ? valueAfter(state, trial) : best;
      if (value > best) {
        best = value;
        bestInput = trial;
      }
    }
    return best < goal && leftGrid ? Double.NaN : (best - now) / context.stepLength();
  }

  private double valueAfter(double[] state, double[] input) {
    double[] next =
        context.motion().advance(state, input, context.stepLength(), context.problem.substeps());
    double value = table.value(next);
    leftGrid |= value == Double.NEGATIVE_INFINITY && table.status(next) == QueryStatus.OUTSIDE;
    return value;
  }
}
