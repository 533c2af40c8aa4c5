package foreguard.internal.assumption;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.Mesh;
import foreguard.internal.solver.Solution;
import foreguard.internal.threads.SolverThreads;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fresh solves of one problem, for any thread. Every witness is verified, and so bounds its value
 * from below however it was found. The search therefore grows only where its answer is too low:
 *
 * <ol>
 *   <li>All states are searched together, as the nodes of a table are.
 *   <li>The worst get a second search, with many more starts.
 *   <li>The one that would put a fault in the report gets a thorough search of its own, with IPOPT.
 * </ol>
 */
public final class VariantSolver {
  /** The starts for each state: from nothing, beside given inputs, and in a second search. */
  private static final int COLD_STARTS = 16;

  private static final int WARM_STARTS = 4;
  private static final int SECOND_STARTS = 96;
  private static final int SECOND_STATES = 8;
  private static final double THOROUGH_EFFORT = 2;

  /** How much an answer at the state of this number would count against the problem or table. */
  @FunctionalInterface
  public interface Severity {
    /** Counts only the lack of a witness. */
    Severity MISSING = (i, solution) -> solution.exists() ? 0 : 1;

    double of(int index, Solution solution);

    /** Counts only what exceeds an allowance. */
    default Severity beyond(double allowance) {
      return (i, solution) -> of(i, solution) - allowance;
    }
  }

  public final ProblemDefinition problem;
  private final double userEffort;
  private final boolean refines;
  private final Map<DoubleBuffer, Solution> thorough = new HashMap<>();
  private @Nullable CompiledProblem compiled;

  /** Makes a solver whose first two searches keep to the problem's own resolution. */
  public VariantSolver(ProblemDraft problem, double userEffort) {
    this(ProblemAssembler.build(problem), userEffort, false);
  }

  private VariantSolver(ProblemDefinition problem, double userEffort, boolean refines) {
    this.problem = problem;
    this.userEffort = userEffort;
    this.refines = refines;
  }

  /** Returns one that refines as a table does, for values that are used without being confirmed. */
  public VariantSolver refining() {
    return new VariantSolver(problem, userEffort, true);
  }

  public List<Solution> at(List<double[]> states) {
    return together(states, null, COLD_STARTS);
  }

  /** Solves, and then {@linkplain #confirm confirms}. */
  public List<Solution> at(List<double[]> states, Severity severity) {
    return confirm(at(states), severity);
  }

  /** Solves from given inputs, and from few other starts. */
  public List<Solution> from(List<double[]> states, List<double[]> inputs) {
    return together(states, SampleMesh.joined(inputs), WARM_STARTS);
  }

  /** Solves where another variant's witnesses start, from their inputs. */
  public List<Solution> from(List<Solution> witnesses) {
    return from(
        witnesses.stream().map(witness -> witness.start).toList(),
        witnesses.stream().map(witness -> witness.inputs).toList());
  }

  /** Returns cheap lower bounds on the values, from the branches of given inputs alone. */
  public double[] lowerBounds(List<double[]> states, List<double[]> inputs) {
    double[] starts = SampleMesh.joined(states);
    double[] plans = SampleMesh.joined(inputs);
    return states.isEmpty()
        ? new double[0]
        : run((i, solver, stop) -> solver.follow(starts, plans, options(1), stop));
  }

  /** Returns the answers, improved until the worst has had a second search. That suits a figure. */
  public List<Solution> improve(List<Solution> found, Severity severity) {
    return deepen(found, severity, false);
  }

  /** Returns the answers, improved until the worst has had a thorough search, as a fault needs. */
  public List<Solution> confirm(List<Solution> found, Severity severity) {
    return deepen(found, severity, true);
  }

  /** Searches each state as {@code solve} does at a high effort, but never twice. */
  public Solution thoroughly(double[] state) {
    SolverOptions options = options(Math.max(THOROUGH_EFFORT, userEffort));
    synchronized (thorough) {
      return thorough.computeIfAbsent(
          DoubleBuffer.wrap(state.clone()),
          key ->
              new Solution(
                  state, run((i, solver, stop) -> solver.solvePoints(state, null, options, stop))));
    }
  }

  public synchronized CompiledProblem compiled() {
    if (compiled == null) {
      compiled = CompiledProblem.of(problem);
    }
    return compiled;
  }

  /** A search that keeps mending answers goes on; one that leaves the worst the worst stops. */
  private List<Solution> deepen(List<Solution> found, Severity severity, boolean isThorough) {
    List<Solution> best = new ArrayList<>(found);
    int[] retries = new int[best.size()];
    while (true) {
      double[] severities = new double[best.size()];
      Arrays.setAll(severities, i -> severity.of(i, best.get(i)));
      List<Integer> doubtful =
          IntStream.range(0, best.size())
              .filter(i -> severities[i] > 0)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -severities[i]))
              .toList();
      if (doubtful.isEmpty() || retries[doubtful.get(0)] == (isThorough ? 2 : 1)) {
        return best;
      }
      boolean isLast = retries[doubtful.get(0)] == 1;
      List<Integer> retried =
          isLast
              ? doubtful.subList(0, 1)
              : doubtful.stream().filter(i -> retries[i] == 0).limit(SECOND_STATES).toList();
      List<double[]> states = retried.stream().map(i -> best.get(i).start).toList();
      List<Solution> again =
          isLast ? List.of(thoroughly(states.get(0))) : together(states, null, SECOND_STARTS);
      for (int n = 0; n < retried.size(); n++) {
        int i = retried.get(n);
        retries[i]++;
        best.set(i, again.get(n).value >= best.get(i).value ? again.get(n) : best.get(i));
      }
    }
  }

  private List<Solution> together(List<double[]> states, double @Nullable [] inputs, int starts) {
    if (states.isEmpty()) {
      return List.of();
    }
    Mesh mesh = SampleMesh.of(problem.model().stateBox(), states, starts);
    var found =
        run((i, solver, stop) -> solver.solveSamples(mesh, inputs, options(1), refines, stop));
    return IntStream.range(0, states.size())
        .mapToObj(i -> new Solution(states.get(i), found, i))
        .toList();
  }

  private <R> R run(SolverThreads.Job<R> job) {
    return new SolverThreads(compiled(), 1, () -> false).map(1, job).get(0);
  }

  private SolverOptions options(double effort) {
    return new SolverOptions(problem.options().tolerance(), effort, problem.options().usesMumps());
  }
}
