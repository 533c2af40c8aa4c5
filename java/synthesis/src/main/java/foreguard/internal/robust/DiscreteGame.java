package foreguard.internal.robust;

import foreguard.internal.domain.Domain;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The discrete game behind a robust table. The controller picks one of a lattice of inputs, the
 * disturbance answers with one of its cases, and both are held for a step. It is immutable.
 */
final class DiscreteGame {
  /** A step spans this many of the problem's. Fewer, longer steps lose less to interpolation. */
  private static final int STEPS_JOINED = 2;

  private static final int MOST_INPUTS = 81;
  private static final int LEAST_SCORES = 4;
  private static final int TRIALS = 64;

  /** RK4 is fine enough if its error in a step is below this share of a cell. */
  private static final double ACCURACY = 2e-3;

  final Grid grid;
  final ModelTapes model;
  final Disturbances disturbances;
  final double step;

  /** By input and then by case: the input, followed by the disturbances. */
  final double[][][] moves;

  /** The RK4 steps that find a step's end, and those after each of which h counts. */
  final int substeps;

  final int scores;

  /** The width of a cell along each axis, or 1 where it is a single point. */
  final double[] units;

  /** Sets up the game against a share of the disturbances, with h held at so many times a step. */
  DiscreteGame(Grid grid, ModelTapes model, int checksPerStep, double share) {
    this.grid = grid;
    this.model = model;
    disturbances = model.disturbances().orElseThrow();
    Horizon horizon = model.horizon().orElseThrow();
    step = STEPS_JOINED * horizon.step();
    units = new double[grid.dimension()];
    Arrays.setAll(units, i -> grid.axis(i).points() > 1 ? grid.axis(i).spacing() : 1);
    double[][] cases = disturbances.cases(share);
    moves =
        Arrays.stream(inputs(model))
            .map(u -> Arrays.stream(cases).map(d -> joined(u, d)).toArray(double[][]::new))
            .toArray(double[][][]::new);
    substeps = measure(STEPS_JOINED * horizon.substeps());
    scores = Math.max(substeps, Math.max(LEAST_SCORES, STEPS_JOINED * checksPerStep));
  }

  private static double[][] inputs(ModelTapes model) {
    long free = model.inputs().stream().filter(input -> input.min() < input.max()).count();
    int side = free <= 1 ? 7 : free == 2 ? 5 : free <= 4 ? 3 : 2;
    InputSet set = model.newInputSet();
    // The input nearest to 0 often holds the system still, and need not be on the lattice.
    return Stream.concat(
            Stream.of(set.lattice(side, MOST_INPUTS)), Stream.<double[]>of(set.member()))
        .map(input -> Arrays.stream(input).map(x -> x + 0.0).boxed().toList())
        .distinct()
        .map(input -> input.stream().mapToDouble(Double::doubleValue).toArray())
        .toArray(double[][]::new);
  }

  private static double[] joined(double[] input, double[] disturbance) {
    return DoubleStream.concat(Arrays.stream(input), Arrays.stream(disturbance)).toArray();
  }

  RungeKutta newIntegrator() {
    return new RungeKutta(new TapeDynamics(disturbances.dynamics()), units.length);
  }

  /** Returns how many RK4 steps agree, in every trial, with the problem's own number. */
  private int measure(int most) {
    RungeKutta integrator = newIntegrator();
    Domain box = Domain.of(grid);
    var random = new SplittableRandom(5);
    double[] fine = new double[units.length];
    double[] coarse = new double[units.length];
    int count = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] state = box.sample(random);
      double[] move = moves[random.nextInt(moves.length)][random.nextInt(moves[0].length)];
      boolean finite = integrator.advance(state, move, step, most, fine);
      for (; finite && count < most; count++) {
        integrator.advance(state, move, step, count, coarse);
        if (agree(fine, coarse)) {
          break;
        }
      }
    }
    return count;
  }

  private boolean agree(double[] one, double[] other) {
    for (int i = 0; i < one.length; i++) {
      if (!(Math.abs(one[i] - other[i]) <= ACCURACY * units[i])) {
        return false;
      }
    }
    return true;
  }
}
