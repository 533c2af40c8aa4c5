package foreguard.runtime.internal.value;

import foreguard.runtime.internal.storage.TableData;

/** Makes the value function that suits a table. */
public final class ValueFunctions {
  private ValueFunctions() {}

  /** Returns a table's barrier in the full states, for one thread, given its largest H. */
  public static ValueFunction of(TableData table, double largestValue) {
    ValueFunction onGrid = new TableValueFunction(table.guarded(), largestValue);
    return table
        .geometry()
        .reduction()
        .<ValueFunction>map(reduction -> new ReducedValueFunction(onGrid, table, reduction))
        .orElse(onGrid);
  }
}
