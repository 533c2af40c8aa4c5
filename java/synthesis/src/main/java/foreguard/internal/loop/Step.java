package foreguard.internal.loop;

import foreguard.runtime.FilterStatus;

/**
 * What happened at one sample time. The loop never touches these arrays again.
 *
 * @param state the true state; the baseline and the filter saw it with its measurement error
 * @param input what the filter sent, which reaches the plant after its delay
 * @param barriers each obstacle's barrier, as the filter saw it
 * @param fallbackActs whether the filter's fallback acted
 * @param clearance the true clearance at this time
 * @param leastClearance the least of the run so far, between samples too; NaN once it is undefined
 * @param nanos how long the filter took
 */
@SuppressWarnings("ArrayRecordComponent") // Steps are handed on and never compared.
public record Step(
    int index,
    double time,
    double[] state,
    double[] baseline,
    double[] input,
    double[] barriers,
    FilterStatus status,
    boolean fallbackActs,
    double clearance,
    double leastClearance,
    long nanos) {}
