package foreguard.internal.fit;

import foreguard.internal.domain.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Searches for readings of a log's columns, in other places or units, that a model predicts far
 * better than the one that its header gives. Only a fit can confirm one.
 */
final class Mislabels {
  private static final int WINDOWS = 30;
  private static final int ROWS = 8;

  /** The least gain of one change, as the logarithm of a factor on the product of the errors. */
  private static final double GAIN = 0.4;

  private static final int MOST_CHANGES = 4;

  /** No control period is taken to be shorter than this share of the horizon. */
  private static final double SHORTEST_PERIOD = 2e-5;

  private record Scored(Reading reading, double score) {}

  private final FreeModel model;
  private final Log log;
  private final double[] unknowns;
  private final List<Domain.Range> ranges;

  Mislabels(FreeModel model, Log log, double[] unknowns) {
    this.model = model;
    this.log = log;
    this.unknowns = unknowns;
    ranges = model.states.plus(model.inputs.ranges()).ranges();
  }

  /** Returns the readings that are worth a fit, the likeliest first. */
  List<Reading> candidates() {
    Reading labelled = Reading.asLabelled(ranges.size());
    List<Reading> found = new ArrayList<>();
    // With angles in degrees, the predictions may be too wild to lead anywhere.
    IntPredicate large = j -> model.dynamics.dependsOn(j) && isFarOutside(j, ranges.get(j));
    if (IntStream.range(0, ranges.size()).anyMatch(large)) {
      found.add(labelled.scaled(large, Reading.DEGREE));
      found.addAll(improvements(found.get(0)));
    }
    found.addAll(improvements(labelled));
    return found;
  }

  /** Returns readings of which each improves on the one before it by one change. */
  private List<Reading> improvements(Reading start) {
    List<Reading> found = new ArrayList<>();
    Scored last = scored(start);
    while (found.size() < MOST_CHANGES) {
      Scored best =
          neighbours(last.reading).stream()
              .map(this::scored)
              .min(Comparator.comparingDouble(Scored::score))
              .orElseThrow();
      if (!(best.score < last.score - GAIN)) {
        break;
      }
      found.add(best.reading);
      last = best;
    }
    return found;
  }

  private List<Reading> neighbours(Reading reading) {
    List<Reading> all = new ArrayList<>();
    if (Reading.MILLI * log.period > SHORTEST_PERIOD * model.problem.horizon()) {
      all.add(reading.inMilliseconds());
    }
    for (double factor : new double[] {Reading.DEGREE, Reading.MILLI, -1, 1}) {
      // An angle and its rate agree with each other in any unit, so columns also change together.
      all.add(reading.scaled(j -> isFarOutside(reading.columns()[j], ranges.get(j)), factor));
      for (int j = 0; j < ranges.size(); j++) {
        int column = j;
        all.add(reading.scaled(other -> other == column, factor));
        for (int k = 0; k < j; k++) {
          int partner = k;
          all.add(
              factor == 1
                  ? reading.swapped(j, k)
                  : reading.scaled(other -> other == column || other == partner, factor));
        }
      }
    }
    return all;
  }

  private boolean isFarOutside(int column, Domain.Range range) {
    double reach = 2 * Math.max(Math.abs(range.min()), Math.abs(range.max()));
    return Arrays.stream(log.values).anyMatch(row -> Math.abs(row[column]) > reach);
  }

  /**
   * Scores by the negative log likelihood of a few steps' errors, in the log's own units. An input
   * is predicted to stay, so that no column gains by passing for one.
   */
  private Scored scored(Reading reading) {
    double[] errors = new double[ranges.size()];
    for (int w = 0; w < WINDOWS; w++) {
      int from = (int) ((long) w * (log.size() - ROWS) / WINDOWS);
      var replay = new Replay(model, reading.of(log, from, from + ROWS + 1));
      double[] state = replay.measured(0, unknowns);
      for (int row = 1; row <= ROWS; row++) {
        replay.advance(state, row, unknowns);
      }
      for (int j = 0; j < errors.length; j++) {
        double error =
            j < state.length
                ? replay.innovation(state, ROWS, j, unknowns)
                : replay.log.values[ROWS][j] - replay.log.values[0][j];
        errors[j] +=
            Double.isFinite(error) ? Math.abs(error / reading.factors()[j]) / WINDOWS : 1e30;
      }
    }
    double score = 0;
    for (int j = 0; j < errors.length; j++) {
      score += Math.log(errors[j] + 1e-4 * ranges.get(reading.columns()[j]).scale());
    }
    return new Scored(reading, score);
  }
}
