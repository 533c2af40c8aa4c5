package foreguard.runtime.internal.measured;

/**
 * The gap between a body and something of too many parts for a formula, such as a map's cells or a
 * cloud's points, as a function of the body's pose. It is never above the true distance. It is
 * immutable, and equal to another that measures the same.
 */
public interface Proximity {
  /** Returns how many numbers a pose has. */
  int arity();

  /** Returns a means to measure it, for one thread. */
  Probe newProbe();
}
