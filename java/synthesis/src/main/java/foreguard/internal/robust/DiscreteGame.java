package foreguard.internal.robust;

import foreguard.internal.domain.Domain;
import foreguard.internal.modeltapes.ChordBounds;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The discrete game behind a robust table. The controller picks one of a lattice of inputs, the
 * disturbance answers with one of its cases, and both are held for a step. It is immutable.
 */
final class DiscreteGame {
  /** The longest step spans this many of the problem's. Long steps lose less to interpolation. */
  private static final int STEPS_JOINED = 2;

  private static final int MOST_INPUTS = 81;
  private static final int LEAST_SUBSTEPS = 4;
  private static final int MOST_SUBSTEPS = 256;
  private static final int TRIALS = 64;

  /** RK4 is fine enough if its error in a step is below this share of a cell. */
  private static final double ACCURACY = 2e-3;

  /** An RK4 step crosses at most so many cells, so that it sees all that the grid resolves. */
  private static final double STRIDE = 2;

  final Grid grid;
  final ModelTapes model;
  final double longestStep;

  /** Changes in a value that are smaller do not count. */
  final double tolerance;

  /** The nodes that f tells apart, and those that h does. */
  final Subgrid dynamicsKinds;

  final Subgrid constraintKinds;
  final StepLengths steps;
  final ThinObstacles thinObstacles;

  /** By input and then by case: the input, the disturbances, and the choices of narrow rates. */
  final double[][][] moves;

  /** The RK4 steps in a step. */
  final int substeps;

  /** The width of a cell along each axis, or 1 where it is a single point. */
  final double[] units;

  /** By state, a bound of its rate's size on the grid. */
  final double[] speeds;

  /** The disturbed dynamics, and the box of their arguments. */
  final Tape f;

  final Domain domain;
  final NarrowRates narrowRates;
  private final int[] levels;

  /** Sets up the game against a share of the disturbances. */
  DiscreteGame(Grid grid, ModelTapes model, double tolerance, double share, BlockPool pool) {
    this.grid = grid;
    this.model = model;
    this.tolerance = tolerance;
    Disturbances disturbances = model.disturbances().orElseThrow();
    Horizon horizon = model.horizon().orElseThrow();
    f = disturbances.dynamics();
    longestStep = STEPS_JOINED * horizon.step();
    units = new double[grid.dimension()];
    Arrays.setAll(units, i -> grid.axis(i).points() > 1 ? grid.axis(i).spacing() : 1);
    dynamicsKinds = new Subgrid(grid, f);
    constraintKinds = new Subgrid(grid, model.constraint());
    thinObstacles = new ThinObstacles(constraintKinds, model.constraint(), newDipSearch());

    domain =
        Domain.of(grid)
            .plus(
                Stream.concat(model.inputs().stream(), disturbances.bounds().stream())
                    .map(each -> new Domain.Range(each.name(), each.min(), each.max(), false))
                    .toList());
    double[] cellsPerStep = Arrays.stream(units).map(unit -> unit / longestStep).toArray();
    narrowRates = new NarrowRates(dynamicsKinds, f, domain, cellsPerStep);
    levels =
        IntStream.concat(
                IntStream.of(disturbances.levelCounts()),
                IntStream.range(0, narrowRates.rates.length).map(choice -> 2))
            .toArray();
    moves = moves(disturbances.cases(share));
    steps = new StepLengths(dynamicsKinds, f, domain, moves, longestStep, pool);

    var bounds = new ChordBounds(f);
    bounds.moveTo(domain);
    speeds = IntStream.range(0, units.length).mapToDouble(bounds::size).toArray();
    substeps = accurateSubsteps(resolvingSubsteps(bounds), STEPS_JOINED * horizon.substeps());
  }

  private double[][][] moves(double[][] cases) {
    long free = model.inputs().stream().filter(input -> input.min() < input.max()).count();
    int side = free <= 1 ? 7 : free == 2 ? 5 : free <= 4 ? 3 : 2;
    InputSet set = model.newInputSet();
    // The input nearest to 0 often holds the system still, and need not be on the lattice.
    return Stream.concat(
            Stream.<double[]>of(set.lattice(side, MOST_INPUTS)), Stream.<double[]>of(set.member()))
        .map(input -> Arrays.stream(input).map(x -> x + 0.0).boxed().toList())
        .distinct()
        .map(
            input ->
                IntStream.range(0, cases.length << narrowRates.rates.length)
                    .mapToObj(k -> move(input, cases[k % cases.length], k / cases.length))
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  private double[] move(List<Double> input, double[] disturbance, int choices) {
    return Stream.of(
            input.stream().mapToDouble(Double::doubleValue),
            DoubleStream.of(disturbance),
            IntStream.range(0, narrowRates.rates.length).mapToDouble(k -> (choices >> k) & 1))
        .flatMapToDouble(part -> part)
        .toArray();
  }

  /** Counts the cells that a step can cross, along the axes on which something could be missed. */
  private int resolvingSubsteps(ChordBounds bounds) {
    double longest =
        IntStream.range(0, dynamicsKinds.kinds)
            .mapToDouble(steps::at)
            .reduce(0, (most, step) -> step > most ? step : most);
    double cells = 0;
    for (int axis = 0; axis < units.length; axis++) {
      bounds.follow(axis, units[axis]);
      if (IntStream.range(0, units.length).anyMatch(rate -> bounds.bend(rate) > 0)
          || (!thinObstacles.isEmpty() && model.constraint().dependsOn(axis))) {
        double crossed = grid.axis(axis).points() > 1 ? speeds[axis] * longest / units[axis] : 0;
        cells = Math.max(cells, Math.min(crossed, grid.axis(axis).points()));
      }
    }
    return (int) Math.min(MOST_SUBSTEPS, Math.max(LEAST_SUBSTEPS, Math.ceil(cells / STRIDE)));
  }

  /** Raises a number of RK4 steps, up to a limit, until it agrees with the limit in every trial. */
  private int accurateSubsteps(int least, int most) {
    RungeKutta integrator = newIntegrator();
    Domain box = Domain.of(grid);
    var random = new SplittableRandom(5);
    double[] fine = new double[units.length];
    double[] coarse = new double[units.length];
    int count = least;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] state = box.sample(random);
      double[] move = moves[random.nextInt(moves.length)][random.nextInt(moves[0].length)];
      boolean finite = integrator.advance(state, move, stepAt(state), most, fine);
      for (; finite && count < most; count++) {
        integrator.advance(state, move, stepAt(state), count, coarse);
        if (IntStream.range(0, fine.length)
            .allMatch(i -> Math.abs(fine[i] - coarse[i]) <= ACCURACY * units[i])) {
          break;
        }
      }
    }
    return count;
  }

  /** Returns the length of the step from a state, or NaN if none can be taken. */
  double stepAt(double[] state) {
    return steps.at(dynamicsKinds.nearest(state));
  }

  /** Writes and returns a state's position, in cells from the grid's first node. */
  double[] inCells(double[] state, double[] position) {
    Arrays.setAll(position, i -> (state[i] - grid.axis(i).min()) / units[i]);
    return position;
  }

  /** Says what the grid or the problem's steps do not resolve. */
  List<String> warnings() {
    return Stream.of(narrowRates.warning(), thinObstacles.warning(), steps.warning())
        .flatMap(Optional::stream)
        .toList();
  }

  RungeKutta newIntegrator() {
    return new RungeKutta(new TapeDynamics(f), units.length);
  }

  DipSearch newDipSearch() {
    return new DipSearch(model.constraint(), units, tolerance);
  }

  /** Prepares a search between the cases, for the least of a function of a position in cells. */
  DisturbanceLineSearch newLineSearch(ToDoubleFunction<double[]> function, double noise) {
    return DisturbanceLineSearch.ofEnds(levels, units.length, function, noise);
  }
}
