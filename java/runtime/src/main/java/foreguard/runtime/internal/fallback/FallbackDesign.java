package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Derives a fallback from f alone. It looks for a {@linkplain Trims trim}, and simulates a few
 * {@linkplain Regulator regulators} about it from seeded states. The best one gets there with the
 * least motion, and keeps the states within their ranges on the way.
 */
public final class FallbackDesign {
  private static final int MOST_TRIMS = 3;
  private static final int STARTS = 12;

  /** From the gentlest to the firmest. A later one must be better by {@link #BETTER}. */
  private static final double[] EFFORTS = {30, 5, 1, 0.2, 0.03};

  private static final double[] ANCHORS = {0, 0.3, 5};
  private static final double[] CLIPS = {Double.POSITIVE_INFINITY, 0.25, 0.125};
  private static final double BETTER = 0.94;

  /** A constant input needs no measurement, so its cost counts by this share. */
  private static final double CONSTANT_SHARE = 0.8;

  /** The cost in horizons of leaving a range by all its width, and of not settling. */
  private static final double EXCESS_COST = 20;

  private static final double FAILURE_COST = 2;

  /** A trim may lie at the end of a range, as rest does at a least speed of 0. */
  private static final double OVERSHOOT = 0.03;

  /** What a unit of time costs, beside motion that would usually take as long. */
  private static final double TIME_COST = 0.2;

  /** A machine is at its trim once it moves at less than this share of its usual speeds. */
  private static final double STILL = 1e-2;

  /** A law, and the trim about which it was designed. */
  public record Choice(Tape law, Trim trim) {}

  private final ModelTapes system;
  private final TapeDynamics dynamics;
  private final Samples samples;
  private final Predictor predictor;
  private final double horizon;

  private Optional<Choice> best = Optional.empty();
  private double bestCost = Double.POSITIVE_INFINITY;
  private boolean alwaysSettles;

  private FallbackDesign(ModelTapes system, List<Axis> axes, Horizon steps) {
    this.system = system;
    horizon = steps.length();
    dynamics = new TapeDynamics(system.dynamics());
    var model = new Model(axes, () -> dynamics, system::newInputSet);
    double knot = Math.max(steps.step(), horizon / 100);
    double substep = steps.step() / steps.substeps();
    predictor =
        new Predictor(model, new PlanTiming(horizon, knot, knot, substep, substep), dynamics);
    samples =
        new Samples(
            new StateRoles(axes, system.dynamics(), Optional.empty()),
            predictor.inputSet(),
            dynamics);
  }

  /**
   * Returns a law from the states to the inputs: the system's own, or else one that brings the
   * machine to a trim, if any is found.
   */
  public static Optional<Tape> lawOf(ModelTapes system, List<Axis> axes, Horizon horizon) {
    return system
        .fallback()
        .or(
            () ->
                byKind(system, axes, horizon, false).stream()
                    .flatMap(kind -> kind.get().stream())
                    .findFirst()
                    .map(Choice::law));
  }

  /**
   * Returns the searches for a law that stops, one that circles and one that holds a course.
   *
   * @param thorough whether to find a trim also where h allows only a narrow band of them
   */
  public static List<Supplier<Optional<Choice>>> byKind(
      ModelTapes system, List<Axis> axes, Horizon horizon, boolean thorough) {
    var design = new FallbackDesign(system, axes, horizon);
    return new Trims(design.samples, design.dynamics, system.constraint(), design.horizon, thorough)
        .byKind().stream()
            .<Supplier<Optional<Choice>>>map(kind -> () -> design.search(kind.get()))
            .toList();
  }

  private Optional<Choice> search(Stream<Trim> trims) {
    best = Optional.empty();
    bestCost = Double.POSITIVE_INFINITY;
    alwaysSettles = false;
    List<double[]> tried = new ArrayList<>();
    // Unlike an iterator, this seeks no trim before it is wanted.
    var unused =
        trims.anyMatch(
            trim -> {
              if (tried.stream()
                  .allMatch(other -> predictor.model().areUnrelated(other, trim.state()))) {
                tried.add(trim.state());
                regulate(trim);
              }
              return alwaysSettles || tried.size() == MOST_TRIMS;
            });
    return best;
  }

  private void regulate(Trim trim) {
    int yaw = samples.yaw(trim);
    List<Regulator> regulators =
        IntStream.range(0, yaw < 0 ? 1 : 3)
            .mapToObj(k -> k == 0 ? trim : trim.moved(yaw, 2 * Math.PI * k / 3))
            .map(turned -> new Regulator(samples, turned, predictor, yaw))
            .toList();
    Regulator first = regulators.get(0);
    List<double[]> starts = starts(trim);
    double[][] none = new double[trim.input().length][0];
    offer(
        new FeedbackLaw(samples, trim, 1).of(List.<double[][]>of(none), -1),
        first,
        starts,
        CONSTANT_SHARE);
    for (int e = 0; first.hasStates() && e < EFFORTS.length; e++) {
      double effort = EFFORTS[e];
      for (double anchor : ANCHORS) {
        List<double[][]> gains = regulators.stream().map(r -> r.gains(effort, anchor)).toList();
        DoubleStream.of(CLIPS)
            .mapToObj(clip -> new FeedbackLaw(samples, trim, clip).of(gains, yaw))
            .distinct()
            .forEach(law -> offer(law, first, starts, 1));
      }
    }
  }

  /** Returns states from close to the trim to far from it. */
  private List<double[]> starts(Trim trim) {
    var random = new Random(1);
    List<double[]> starts = new ArrayList<>();
    for (int k = 1; k <= STARTS; k++) {
      double share = k == 1 ? 0.02 : 0.9 * Math.sqrt((double) k / STARTS);
      double[] start = samples.state(random);
      Arrays.setAll(start, i -> trim.state()[i] + share * (start[i] - trim.state()[i]));
      starts.add(start);
    }
    return starts;
  }

  private void offer(Tape law, Regulator regulator, List<double[]> starts, double share) {
    var roles = new StateRoles(predictor.model().states(), system.dynamics(), Optional.of(law));
    var run =
        new FallbackRun(
            new FallbackPolicy(Fallback.untimed(law, roles, 1), predictor.inputSet()),
            predictor,
            SteadyMotion.STILL);
    double[] previous = predictor.newState();
    double knot = predictor.timing().period();
    double cost = 0;
    int failures = 0;
    for (int k = 0; k < starts.size() && share * cost < BETTER * bestCost; k++) {
      run.start(starts.get(k));
      double excess = 0;
      boolean settled = false;
      while (!settled && excess < 1 && run.elapsed() < FallbackTiming.MOST_HORIZONS * horizon) {
        if (share * (cost + horizon * EXCESS_COST * excess) >= BETTER * bestCost) {
          return;
        }
        copy(run.state(), previous);
        run.advance();
        double motion = 0;
        for (int i = 0; i < previous.length; i++) {
          motion += regulator.weights[i] * Math.abs(run.state()[i] - previous[i]);
        }
        cost += motion + TIME_COST * knot;
        settled = run.isSteady() && motion < STILL * knot;
        excess = Math.max(excess, samples.roles().excess(run.state()) - OVERSHOOT);
      }
      if (!settled && k == 0) {
        return;
      }
      cost = Double.isFinite(cost) ? cost : Double.MAX_VALUE / STARTS;
      cost += horizon * (EXCESS_COST * (excess < 1 ? excess : 1) + (settled ? 0 : FAILURE_COST));
      failures += settled ? 0 : 1;
    }
    if (share * cost < BETTER * bestCost) {
      best = Optional.of(new Choice(law, regulator.trim()));
      bestCost = share * cost;
      alwaysSettles = failures == 0;
    }
  }
}
