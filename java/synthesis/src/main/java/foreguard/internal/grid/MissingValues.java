package foreguard.internal.grid;

import foreguard.internal.domain.PointText;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import foreguard.runtime.NodeStatus;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/** Tells the user why some states have no value, and what to try. */
public final class MissingValues {
  private final ProblemDefinition problem;
  private final CompiledProblem compiled;

  /** Prepares warnings about this problem. */
  public MissingValues(ProblemDefinition problem, CompiledProblem compiled) {
    this.problem = problem;
    this.compiled = compiled;
  }

  /**
   * Gives one warning for each status without a value that the census holds.
   *
   * @param states the state at each position that the census counted
   */
  public void warn(Census census, LongFunction<double[]> states, Consumer<String> warnings) {
    for (NodeStatus status : NodeStatus.values()) {
      if (!status.hasValue() && census.count(status) > 0) {
        double[] example = states.apply(census.first(status));
        String where =
            String.format(
                Locale.ROOT,
                "%,d of %,d states (such as %s), whose value is -inf",
                census.count(status),
                census.size(),
                PointText.describe(problem.model().stateNames(), example));
        warnings.accept(explain(status, where, example));
      }
    }
  }

  private String explain(NodeStatus status, String where, double[] example) {
    return switch (status) {
      case UNREACHABLE ->
          "the search found the terminal set unreachable from %s; try a longer horizon than %s"
              .formatted(where, PointText.number(problem.horizon()));
      case INVALID ->
          "the problem gives NaN or overflows at %s: %s"
              .formatted(where, compiled.explainInvalid(example));
      default ->
          "no witness was found at %s; try a longer horizon or a higher effort".formatted(where);
    };
  }
}
