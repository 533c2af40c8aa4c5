package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.DiscreteSolver.Found;
import foreguard.internal.solver.Refinement.Search;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds witnesses, and verifies them under the true dynamics. Open, use and close it on one thread.
 *
 * <p>Arrays are row-major with one row a node, in the user's units. Results depend on the arguments
 * and the parameters alone, never on earlier calls.
 */
public final class NodeSolver implements AutoCloseable {
  /** The error in one piece of a first flight, in the solver's units. */
  private static final double ACCURACY = 3e-6;

  /** A witness that is handed out is replayed without feedback, which may magnify its error. */
  private static final double REPLAY_ACCURACY = 1e-12;

  /** A simulated path that is this close to the true one stands for it. */
  private static final double CLOSE = 1e-3;

  /** A search with more than this many times the substeps or checks makes fewer starts. */
  private static final double COST_AT_FULL_EFFORT = 4;

  /** No edge and the least of grades: the starts are rationed, but the tolerance stays as it is. */
  private static final Grading RATIONED = new Grading(0, 1e-9, true);

  private final Thread owner = Thread.currentThread();
  private final CompiledProblem compiled;
  private final Units units;
  private final Map<Resolution, DiscreteSolver> solvers = new HashMap<>();
  private final CallOptions call;
  private final double ceiling;
  private double @Nullable [] parameters;

  /** That of the last witness of {@link #solvePoints}. */
  private Resolution lastResolution;

  /** Opens a solver for the calling thread. */
  public NodeSolver(CompiledProblem compiled) {
    this.compiled = compiled;
    units = compiled.units;
    ceiling = TerminalCeiling.of(compiled.problem);
    lastResolution = compiled.resolution;
    solvers.put(lastResolution, new DiscreteSolver(compiled));
    call = new CallOptions();
  }

  /**
   * Sets the start time and the parameters of all later calls. The problem must come from {@link
   * CompiledProblem#varying}.
   */
  public void setParameters(double[] values) {
    requireOpen();
    solvers.values().forEach(each -> each.solver.setParameters(values, values.length));
    parameters = values.clone();
  }

  /** Solves a patch, whose random starts follow from the seed. It gives inputs only if wanted. */
  public NodeResults solvePatch(
      Mesh mesh,
      long seed,
      SolverOptions options,
      Grading grading,
      StopSignal stop,
      boolean wantsInputs) {
    int count = units.count(mesh.states());
    if (mesh.size() != count || mesh.first()[count] != mesh.neighbours().length) {
      throw new IllegalArgumentException("A patch needs a list of neighbours for each node.");
    }
    double[] states = units.toSolverStates(mesh.states());
    var scaled = new Mesh(states, mesh.first(), mesh.neighbours(), mesh.startsPerNode());
    var patch = new Call(options, grading, stop, seed);
    if (!call.solveAll()) {
      call.ceiling(ceiling / units.score);
    }
    Refinement best = patch.refine(scaled, null);
    double[] inputs = units.toUserPlans(best.plans, wantsInputs ? count : 0);
    return results(best, inputs, List.of());
  }

  /** Searches thoroughly at each state on its own. Any given inputs are one more start. */
  public NodeResults solvePoints(
      double[] states, double @Nullable [] startInputs, SolverOptions options, StopSignal stop) {
    int count = units.count(states);
    var points = new Mesh(units.toSolverStates(states), new int[count + 1], new int[0], 0);
    double[] starts = startInputs == null ? null : units.toSolverPlans(startInputs, count);
    Refinement best = new Call(options, Grading.NONE, stop, null).refine(points, starts);
    List<double[][]> paths = new ArrayList<>();
    for (int node = 0; node < count; node++) {
      lastResolution = best.resolutions[node];
      double[] state = Mesh.rows(states, units.state.length, new int[] {node});
      boolean exists = best.values[node] > Double.NEGATIVE_INFINITY;
      paths.add(exists ? fly(state, best.plans, node, stop) : new double[][] {state});
    }
    return results(best, units.toUserPlans(best.plans, count), paths);
  }

  /**
   * Solves scattered states as one patch, and gives their paths. It spends no more starts than the
   * mesh allows, and next to nothing on IPOPT. Any given inputs replace the seeds.
   *
   * @param refines whether a node that loses twice the tolerance may have a finer resolution, which
   *     must be compiled
   */
  public NodeResults solveSamples(
      Mesh mesh,
      double @Nullable [] startInputs,
      SolverOptions options,
      boolean refines,
      StopSignal stop) {
    int count = mesh.size();
    int width = units.state.length;
    double[] states = units.toSolverStates(mesh.states());
    var scaled = new Mesh(states, mesh.first(), mesh.neighbours(), mesh.startsPerNode());
    double[] starts = startInputs == null ? null : units.toSolverPlans(startInputs, count);
    var patch = new Call(options, RATIONED, stop, 0L);
    DoubleUnaryOperator twice = at -> 2 * call.toleranceAt(at);
    var best =
        new Refinement(
            compiled, patch, scaled, starts, twice, twice, refines ? compiled.mostSubsteps : 0);
    List<double[][]> paths = new ArrayList<>();
    for (int node = 0; node < count; node++) {
      paths.add(new double[][] {Mesh.rows(mesh.states(), width, new int[] {node})});
    }
    int size = best.plans.length / count;
    int length = (units.steps + 1) * width;
    for (Resolution each : new LinkedHashSet<>(List.of(best.resolutions))) {
      int[] nodes =
          IntStream.range(0, count)
              .filter(i -> best.resolutions[i].equals(each))
              .filter(i -> best.values[i] > Double.NEGATIVE_INFINITY)
              .toArray();
      double[] plans = Mesh.rows(best.plans, size, nodes);
      double[] flown = new double[plans.length];
      double[] path = new double[nodes.length * length];
      solver(each).verify(Mesh.rows(states, width, nodes), plans, call, stop, flown, path);
      for (int i = 0; i < nodes.length; i++) {
        System.arraycopy(flown, i * size, best.plans, nodes[i] * size, size);
        paths.set(nodes[i], units.toUserPath(Mesh.rows(path, length, new int[] {i})));
      }
    }
    return results(best, units.toUserPlans(best.plans, count), paths);
  }

  /**
   * Returns the verified values that given inputs lead to, or -inf. It looks for no other branch,
   * so they are lower bounds that cost far less than a search.
   */
  public double[] follow(double[] states, double[] inputs, SolverOptions options, StopSignal stop) {
    int count = units.count(states);
    var points = new Mesh(units.toSolverStates(states), new int[count + 1], new int[0], 0);
    var local = new Call(options, Grading.NONE, stop, 0L);
    Found found =
        local.solve(compiled.resolution, points, units.toSolverPlans(inputs, count), Search.LOCAL);
    double[] verdicts = local.verify(compiled.resolution, points.states(), found.plans());
    return units.toUserValues(
        IntStream.range(0, count).mapToDouble(i -> Verdict.at(verdicts, i).value()).toArray());
  }

  /** Replaces a node's plan by the one that was verified, and returns its path. */
  private double[][] fly(double[] state, double[] plans, int node, StopSignal stop) {
    double[] flown = units.newSolverPlans(1);
    double[] plan = Mesh.rows(plans, flown.length, new int[] {node});
    double[] path = new double[(units.steps + 1) * state.length];
    double[] verdict =
        solver(lastResolution).verify(units.toSolverStates(state), plan, call, stop, flown, path);
    System.arraycopy(flown, 0, plans, node * flown.length, flown.length);
    return Verdict.at(verdict, 0).drift() < CLOSE
        ? compiled.at(lastResolution).trajectory(state, units.toUserPlans(flown, 1))
        : units.toUserPath(path);
  }

  /**
   * Returns dH/dx at the single state of the last {@link #solvePoints}: NaN if no duals give it.
   */
  public double[] gradient(double[] state) {
    double[] slopes = new double[state.length];
    solver(lastResolution).solver.gradient(units.toSolverStates(state), slopes);
    Arrays.setAll(slopes, i -> slopes[i] * units.score / units.state[i] + 0.0);
    return slopes;
  }

  /**
   * What given inputs achieve, one number a node, or -inf.
   *
   * @param estimates what the values would be if the bounds on the score were exact
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Verified(double[] values, double[] estimates) {}

  /** Verifies the inputs of a patch from other states, each at the resolution that found it. */
  public Verified verify(
      double[] states,
      double[] inputs,
      List<Resolution> resolutions,
      SolverOptions options,
      Grading grading,
      StopSignal stop) {
    int count = units.count(states);
    double[] scaled = units.toSolverStates(states);
    double[] plans = units.toSolverPlans(inputs, count);
    var verified = new Verified(new double[count], new double[count]);
    var patch = new Call(options, grading, stop, 0L);
    for (Resolution each : new LinkedHashSet<>(resolutions)) {
      int[] nodes =
          IntStream.range(0, count).filter(i -> resolutions.get(i).equals(each)).toArray();
      boolean all = nodes.length == count;
      double[] verdicts =
          patch.verify(
              each,
              all ? scaled : Mesh.rows(scaled, units.state.length, nodes),
              all ? plans : Mesh.rows(plans, plans.length / count, nodes));
      for (int i = 0; i < nodes.length; i++) {
        Verdict verdict = Verdict.at(verdicts, i);
        verified.values[nodes[i]] = verdict.value() * units.score;
        verified.estimates[nodes[i]] = verdict.estimate() * units.score;
      }
    }
    return verified;
  }

  /** Returns the values that the search sees for inputs, unverified: -inf if they miss F or U. */
  public double[] simulate(double[] states, double[] inputs) {
    int count = units.count(states);
    double[] values = new double[count];
    double[] plans = units.toSolverPlans(inputs, count);
    solver(compiled.resolution).solver.simulate(count, units.toSolverStates(states), plans, values);
    return units.toUserValues(values);
  }

  private NodeResults results(Refinement best, double[] inputs, List<double[][]> paths) {
    double[] values = units.toUserValues(best.values);
    return new NodeResults(
        values, best.status, inputs, paths, List.of(best.resolutions), best.summary);
  }

  /** One call's use of the native solvers. Without a seed, it solves each node on its own. */
  private final class Call implements Refinement.Solver {
    private final double effort;
    private final StopSignal stop;
    private final @Nullable Long seed;

    Call(SolverOptions options, Grading grading, StopSignal stop, @Nullable Long seed) {
      requireOpen();
      effort = options.effort();
      this.stop = stop;
      this.seed = seed;
      units.convert(options, call).accuracy(seed == null ? REPLAY_ACCURACY : ACCURACY);
      Grading used = call.solveAll() ? Grading.NONE : grading;
      call.edge(used.edge() / units.score).grade(used.grade()).loose(used.loose());
      call.ceiling(Double.POSITIVE_INFINITY);
    }

    Refinement refine(Mesh mesh, double @Nullable [] starts) {
      return new Refinement(
          compiled, this, mesh, starts, call::toleranceAt, call::lossAt, compiled.mostSubsteps);
    }

    @Override
    public Found solve(
        Resolution resolution, Mesh mesh, double @Nullable [] starts, Search search) {
      double cost =
          Math.max(
              (double) resolution.substeps() / compiled.resolution.substeps(),
              (double) resolution.checks() / compiled.resolution.checks());
      call.effort(effort * Math.min(1, COST_AT_FULL_EFFORT / cost));
      call.local(search == Search.LOCAL).wary(search == Search.WARY);
      return seed == null && search != Search.LOCAL
          ? solver(resolution).solvePoints(mesh.states(), starts, call, stop)
          : solver(resolution).solvePatch(mesh, starts, seed == null ? 0 : seed, call, stop);
    }

    @Override
    public double[] verify(Resolution resolution, double[] states, double[] plans) {
      return solver(resolution).verify(states, plans, call, stop, null, null);
    }
  }

  private DiscreteSolver solver(Resolution resolution) {
    requireOpen();
    return solvers.computeIfAbsent(
        resolution,
        finer -> {
          var opened = new DiscreteSolver(compiled.at(finer));
          if (parameters != null) {
            opened.solver.setParameters(parameters, parameters.length);
          }
          return opened;
        });
  }

  private void requireOpen() {
    if (solvers.isEmpty() || !owner.equals(Thread.currentThread())) {
      throw new IllegalStateException(
          "A solver works only while open, on the thread that opened it.");
    }
  }

  @Override
  public void close() {
    solvers.values().forEach(DiscreteSolver::close);
    solvers.clear();
    call.close();
  }
}
