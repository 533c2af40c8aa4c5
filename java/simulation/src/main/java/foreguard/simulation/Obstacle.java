package foreguard.simulation;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.table.GridTable;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * One copy of a table's constraint, moved, turned and shifted: its barrier is H(x - at) +
 * lambda(t), with x - at turned back by the angle.
 *
 * @param at what is subtracted from each state that it names
 * @param shift lambda, as a function of the time
 * @param turn the angle, anticlockwise; 0 unless the problem has a pose
 */
public record Obstacle(Map<String, Double> at, DoubleUnaryOperator shift, double turn) {
  /** Copies {@code at}. */
  public Obstacle {
    at = Map.copyOf(at);
  }

  /** Returns h(x - at) + lambda(t), which is negative where the constraint is broken. */
  public double clearance(BarrierTable table, double time, double... state) {
    var frame = GridTable.dataOf(table).frameAt(at, turn);
    // A state of another length goes to the table as it is, to be refused there.
    double[] local = state.length == table.grid().dimension() ? frame.toLocal(state, 0) : state;
    return table.constraint(local) + shift.applyAsDouble(time);
  }
}
