package foreguard.internal.terminal;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.SampledBox;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.Vectors;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A problem's f, U and h, for simulation on one thread. If h uses the time, that is a state. */
public final class Machine {
  private static final int SAMPLES = 32;
  private static final int POWERS = 16;
  private static final double NUDGE = 1e-6;

  final ProblemDefinition problem;
  final ModelDefinition model;

  /** The states' ranges, or those that a reduced table serves. */
  final Domain box;

  final List<String> confined;
  final Tape dynamics;
  final InputSet inputSet;

  /** The terms of which h is the least, with the parameters free. */
  final List<Node> parts;

  private final TapeFunction rates;
  private final double[] speeds;
  private final double stiffness;
  private final RungeKutta integrator;
  private double work;

  /** Tries f at seeded samples. The problem does not confine the states yet. */
  public Machine(ProblemDefinition problem, List<String> confined) {
    this.confined = confined;
    this.problem = problem;
    model = SampledBox.withoutTime(problem).model();
    Extent own = model.stateBox().extent();
    box = Domain.of(GeometryRules.compile(problem).reduction().map(own::unfolded).orElse(own));
    dynamics = ModelCompiler.dynamics(model);
    inputSet = system(0).newInputSet();
    parts = Nodes.termsOfMinimum(problem.draft().constraint());
    rates = new TapeFunction(dynamics);
    integrator = new RungeKutta(new TapeDynamics(dynamics), size());
    speeds = new double[size()];
    double[] radii = new double[SAMPLES];
    var random = new SplittableRandom(1);
    for (int k = 0; k < SAMPLES; k++) {
      double[] state = box.sample(random);
      double[] input = model.inputBox().sample(random);
      double[] rate = rates(state, input);
      Arrays.setAll(speeds, i -> speeds[i] + finite(Math.abs(rate[i])) / SAMPLES);
      radii[k] = finite(spectralRadius(state, input, random));
    }
    Arrays.sort(radii);
    stiffness = radii[SAMPLES * 7 / 8];
  }

  private static double finite(double number) {
    return Double.isFinite(number) ? number : 0;
  }

  /** Returns the size of the largest eigenvalue of df/dx, by the power method. */
  private double spectralRadius(double[] state, double[] input, SplittableRandom random) {
    double[] base = rates(state, input);
    double[] direction = random.doubles(size(), -1, 1).toArray();
    double growth = 1;
    for (int k = 0; k < 2 * POWERS; k++) {
      double[] moved = new double[size()];
      Arrays.setAll(moved, i -> state[i] + NUDGE * width(i) * direction[i]);
      double[] rate = rates(moved, input);
      Arrays.setAll(rate, i -> (rate[i] - base[i]) / (NUDGE * width(i)));
      double norm = Math.sqrt(Vectors.dot(rate, rate));
      Arrays.setAll(direction, i -> rate[i] / norm);
      growth *= k < POWERS ? 1 : norm;
    }
    return StrictMath.pow(growth, 1.0 / POWERS);
  }

  /** Returns the system, with h lowered by some level. */
  ModelTapes system(double level) {
    ProblemDraft draft = problem.variant(model, problem.fixedForm());
    draft.constraint = problem.constraint().minus(level);
    return ModelCompiler.of(ProblemAssembler.build(draft));
  }

  /** Compiles formulas in the states, at the parameters' values. */
  TapeFunction compile(List<Node> formulas) {
    return Tapes.function(model.states(), Nodes.withValues(formulas, model.parameters()));
  }

  int size() {
    return box.ranges().size();
  }

  double width(int state) {
    return box.range(state).scale();
  }

  double[] rates(double[] state, double[] input) {
    return rates.apply(state, input);
  }

  /** Returns the state after an input is held for some time. */
  double[] advance(double[] state, double[] input, double duration, int substeps) {
    double[] next = new double[state.length];
    integrator.advance(state, input, duration, substeps, next);
    work += 4.0 * substeps * (dynamics.instructionCount() + 3 * state.length + 10);
    return next;
  }

  /** Returns the work of simulating so far, in tape instructions. */
  double work() {
    return work;
  }

  /** Returns whether a state's rate is a constant. */
  boolean isClock(int state) {
    return model.rates().get(state).isConstant();
  }

  /** Returns whether two inputs differ by no more than rounding. */
  boolean areAlike(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .allMatch(j -> Math.abs(one[j] - other[j]) <= 1e-6 * inputSet.space().width(j));
  }

  /** Returns whether f repeats along a state, as it does with a drone's yaw. */
  boolean isAngle(int state) {
    var random = new SplittableRandom(1);
    double[] point = box.sample(random);
    double[] input = model.inputBox().sample(random);
    double[] before = rates(point, input);
    point[state] += 2 * Math.PI;
    double[] after = rates(point, input);
    return box.range(state).periodic()
        || IntStream.range(0, size()).noneMatch(i -> moves(i, after[i] - before[i]));
  }

  /** Returns whether a rate is more than rounding, beside those that the state usually has. */
  boolean moves(int state, double rate) {
    return Math.abs(rate) > 1e-6 * speeds[state];
  }

  /** Returns the time that the slowest state needs to cross its range, but for positions. */
  public double slowest() {
    return crossings(dynamics::dependsOn).max().orElse(quickest() / 2);
  }

  /** Returns the time that the quickest state needs to cross its range. */
  public double quickest() {
    return crossings(i -> true).min().orElse(1);
  }

  private DoubleStream crossings(IntPredicate states) {
    return IntStream.range(0, problem.model().states().size())
        .filter(i -> states.test(i) && speeds[i] > 0)
        .mapToDouble(i -> width(i) / speeds[i]);
  }

  /** Returns the RK4 steps that keep up with f's fastest mode over some time. */
  public int substeps(double duration) {
    return (int) Math.max(2, Math.min(32, Math.ceil(duration * stiffness)));
  }
}
