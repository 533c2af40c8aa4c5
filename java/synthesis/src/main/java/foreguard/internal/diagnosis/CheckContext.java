package foreguard.internal.diagnosis;

import foreguard.internal.assumption.ProblemFunctions;
import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.TerminalSamples;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Nodes;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Grading;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.geometry.Reduction;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What all checks share: witnesses at sampled nodes, states of F, and the problem's scales. Checks
 * may use it side by side, but only one of them {@link #terminalSet}.
 */
public final class CheckContext {
  private static final int CORNERS = 16;
  private static final int RANDOM_NODES = 48;
  private static final int NEAR_EDGE_NODES = 32;
  private static final int DRAWS = 400;
  private static final int LATTICE = 81;
  private static final int MOST_LEVELS = 9;
  private static final int WITNESS_INPUTS = 16;

  public final ProblemDefinition problem;
  public final Grid grid;
  public final VariantSolver barrier;
  public final List<Solution> solutions;
  public final List<double[]> inputs;
  public final TerminalSamples terminalSet;
  public final Optional<double[]> lowestTerminalState;

  /** The problem's delta, or else the least h found in F. It may be NaN or negative. */
  public final double delta;

  /** A positive size of h, against which errors are judged. */
  public final double scale;

  private final ThreadLocal<ProblemFunctions> motion;
  private final ThreadLocal<TapeFunction> terminalSlacks;
  private final Optional<Reduction> reduction;

  public CheckContext(ProblemDefinition problem, Grid grid) {
    this.problem = problem;
    this.grid = grid;
    reduction = GeometryRules.compile(problem).reduction();
    motion = ThreadLocal.withInitial(() -> new ProblemFunctions(problem));
    terminalSlacks =
        ThreadLocal.withInitial(
            () -> Tapes.slacks(problem.model().states(), problem.terminalSet()));
    barrier = solver(ProblemVariants.barrier(problem)).refining();
    solutions = barrier.at(LongStream.of(sampledNodes()).mapToObj(grid::state).toList());
    inputs = sampleInputs();
    terminalSet = new TerminalSamples(problem, arrivals());
    lowestTerminalState = terminalSet.lowest();
    delta = problem.delta().orElse(lowestTerminalState.map(terminalSet::level).orElse(Double.NaN));
    double typical =
        solutions.stream()
            .mapToDouble(solution -> Math.abs(motion().constraint(solution.start)))
            .filter(h -> h > 0 && Double.isFinite(h))
            .average()
            .orElse(1);
    scale = delta > typical ? delta : typical;
  }

  /** Returns the calling thread's f, h and score. */
  public ProblemFunctions motion() {
    return motion.get();
  }

  /** Returns the calling thread's slacks of F's relations. */
  public TapeFunction terminalSlacks() {
    return terminalSlacks.get();
  }

  /** Returns how far a table's node may lie below its best value, beyond the tolerance. */
  public double allowance(double best) {
    return Grading.of(problem, grid.size()).allowance(best);
  }

  /** Returns whether f is the same all along an axis, as it is for most positions. */
  public boolean isPosition(int axis) {
    return !Nodes.variables(problem.model().rates()).contains(grid.names().get(axis));
  }

  /** Returns the state at which a table of this problem is read. */
  public double[] onGrid(double[] state) {
    return reduction
        .map(map -> new Reducer(map, Extent.of(grid).axes()).reduce(state))
        .orElse(state);
  }

  public VariantSolver solver(ProblemDraft variant) {
    return new VariantSolver(variant, problem.options().effort());
  }

  /**
   * Looks harder for witnesses where a table claims more than was found. A table's own search
   * shares branches between neighbours, so the worst states are also searched with theirs.
   */
  public List<Solution> justify(List<Solution> quick, Severity severity) {
    List<Solution> best = new ArrayList<>(barrier.confirm(quick, severity));
    Set<Integer> tried = new HashSet<>();
    while (!best.isEmpty()) {
      int worst = Maximum.indexAmong(best.size(), i -> severity.of(i, best.get(i)));
      if (!(severity.of(worst, best.get(worst)) > 0) || !tried.add(worst)) {
        break;
      }
      List<double[]> around = new ArrayList<>(List.of(best.get(worst).start));
      around.addAll(neighbours(around.get(0)));
      Solution found = barrier.improve(barrier.at(around), (i, near) -> 1).get(0);
      best.set(worst, found.value > best.get(worst).value ? found : best.get(worst));
    }
    return best;
  }

  /** Returns the states a cell away along each axis, as far as the grid goes. */
  public List<double[]> neighbours(double[] state) {
    List<double[]> neighbours = new ArrayList<>();
    for (int i = 0; i < state.length; i++) {
      Axis axis = grid.axis(i);
      for (int side = -1; side <= 1; side += 2) {
        double[] next = state.clone();
        next[i] += side * axis.spacing();
        next[i] = Math.max(axis.min(), Math.min(axis.max(), next[i]));
        if (next[i] != state[i]) {
          neighbours.add(next);
        }
      }
    }
    return neighbours;
  }

  public FindingBuilder finding(String name) {
    return new FindingBuilder(name, grid.names());
  }

  public List<Solution> witnesses() {
    return solutions.stream().filter(Solution::exists).toList();
  }

  public double stepLength() {
    return problem.horizon() / problem.steps();
  }

  /** Returns how far two good solves at one state may differ, in whatever units h has. */
  public double noise() {
    return Math.min(2 * ProblemVariants.tolerance(problem), 0.02 * scale) + 0.002 * scale;
  }

  /** Returns delta - gamma Tbar, below which the theory promises an ascent. */
  public double ascentLevel() {
    return problem.ascentLevel(delta);
  }

  /** Returns what a table of this problem stores for a value. */
  public double stored(double value) {
    return Math.min(value, problem.cap());
  }

  /** Returns the centre, corners, nodes where h is just above 0, and nodes from everywhere. */
  public long[] sampledNodes() {
    var random = new SplittableRandom(2);
    Set<Long> nodes = new LinkedHashSet<>();
    nodes.add(node(points -> points / 2));
    for (int i = 0; i < CORNERS; i++) {
      nodes.add(node(points -> random.nextBoolean() ? 0 : points - 1));
    }
    long[] draws = random.longs(DRAWS, 0, grid.size()).distinct().toArray();
    LongStream.of(draws).limit(RANDOM_NODES).forEach(nodes::add);
    LongStream.of(draws)
        .boxed()
        .filter(node -> motion().constraint(grid.state(node)) >= 0)
        .sorted(Comparator.comparingDouble(node -> motion().constraint(grid.state(node))))
        .limit(NEAR_EDGE_NODES)
        .forEach(nodes::add);
    return nodes.stream().mapToLong(Long::longValue).toArray();
  }

  private long node(IntUnaryOperator indexFromPoints) {
    return grid.index(
        IntStream.range(0, grid.dimension())
            .map(axis -> indexFromPoints.applyAsInt(grid.axis(axis).points()))
            .toArray());
  }

  /** Returns where the witnesses meet F. These states of F matter even beyond the grid. */
  private List<double[]> arrivals() {

    List<double[]> arrivals = new ArrayList<>();
    for (Solution witness : witnesses()) {
      int first = problem.reachesAtEnd() ? problem.steps() : 0;
      Arrays.stream(witness.path, first, witness.path.length)
          .max(Comparator.comparingDouble(state -> Math.min(0, terminalSlacks().least(state))))
          .ifPresent(arrivals::add);
    }
    return arrivals;
  }

  /** Returns a lattice in U, and inputs of witnesses, in case U is too thin for one. */
  private List<double[]> sampleInputs() {
    ModelDefinition model = problem.model();
    Domain bounds = model.inputBox();
    TapeFunction slacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    var random = new SplittableRandom(7);
    List<double[]> samples = new ArrayList<>();
    int count = model.inputs().size();
    int levels = (int) Math.min(MOST_LEVELS, Math.max(3, Math.pow(LATTICE, 1.0 / count) + 1e-9));
    boolean complete = Math.pow(levels, count) <= LATTICE;
    for (int n = 0; n < Math.min(LATTICE, Math.pow(levels, count)); n++) {
      double[] input = new double[count];
      int digits = n;
      for (int i = 0; i < count; i++, digits /= levels) {
        int level = complete ? digits % levels : random.nextInt(levels);
        input[i] = model.inputMin(i) + bounds.range(i).width() * level / (levels - 1);
      }
      if (slacks.least(input) >= 0) {
        samples.add(input);
      }
    }
    witnesses().stream().limit(WITNESS_INPUTS).forEach(witness -> samples.add(witness.input(0)));
    return samples;
  }
}
