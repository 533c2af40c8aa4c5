package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** Makes tables and compares them node by node. */
final class Tables {
  /** How far a value may fall below the best known one. */
  static final double TOLERANCE = 0.01;

  private Tables() {}

  static BarrierTable of(Problem problem) {
    return Synthesis.of(problem).run().table();
  }

  /** Asserts that no node is more than {@link #TOLERANCE} below the bound. */
  static void assertAtLeast(BarrierTable table, LongToDoubleFunction bound) {
    assertOrdered(table, bound, table::nodeValue, TOLERANCE);
  }

  /** Asserts that no node is above the bound by more than rounding. */
  static void assertAtMost(BarrierTable table, LongToDoubleFunction bound) {
    assertOrdered(table, table::nodeValue, bound, 1e-6);
  }

  static void assertSame(BarrierTable table, LongToDoubleFunction expected) {
    assertOrdered(table, expected, table::nodeValue, TOLERANCE);
    assertOrdered(table, table::nodeValue, expected, TOLERANCE);
  }

  private static void assertOrdered(
      BarrierTable table, LongToDoubleFunction low, LongToDoubleFunction high, double slack) {
    List<String> faults =
        LongStream.range(0, table.grid().size())
            .filter(node -> !(low.applyAsDouble(node) <= high.applyAsDouble(node) + slack))
            .mapToObj(
                node ->
                    "at %s (%s), %s is above %s"
                        .formatted(
                            Arrays.toString(table.grid().state(node)),
                            table.nodeStatus(node),
                            low.applyAsDouble(node),
                            high.applyAsDouble(node)))
            .toList();
    assertThat(faults.stream().limit(5))
        .as("%s of %s nodes", faults.size(), table.grid().size())
        .isEmpty();
  }
}
