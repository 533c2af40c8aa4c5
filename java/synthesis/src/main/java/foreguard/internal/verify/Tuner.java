package foreguard.internal.verify;

import foreguard.internal.loop.LoopFilter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tries slopes and margins from the least cautious on. A filter first slows an approach at the rate
 * r where b = (r + margin) / slope, so that level is the measure of caution, with r the table's
 * largest value over its horizon.
 */
public final class Tuner {
  private static final int SLOPES = 5;
  private static final int MARGINS = 8;

  /** The largest margin, in units of the default, or else of this share of the rate r. */
  private static final double MOST_MARGIN = 20;

  private static final double SHARE_OF_RATE = 0.1;

  /** Settings that hold, and the runs that show it. */
  public record Tuned(Experiment experiment, TrialCounts counts) {}

  private record Candidate(double slope, double margin) {}

  private Tuner() {}

  /** Returns the first candidate that breaks no run and refuses few starts. */
  public static Optional<Tuned> tune(Experiment given, TrialRunner runner) {
    List<Integer> suspects = new ArrayList<>();
    for (Candidate candidate : candidates(given)) {
      Experiment experiment = given.with(given.spec().tuned(candidate.slope(), candidate.margin()));
      if (runner.firstSteps(experiment).refusesTooMany()) {
        continue;
      }
      TrialCounts counts = runner.untilBroken(experiment, suspects);
      if (counts.broken() == 0) {
        return Optional.of(new Tuned(experiment, counts));
      }
      Integer culprit = counts.worst().run();
      suspects.remove(culprit);
      suspects.add(0, culprit);
    }
    return Optional.empty();
  }

  private static List<Candidate> candidates(Experiment experiment) {
    LoopFilter.Settings given = experiment.filter().settings();
    double largest = experiment.factory().largest();
    double rate = (largest > 0 ? largest : 1) / experiment.spec().problem().horizon();
    double usual = experiment.factory().defaults().margin();
    List<Double> margins = series(MOST_MARGIN * Math.max(usual, SHARE_OF_RATE * rate), MARGINS);
    margins.add(0.0);
    // A steeper slope would let the barrier pass through 0 within one prediction.
    double steepest = 1 / Math.max(given.lookahead(), experiment.period());
    return Stream.concat(
            Stream.of(new Candidate(given.slope(), given.margin())),
            series(steepest, SLOPES).stream()
                .flatMap(slope -> margins.stream().map(margin -> new Candidate(slope, margin))))
        .distinct()
        .sorted(Comparator.comparingDouble(each -> (rate + each.margin()) / each.slope()))
        .toList();
  }

  /** Returns the largest numbers of the series 5, 2, 1, 0.5, ... that are at most {@code top}. */
  private static List<Double> series(double top, int count) {
    List<Double> numbers = new ArrayList<>();
    for (int power = (int) Math.ceil(Math.log10(top)); numbers.size() < count; power--) {
      for (int digit : new int[] {5, 2, 1}) {
        double number = BigDecimal.valueOf(digit).scaleByPowerOfTen(power).doubleValue();
        if (number <= top * (1 + 1e-9) && numbers.size() < count) {
          numbers.add(number);
        }
      }
    }
    return numbers;
  }
}
