package foreguard.internal.grid;

import foreguard.internal.domain.PointText;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.NonFiniteTrace;
import foreguard.runtime.NodeStatus;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/** Numbered states, counted by status. It tells the user why some have no value. */
public final class StatusCounts {
  private final long size;
  private final Map<NodeStatus, Long> counts = new EnumMap<>(NodeStatus.class);
  private final long[] firsts = new long[NodeStatus.values().length];

  /** Counts the statuses at the positions from 0 up to {@code size}. */
  public StatusCounts(long size, LongFunction<NodeStatus> statuses) {
    this.size = size;
    long[] byCode = new long[firsts.length];
    for (long position = 0; position < size; position++) {
      int code = statuses.apply(position).code();
      if (byCode[code]++ == 0) {
        firsts[code] = position;
      }
    }
    for (NodeStatus status : NodeStatus.values()) {
      counts.put(status, byCode[status.code()]);
    }
  }

  /** Returns the number of states with each status. */
  public Map<NodeStatus, Long> counts() {
    return counts;
  }

  /** Warns of each status without a value, given the state at each position. */
  public void warn(
      ProblemDefinition problem, LongFunction<double[]> states, Consumer<String> warnings) {
    counts.forEach(
        (status, count) -> {
          if (!status.hasValue() && count > 0) {
            warnings.accept(explain(problem, status, states.apply(firsts[status.code()])));
          }
        });
  }

  private String explain(ProblemDefinition problem, NodeStatus status, double[] example) {
    String where =
        String.format(
            Locale.ROOT,
            "%,d of %,d states (such as %s), whose value is -inf",
            counts.get(status),
            size,
            PointText.describe(problem.model().stateNames(), example));
    return switch (status) {
      case UNREACHABLE ->
          "the search found the terminal set unreachable from %s; try a longer horizon than %s"
              .formatted(where, PointText.number(problem.horizon()));
      case INVALID ->
          "the problem gives NaN or overflows at %s: %s"
              .formatted(where, NonFiniteTrace.explain(problem, example));
      default ->
          "no witness was found at %s; try a longer horizon or a higher effort".formatted(where);
    };
  }
}
