package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Call.Kind;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.Trim;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run in a {@link Scene}, under a baseline that ignores it. The plant has its constants, its
 * disturbances and its delay at random ends of their bounds, and a finer integrator.
 */
final class ProblemLoop {
  private static final int SUBSTEPS = 5;
  private static final int STEPS_A_COMMAND = 40;
  private static final int STEPS_A_CLOUD = 2;

  private final OnlineDesign design;
  private final Model model;
  private final Fallback fallback;
  private final Random random;
  private final Scene scene;
  private final double period;
  private final int states;
  private final double[] unknowns;
  private final int latePeriods;
  private final RungeKutta plant;

  private final Guard filter;

  interface Guard {
    /** Makes a call, and for a step returns the input. */
    double[] take(Call call);
  }

  ProblemLoop(OnlineDesign design, long seed, Guard filter) {
    this.design = design;
    this.filter = filter;
    model = design.filter().model();
    fallback = design.filter().fallback().orElseThrow();
    random = new Random(new Random(seed).nextLong());
    scene = new Scene(design, random);
    period = design.filter().tuning().period();
    states = model.states().size() - (design.tapes().isTimed() ? 1 : 0);
    List<InputBounds> constants = model.uncertainty().map(Uncertainty::constants).orElse(List.of());
    unknowns =
        Stream.concat(constants.stream(), model.disturbances().stream())
            .mapToDouble(this::end)
            .toArray();
    latePeriods = model.delay().map(bounds -> (int) Math.round(end(bounds) / period)).orElse(0);
    Tape f = model.uncertainty().map(Uncertainty::dynamics).orElse(design.tapes().f());
    plant = new RungeKutta(new TapeDynamics(f), model.states().size());
  }

  private double end(InputBounds bounds) {
    return random.nextBoolean() ? bounds.min() : bounds.max();
  }

  /**
   * Runs, and returns the least true h.
   *
   * @param map the name of a map to replace first
   * @param isHostile whether the clouds are often spoilt or missing, and the parameters jump
   */
  double run(int steps, Optional<String> map, boolean isHostile) {
    filter.take(Call.of(Kind.RESTART, java -> {}, new double[] {period}));
    map.ifPresent(name -> filter.take(scene.changeMap(name)));
    scene.changeParameters().forEach(filter::take);
    double[] state = start();
    double[] rest = rest(state);
    List<double[]> sent = new ArrayList<>();
    double[] baseline = rest;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < steps; k++) {
      baseline = k % STEPS_A_COMMAND == 0 ? command() : baseline;
      if (k % STEPS_A_CLOUD == 0 && !(isHostile && k % STEPS_A_COMMAND < 8)) {
        sense(k * period, state, isHostile);
      }
      if (isHostile && k == steps / 2) {
        scene.changeParameters().forEach(filter::take);
      }
      sent.add(filter.take(step(k * period, state, baseline)));
      double[] acting = k < latePeriods ? rest : sent.get(k - latePeriods);
      double[] arguments =
          Stream.of(acting, unknowns, scene.parameters).flatMapToDouble(DoubleStream::of).toArray();
      for (int part = 0; part < SUBSTEPS; part++) {
        plant.step(state, arguments, period / SUBSTEPS);
        least = Math.min(least, scene.clearance((k + (part + 1.0) / SUBSTEPS) * period, state));
      }
    }
    return least;
  }

  /** Returns the most open of a few places, in the fallback's steady motion. */
  private double[] start() {
    double[] best = {};
    double most = Double.NEGATIVE_INFINITY;
    List<Integer> places =
        fallback
            .braking()
            .map(robot -> IntStream.range(0, robot.joints()).boxed().toList())
            .orElse(model.freeStates());
    for (int tries = 0; tries < 20; tries++) {
      double[] state =
          fallback
              .trim()
              .map(trim -> trim.state().clone())
              .orElse(new double[model.states().size()]);
      for (int i : places) {
        Axis axis = model.states().get(i);
        state[i] = i < states ? random.nextDouble(axis.min(), axis.max()) : 0;
      }
      double clearance = scene.clearance(0, state);
      best = clearance > most ? state : best;
      most = Math.max(most, clearance);
    }
    return best;
  }

  /** Returns the input that keeps that motion. */
  private double[] rest(double[] state) {
    double[] input = new double[design.plant().inputs().size()];
    var policy = new FallbackPolicy(fallback, design.plant().newInputSet());
    policy.setParameters(scene.parameters);
    policy.choose(state, input);
    return fallback.trim().map(Trim::input).orElse(input);
  }

  /** The first input is mostly near its upper bound, which for a vehicle is ahead. */
  private double[] command() {
    List<InputBounds> inputs = design.plant().inputs();
    double[] input = new double[inputs.size()];
    Arrays.setAll(input, j -> random.nextDouble(inputs.get(j).min(), inputs.get(j).max()));
    input[0] = random.nextInt(4) == 0 ? input[0] : 0.9 * inputs.get(0).max();
    return input;
  }

  private void sense(double time, double[] state, boolean isHostile) {
    for (Scene.Points points : scene.cloudsAt(time)) {
      boolean spoils = isHostile && random.nextInt(3) == 0;
      filter.take(
          spoils ? new HostileSensor(random).spoil(points, state) : points.call(points.cloud()));
    }
  }

  /** The step also asks for the bound of h on a box of up to a tenth of each range. */
  private Call step(double time, double[] state, double[] baseline) {
    double[] measured = new double[states];
    Arrays.setAll(measured, i -> state[i] + noise(i) * random.nextDouble(-1, 1));
    double share = 0.05 * Math.pow(random.nextDouble(), 3);
    double[] low = new double[state.length];
    double[] high = new double[state.length];
    Arrays.setAll(low, i -> state[i] - share * model.widths()[i]);
    Arrays.setAll(high, i -> state[i] + share * model.widths()[i]);
    return Call.of(Kind.STEP, java -> {}, new double[] {time}, measured, baseline, low, high);
  }

  private double noise(int state) {
    return model
        .uncertainty()
        .map(known -> known.noise().get(state))
        .filter(bound -> bound > 0)
        .orElse(0.0);
  }
}
