package foreguard.internal.assumption;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.Solution;
import foreguard.internal.threads.SolverThreads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fresh solves of one problem. They are quick at first, and thorough only where the quick answer
 * would put a fault in the report, so that a weak search does not raise a false alarm.
 */
public final class VariantSolver {
  private static final double QUICK = 0.25;
  private static final double THOROUGH = 2;
  private static final int MOST_RETRIES = 4;

  /** How much an answer at the state of this number would count against the problem or table. */
  @FunctionalInterface
  public interface Severity {
    double of(int index, Solution solution);
  }

  private final ProblemDefinition problem;
  private final int threads;
  private final double userEffort;
  private @Nullable SolverThreads solver;

  public VariantSolver(ProblemDraft problem, double userEffort, int threads) {
    this.problem = ProblemAssembler.build(problem);
    this.threads = threads;
    this.userEffort = userEffort;
  }

  public List<Solution> at(List<double[]> states) {
    return at(states, i -> null, QUICK);
  }

  /** Solves again, thoroughly, at the states with the largest severities above 0. */
  public List<Solution> at(List<double[]> states, Severity severity) {
    return confirm(at(states), severity);
  }

  /** Solves from given inputs as well as from the usual starts. */
  public List<Solution> from(List<double[]> states, List<double[]> inputs, Severity severity) {
    return confirm(at(states, inputs::get, QUICK), severity);
  }

  /** Returns cheap lower bounds on the values, from the branches of given inputs alone. */
  public double[] lowerBounds(List<double[]> states, List<double[]> inputs) {
    return solver().follow(states, inputs, options(QUICK));
  }

  /**
   * Returns the answers, improved until the worst of them has been solved thoroughly. A search that
   * keeps mending answers goes on; one that confirms a fault stops.
   */
  public List<Solution> confirm(List<Solution> quick, Severity severity) {
    List<Solution> best = new ArrayList<>(quick);
    boolean[] thorough = new boolean[best.size()];
    while (true) {
      List<Integer> doubtful =
          IntStream.range(0, best.size())
              .filter(i -> severity.of(i, best.get(i)) > 0)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -severity.of(i, best.get(i))))
              .toList();
      if (doubtful.isEmpty() || thorough[doubtful.get(0)]) {
        return best;
      }
      List<Integer> retried =
          doubtful.stream().filter(i -> !thorough[i]).limit(MOST_RETRIES).toList();
      List<Solution> again =
          at(
              retried.stream().map(i -> best.get(i).start).toList(),
              i -> null,
              Math.max(THOROUGH, userEffort));
      for (int n = 0; n < retried.size(); n++) {
        int i = retried.get(n);
        thorough[i] = true;
        best.set(i, again.get(n).value >= best.get(i).value ? again.get(n) : best.get(i));
      }
    }
  }

  private List<Solution> at(
      List<double[]> states, IntFunction<double @Nullable []> starts, double effort) {
    return states.isEmpty() ? List.of() : solver().solve(states, starts, options(effort));
  }

  private SolverThreads solver() {
    if (solver == null) {
      solver = new SolverThreads(CompiledProblem.of(problem), threads, () -> false);
    }
    return solver;
  }

  private SolverOptions options(double effort) {
    return new SolverOptions(problem.options().tolerance(), effort, problem.options().usesMumps());
  }
}
