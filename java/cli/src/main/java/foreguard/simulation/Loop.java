package foreguard.simulation;

import java.math.BigDecimal;
import java.util.List;

/**
 * The control loop of a scenario.
 *
 * @param baseline from the states, then the time, to the inputs
 */
record Loop(
    List<Double> start,
    double duration,
    double period,
    Formulas baseline,
    FilterSettings filter,
    List<Obstacle> obstacles) {

  /** The last step is shorter where the period does not divide the duration. */
  int steps() {
    return (int) Math.max(1, Math.ceil(duration / period - 1e-9));
  }

  /** Multiplies decimals, so that the time of step 35 of 0.02 is 0.7 and not 0.7000000000000001. */
  double time(int step) {
    return step == steps()
        ? duration
        : BigDecimal.valueOf(period).multiply(BigDecimal.valueOf(step)).doubleValue();
  }
}
