package foreguard.internal.diagnosis;

import foreguard.internal.domain.Domain;
import foreguard.runtime.BarrierTable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Seeded random states at which a table has a value. */
public final class TableSamples {
  private static final int DRAWS = 20_000;

  private TableSamples() {}

  public static List<double[]> insideCells(BarrierTable table) {
    var region = Domain.of(table.grid());
    var random = new SplittableRandom(5);
    return withValue(table, Stream.generate(() -> region.sample(random)).limit(DRAWS));
  }

  public static List<double[]> nodes(BarrierTable table) {
    return withValue(
        table,
        new SplittableRandom(6)
            .longs(DRAWS, 0, table.grid().size())
            .distinct()
            .mapToObj(table.grid()::state));
  }

  /** Returns the safe states that are nearest the safe set's edge, by their value. */
  public static List<double[]> barelySafe(BarrierTable table, List<double[]> states, int count) {
    return states.stream()
        .map(state -> Map.entry(state, table.value(state)))
        .filter(entry -> entry.getValue() >= 0)
        .sorted(Comparator.comparingDouble(Map.Entry::getValue))
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static List<double[]> withValue(BarrierTable table, Stream<double[]> states) {
    return states.filter(state -> table.value(state) > Double.NEGATIVE_INFINITY).toList();
  }
}
