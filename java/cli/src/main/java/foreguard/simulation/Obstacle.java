package foreguard.simulation;

import foreguard.runtime.BarrierTable;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * One copy of a table's constraint, moved and shifted: its barrier is H(x - at) + lambda(t).
 *
 * @param at what is subtracted from each state that it names
 * @param shift lambda, as a function of the time
 */
public record Obstacle(Map<String, Double> at, DoubleUnaryOperator shift) {
  /** Copies {@code at}. */
  public Obstacle {
    at = Map.copyOf(at);
  }

  /** Returns h(x - at) + lambda(t), which is negative where the constraint is broken. */
  public double clearance(BarrierTable table, double time, double... state) {

    List<String> names = table.grid().names();
    double[] relative = state.clone();
    for (int i = 0; i < Math.min(relative.length, names.size()); i++) {
      relative[i] -= at.getOrDefault(names.get(i), 0.0);
    }
    return table.constraint(relative) + shift.applyAsDouble(time);
  }
}
