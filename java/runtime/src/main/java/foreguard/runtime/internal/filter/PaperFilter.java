package foreguard.runtime.internal.filter;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.cbf.Fault;
import java.util.Arrays;

/**
 * The status under {@code plans(false)}, which is the paper's filter and the one exception to the
 * verifier. It says only that the state keeps every constraint and the input meets the barrier
 * conditions, and proves nothing of the future.
 */
final class PaperFilter {
  private PaperFilter() {}

  static FilterStatus status(Fault fault, double clearance, double[] baseline, double[] input) {
    if (fault != Fault.NONE || !(clearance >= 0)) {
      return fault.status();
    }
    return Arrays.equals(input, baseline) ? FilterStatus.UNCHANGED : FilterStatus.CORRECTED;
  }
}
