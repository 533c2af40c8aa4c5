package foreguard.internal.fit;

import foreguard.internal.domain.Domain;
import foreguard.internal.output.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** What an estimate means for a problem: rounded values, their bounds, and what is in doubt. */
public final class Findings {
  /** Bounds lie so many standard errors out. */
  private static final double ERRORS = 4;

  /**
   * The least half width of a constant's bounds, as a share of it, and of the delay's, in periods.
   */
  private static final double FINEST_CONSTANT = 0.002;

  private static final double FINEST_DELAY = 0.1;

  /**
   * A state is unexplained if its errors are so many times its noise, and this share of its range.
   */
  private static final double MISFIT = 3;

  private static final double NEGLIGIBLE = 0.004;

  /** Errors of this share of a range are not taken for noise, however white they are. */
  private static final double LARGEST_NOISE = 0.05;

  /** A value, and bounds that hold the true one. */
  public record Bounded(double value, double min, double max) {}

  public final Map<String, Bounded> constants = new LinkedHashMap<>();
  public final Bounded delay;
  public final Map<String, Double> noise = new LinkedHashMap<>();

  /** The states that the model cannot explain, the worst first. */
  public final List<String> unexplained;

  /** Groups of constants that could be known better singly than this log knows them together. */
  public final List<List<String>> confounded = new ArrayList<>();

  public final List<String> remarks = new ArrayList<>();

  final Estimate estimate;
  final Spikes spikes;
  final Misfit misfit;

  /** Whether every constant is within a few times its stated value. */
  final boolean plausible;

  private final FreeModel model;

  /** The constants whose bounds rest on the prior. */
  private final List<String> guessed = new ArrayList<>();

  Findings(Estimate estimate, Spikes spikes) {
    this.spikes = spikes;
    this.estimate = estimate;
    model = estimate.replay.model;
    misfit = new Misfit(estimate, estimate.unknowns, spikes);
    IntStream.range(0, model.constants.size()).forEach(this::boundConstant);
    if (!guessed.isEmpty()) {
      remarks.add(
          "The log says little about %s. Those bounds rest on a guess that a stated value is right within half. Hold what you know, or log a livelier motion."
              .formatted(String.join(", ", guessed)));
    }
    plausible = IntStream.range(0, model.constants.size()).noneMatch(this::isFarOff);
    delay = boundDelay();
    IntStream.range(0, model.stateCount).forEach(this::boundNoise);
    unexplained =
        IntStream.range(0, model.stateCount)
            .filter(
                i ->
                    misfit.deviation(i)
                        > (excess(i) > MISFIT ? NEGLIGIBLE : LARGEST_NOISE) * model.scales[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -excess(i)))
            .map(i -> model.states.range(i).name())
            .toList();
    remarkOnMisfit();
    findConfounded();
  }

  private void boundConstant(int c) {
    String name = model.constants.get(c);
    double value = estimate.unknowns[c];
    double room = Math.max(ERRORS * estimate.errors[c], FINEST_CONSTANT * Math.abs(value));
    Bounded bounds = rounded(value, room);
    if (model.isSingularAtZero(c) && room > 0.8 * Math.abs(value)) {
      double near = bounds.value / 5;
      bounds =
          new Bounded(bounds.value, value > 0 ? near : bounds.min, value > 0 ? bounds.max : near);
    }
    boolean open =
        estimate.errors[c] > 0.7 * Estimate.PRIOR * model.size(c) && room > 0.3 * Math.abs(value);
    for (Domain.Range declared : model.problem.model().uncertainty().constants().ranges()) {
      if (declared.name().equals(name)
          && declared.width() < 2 * room
          && declared.min() <= bounds.value
          && bounds.value <= declared.max()) {
        bounds = new Bounded(bounds.value, declared.min(), declared.max());
        remarks.add(
            "The log does not narrow the declared bounds of %s, so they are kept.".formatted(name));
        open = false;
      }
    }
    if (open) {
      guessed.add(name);
    }
    if (isFarOff(c)) {
      remarks.add(
          "%s is far from its stated value. Check the units of the log and of the problem."
              .formatted(name));
    }
    constants.put(name, bounds);
  }

  /** Returns the stated unknowns, with each constant as fitted unless that is far off. */
  double[] credibleUnknowns() {
    double[] unknowns = model.stated.clone();
    IntStream.range(0, model.constants.size())
        .filter(c -> !isFarOff(c))
        .forEach(c -> unknowns[c] = estimate.unknowns[c]);
    return unknowns;
  }

  private boolean isFarOff(int c) {
    double ratio = estimate.unknowns[c] / model.stated[c];
    return model.stated[c] != 0 && (ratio > 4 || ratio < 0.25);
  }

  private Bounded boundDelay() {
    double jitter = 0;
    if (estimate.jitters) {
      int term = estimate.variances.jitter;
      // A uniform jitter reaches sqrt(3) deviations, and inputs that queue show less of it.
      jitter = 2.5 * Math.sqrt(estimate.variances.values[term]);
      remarks.add("The delay varies from step to step.");
    }
    double room =
        Math.max(
            jitter + ERRORS * estimate.errors[model.delay],
            FINEST_DELAY * estimate.replay.log.period);
    Bounded bounds = rounded(estimate.unknowns[model.delay], room);
    if (estimate.errors[model.delay] > estimate.replay.log.period) {
      remarks.add("The log says little about the delay. Log inputs that change sharply.");
      Optional<Domain.Range> declared = model.problem.model().uncertainty().delay();
      if (declared.isPresent()) {
        Domain.Range own = declared.get();
        return new Bounded(
            Math.max(own.min(), Math.min(own.max(), bounds.value)), own.min(), own.max());
      }
    }
    return new Bounded(bounds.value, Math.max(0, bounds.min), bounds.max);
  }

  private void boundNoise(int i) {
    String name = model.states.range(i).name();
    double bound = Math.max(Math.min(misfit.bound(i), 1e50), 1e-6 * model.scales[i]);
    noise.put(
        name, BigDecimal.valueOf(bound).round(new MathContext(2, RoundingMode.UP)).doubleValue());
    int row = misfit.glitch(i);
    if (row >= 0 && bound > NEGLIGIBLE * model.scales[i]) {
      remarks.add(
          "%s is far off at %s s into the log, which sets its noise bound. If that is a glitch that the filter will not meet, empty the cell."
              .formatted(name, Numbers.brief(estimate.replay.log.times[row])));
    }
  }

  /** Returns how many times a state's errors are larger than its sensor accounts for. */
  private double excess(int i) {
    double white =
        Math.min(Math.sqrt(estimate.variances.values[i]), Variances.roughness(estimate.replay, i));
    return misfit.deviation(i) / Math.max(white, 1e-9 * model.scales[i]);
  }

  private void remarkOnMisfit() {
    List<String> drifting =
        IntStream.range(0, model.stateCount)
            .filter(i -> excess(i) > 1.7 && misfit.deviation(i) > NEGLIGIBLE / 10 * model.scales[i])
            .mapToObj(i -> model.states.range(i).name())
            .toList();
    if (!drifting.isEmpty() && unexplained.isEmpty()) {
      remarks.add(
          "Most of the error in %s is slow: a sensor drifts, or the model lacks a small effect. The noise bounds include it."
              .formatted(String.join(", ", drifting)));
    }
    List<String> exact =
        IntStream.range(0, model.stateCount)
            .filter(i -> misfit.deviation(i) < 1e-6 * model.scales[i])
            .mapToObj(i -> model.states.range(i).name())
            .toList();
    if (!exact.isEmpty()) {
      remarks.add(
          "The log shows no noise in %s. If a real sensor has some, raise those bounds."
              .formatted(String.join(", ", exact)));
    }
    for (int d = 0; d < misfit.gusts.length; d++) {
      Domain.Range range = model.disturbances.range(d);
      var seen = Arrays.stream(misfit.gusts[d]).summaryStatistics();
      if (Math.max(seen.getMax() - range.max(), range.min() - seen.getMin())
          > 0.1 * range.width() + 1e-6) {
        remarks.add(
            "The disturbance %s seems to reach from %s to %s, beyond its bounds. Widen them."
                .formatted(
                    range.name(), Numbers.brief(seen.getMin()), Numbers.brief(seen.getMax())));
      }
    }
  }

  /** A constant is confounded if it is loose, but would be three times tighter given the others. */
  private void findConfounded() {
    int count = model.constants.size();
    if (count < 2) {
      return;
    }
    RealMatrix correlation = MatrixUtils.createRealMatrix(count, count);
    RealMatrix covariance = estimate.covariance;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        correlation.setEntry(
            a,
            b,
            covariance.getEntry(a, b)
                    / Math.sqrt(covariance.getEntry(a, a) * covariance.getEntry(b, b))
                + (a == b ? 1e-9 : 0));
      }
    }
    RealMatrix inflation = MatrixUtils.inverse(correlation);
    var left = new TreeSet<Integer>();
    IntStream.range(0, count)
        .filter(
            c -> inflation.getEntry(c, c) > 9 && ERRORS * estimate.errors[c] > 0.05 * model.size(c))
        .forEach(left::add);
    while (!left.isEmpty()) {
      List<Integer> group = new ArrayList<>(List.of(left.first()));
      for (int k = 0; k < group.size(); k++) {
        int member = group.get(k);
        left.removeAll(group);
        left.stream()
            .filter(c -> Math.abs(correlation.getEntry(member, c)) > 0.5)
            .forEach(group::add);
      }
      if (group.size() > 1) {
        confounded.add(group.stream().sorted().map(model.constants::get).toList());
      }
    }
  }

  /** Rounds to the digits that the room leaves meaningful, and the bounds outwards. */
  private static Bounded rounded(double value, double room) {
    int digits = 1 - (int) Math.floor(Math.log10(room));
    return new Bounded(
        BigDecimal.valueOf(value).setScale(digits, RoundingMode.HALF_EVEN).doubleValue(),
        BigDecimal.valueOf(value - room).setScale(digits, RoundingMode.FLOOR).doubleValue(),
        BigDecimal.valueOf(value + room).setScale(digits, RoundingMode.CEILING).doubleValue());
  }
}
