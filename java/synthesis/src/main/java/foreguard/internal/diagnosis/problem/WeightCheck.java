package foreguard.internal.diagnosis.problem;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.ConstraintPart;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Printer;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Whether a limit on a state such as a speed is so light that it hides the rest of h. H is at most
 * the least part of h, so a filter would see an obstacle only once it is nearer than that.
 */
public record WeightCheck(CheckContext context) {
  private static final int DRAWS = 2000;
  private static final int RATE_STATES = 64;

  /** The factor from which a weight is worth changing. */
  private static final double NOTABLE = 2;

  /** A part's mean over the allowed states, and the fastest that it changes there. */
  private record Size(ConstraintPart part, double mean, double rate) {
    /** A limit is heavy enough once it is as large as another part, or twice as quick. */
    double factorToMatch(Size other) {
      return Math.min(other.mean / mean, 2 * other.rate / rate);
    }
  }

  public FindingBuilder run() {
    Domain box = Domain.of(context.grid);
    var random = new SplittableRandom(10);
    List<double[]> allowed =
        Stream.generate(() -> box.sample(random))
            .limit(DRAWS)
            .filter(state -> context.motion().constraint(state) > 0)
            .toList();
    List<Size> sizes =
        ConstraintPart.of(context).stream().map(part -> size(part, allowed)).toList();
    Size lightest = null;
    double factor = 1;
    for (Size limit : sizes) {
      double needed = factor(limit, sizes);
      if (needed > factor) {
        lightest = limit;
        factor = needed;
      }
    }
    FindingBuilder finding = context.finding("weights");
    if (lightest == null || factor <= NOTABLE) {
      return finding.say("No limit in h is so light that it hides another part.");
    }
    double weight =
        BigDecimal.valueOf(factor).round(new MathContext(1, RoundingMode.UP)).doubleValue();
    List<String> names = lightest.part.axes().stream().map(context.grid.names()::get).toList();
    boolean confined = names.size() == 1 && context.problem.confined().containsAll(names);
    return finding
        .figure("cap", lightest.mean)
        .figure("weight", weight)
        .say(
            "The limit on %s caps H at %s on average, however far the obstacle is.",
            String.join(", ", names), lightest.mean)
        .warn(
            "A filter would act late and hard. Give %s a weight of about %s%s.",
            lightest.part.terms().stream()
                .map(Printer::describe)
                .collect(Collectors.joining(" and ")),
            weight,
            confined ? ", by writing the limit in the constraint in place of confined" : "");
  }

  /**
   * Returns what a limit needs to match the nearest obstacle: a part that depends on a position.
   */
  private double factor(Size limit, List<Size> sizes) {
    if (limit.part.axes().stream().anyMatch(context::isPosition) || !(limit.rate > 0)) {
      return 1;
    }
    return sizes.stream()
        .filter(other -> other.part.axes().stream().anyMatch(context::isPosition))
        .mapToDouble(limit::factorToMatch)
        .filter(Double::isFinite)
        .min()
        .orElse(1);
  }

  private Size size(ConstraintPart part, List<double[]> allowed) {
    TapeFunction value = Tapes.function(context.problem.model().states(), List.of(part.least()));
    double instant = context.stepLength() / context.problem.substeps() / 10;
    double rate = 0;
    for (double[] state : allowed.subList(0, Math.min(RATE_STATES, allowed.size()))) {
      for (double[] input : context.inputs) {
        double change =
            value.least(context.motion().advance(state, input, instant, 1)) - value.least(state);
        rate = Double.isFinite(change) ? Math.max(rate, Math.abs(change) / instant) : rate;
      }
    }
    return new Size(part, allowed.stream().mapToDouble(value).average().orElse(Double.NaN), rate);
  }
}
