package foreguard.check;

import foreguard.runtime.BarrierTable;
import java.util.List;

/** The CBF condition on the interpolated table, along the safe set's edge, as a filter meets it. */
final class ConditionChecks {
  private static final int STATES = 300;

  /** Where the problem has no alpha, the slope of a linear one, times the horizon. */
  private static final double SLOPE_TIMES_HORIZON = 10;

  /** Shares of the samples at which the condition may break before a warning, and a failure. */
  private static final double RARE = 0.02;

  private static final double COMMON = 0.15;

  private final Survey survey;
  private final BarrierTable table;
  private final BestInput bestInput;
  private final Largest shortfall = new Largest(0);

  /** The least of the best rates where H must rise. The search stops at gamma. */
  private double leastAscent = Double.POSITIVE_INFINITY;

  private int tested;
  private final int brokenAtNodes;
  private final int brokenInCells;

  ConditionChecks(Survey survey, BarrierTable table) {
    this.survey = survey;
    this.table = table;
    bestInput = new BestInput(survey, table);

    brokenAtNodes = countBroken(TableSamples.nodes(table));
    brokenInCells = countBroken(TableSamples.insideCells(table));
  }

  Finding cbfCondition() {
    Draft draft = survey.draft("cbf-condition").figure("samples", tested);
    if (tested == 0) {
      return draft
          .say("Not measured, as no safe state stays on the grid for a step.")
          .warnIf(true, "Widen the grid, and see the finding on coverage.")
          .done();
    }
    int broken = brokenAtNodes + brokenInCells;
    String advice =
        "A filter would find no input there. Mend the findings above; then add grid points, or"
            + " raise gamma within its bound.";
    draft
        .at(shortfall.state())
        .figure("broken_at_nodes", brokenAtNodes)
        .figure("broken_in_cells", brokenInCells)
        .figure("shortfall", shortfall.value());
    if (broken == 0) {
      draft.say("Some input meets the condition at all %s states near H = 0.", tested);
    } else {
      draft.say(
          "Of %s states near H = 0, %s nodes and %s in cells miss the condition, by up to %s.",
          tested, brokenAtNodes, brokenInCells, shortfall.value());
    }
    if (survey.problem.alpha().isEmpty() && Double.isFinite(leastAscent)) {
      draft
          .figure("least_ascent", leastAscent)
          .say("The table's ascent there is at least %s.", leastAscent);
    }
    return draft
        .failIf(broken > COMMON * tested, advice)
        .warnIf(broken > RARE * tested, advice)
        .done();
  }

  /**
   * A margin m holds the system at alpha(H) = m. That level must cover the table's excess, and m
   * must also cover the rate that the table fails to give.
   */
  Finding margin(double excess) {
    boolean chosen = survey.problem.alpha().isPresent();
    double margin = shortfall.value() + (chosen ? -survey.motion.ascent(excess) : excess);
    Draft draft =
        survey
            .draft("margin")
            .figure("margin", margin)
            .figure("rate_error", shortfall.value())
            .figure("level_error", excess);
    if (chosen) {
      draft.say("With the problem's alpha, a filter needs a margin of about %s.", margin);
    } else {
      draft.say(
          "A filter needs a margin of about %s at slope 1; in general, %s + %s slope.",
          margin, shortfall.value(), excess);
    }
    double affordable =
        chosen
            ? -survey.motion.ascent(survey.scale / 4)
            : Math.max(survey.problem.gamma(), survey.scale / survey.problem.horizon());
    return draft
        .warnIf(
            shortfall.value() + alpha(excess) > affordable,
            "That is more than the table can spare, so the filter will often be infeasible or"
                + " timid. Add grid points, and raise checks_per_step if h dips.")
        .done();
  }

  private int countBroken(List<double[]> states) {
    double tolerance = survey.noise() / survey.stepLength();
    double gamma = survey.problem.gamma();
    int broken = 0;
    for (double[] state : TableSamples.barelySafe(table, states, STATES)) {
      double value = table.value(state);
      double required = -alpha(value);
      boolean mustRise = value + gamma * survey.stepLength() <= survey.ascentLevel();
      double rate = bestInput.rate(state, mustRise ? gamma : required);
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
    return survey.problem.alpha().isPresent()
        ? -survey.motion.ascent(level)
        : SLOPE_TIMES_HORIZON / survey.problem.horizon() * level;
  }
}
