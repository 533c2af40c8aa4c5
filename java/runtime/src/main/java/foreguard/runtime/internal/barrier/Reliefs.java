package foreguard.runtime.internal.barrier;

import foreguard.runtime.internal.TableData;

/** Makes the relief that suits a table. */
public final class Reliefs {
  private Reliefs() {}

  /** Returns a table's barrier in the full states, for one thread, given its largest H. */
  public static Relief of(TableData table, double height) {
    Relief onGrid = new BarrierFunction(table, height);
    return table
        .geometry()
        .reduction()
        .<Relief>map(reduction -> new ReducedFunction(onGrid, table, reduction))
        .orElse(onGrid);
  }
}
