package foreguard.benchmarks.export;

/**
 * One step, as both filters are asked it.
 *
 * @param placedAt the time at which the obstacles stand, which is finite even if the step's is not
 */
@SuppressWarnings("ArrayRecordComponent") // Queries are never compared.
record Query(
    World world, Change change, double placedAt, double time, double[] state, double[] baseline) {
  /** What happens before the step, in the order of native/filter/tests/driver.c. */
  enum Change {
    NONE,
    RESTART,
    RENEW_FIRST_OBSTACLE
  }
}
