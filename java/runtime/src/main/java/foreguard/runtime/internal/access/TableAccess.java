package foreguard.runtime.internal.access;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.TableData;
import java.lang.invoke.MethodHandles;
import java.util.function.Function;

/**
 * Lets Foreguard's own modules see into a table, whose public signatures mention no internal type.
 * {@link BarrierTable} hands over both conversions as it is initialised.
 */
@SuppressWarnings({"NullAway.Init", "NonFinalStaticField"})
public final class TableAccess {
  private static Function<BarrierTable, TableData> unwrap;
  private static Function<TableData, BarrierTable> wrap;

  private TableAccess() {}

  /** For {@link BarrierTable} alone. */
  public static void connect(
      Function<BarrierTable, TableData> contents, Function<TableData, BarrierTable> table) {
    unwrap = contents;
    wrap = table;
  }

  /** Returns the contents of a table. */
  public static TableData dataOf(BarrierTable table) {
    return unwrap.apply(table);
  }

  /** Returns a table over these contents, which must not change afterwards. */
  public static BarrierTable of(TableData data) {
    try {
      MethodHandles.lookup().ensureInitialized(BarrierTable.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError("a public class of this module is accessible", e);
    }
    return wrap.apply(data);
  }
}
