package foreguard.runtime.internal;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.util.Optional;

/**
 * What a {@link BarrierTable} holds. Foreguard's own modules convert between the two here, by
 * reflection, so that the table's public signatures mention no internal type.
 *
 * @param problem the problem file's text
 * @param plant absent where a file holds only the arrays that every table must have
 */
public record TableData(Grid grid, NodeStore nodes, String problem, Optional<Plant> plant) {
  private static final VarHandle DATA;
  private static final Constructor<BarrierTable> CONSTRUCTOR;

  static {
    try {
      DATA =
          MethodHandles.privateLookupIn(BarrierTable.class, MethodHandles.lookup())
              .findVarHandle(BarrierTable.class, "data", TableData.class);
      CONSTRUCTOR = BarrierTable.class.getDeclaredConstructor(TableData.class);
      CONSTRUCTOR.setAccessible(true);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Returns the contents of a table. */
  public static TableData of(BarrierTable table) {
    return (TableData) DATA.get(table);
  }

  /** Returns a table over these contents, which must not change afterwards. */
  public BarrierTable toTable() {
    try {
      return CONSTRUCTOR.newInstance(this);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
