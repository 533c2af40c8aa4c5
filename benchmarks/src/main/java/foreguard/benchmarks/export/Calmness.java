package foreguard.benchmarks.export;

import foreguard.benchmarks.export.Query.Change;
import foreguard.runtime.BarrierTable;
import java.util.List;
import java.util.stream.IntStream;

/** How many of a filter's steps changed the baseline within its bounds, and how many were jolts. */
record Calmness(long changed, long jolts) {
  /** In a jolt, the input changes by this share of a range more than the baseline does. */
  private static final double JOLT = 0.25;

  static Calmness of(List<Query> queries, List<Answer> answers) {
    BarrierTable table = queries.get(0).world().table();
    List<double[]> asked = queries.stream().map(query -> bounded(table, query.baseline())).toList();
    List<double[]> given = answers.stream().map(Answer::input).toList();
    long changed = 0;
    long jolts = 0;
    for (int k = 0; k < asked.size(); k++) {
      changed += distance(table, asked.get(k), given.get(k)) == 0 ? 0 : 1;
      if (queries.get(k).change() != Change.RESTART) {
        double wanted = distance(table, asked.get(k - 1), asked.get(k));
        jolts += distance(table, given.get(k - 1), given.get(k)) - wanted > JOLT ? 1 : 0;
      }
    }
    return new Calmness(changed, jolts);
  }

  private static double[] bounded(BarrierTable table, double[] input) {
    return IntStream.range(0, input.length)
        .mapToDouble(i -> Math.max(table.inputMin(i), Math.min(table.inputMax(i), input[i])))
        .toArray();
  }

  /** Returns the largest difference in an input, as a share of its range. */
  private static double distance(BarrierTable table, double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .filter(i -> one[i] != other[i])
        .mapToDouble(i -> Math.abs(one[i] - other[i]) / (table.inputMax(i) - table.inputMin(i)))
        .max()
        .orElse(0);
  }
}
