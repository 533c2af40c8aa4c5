package foreguard.runtime.internal.filter;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.cbf.Fault;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;

/**
 * The safety filter, for tables, online problems and disturbances alike. It is immutable: all that
 * changes is in a {@link FilterState}, so one filter serves any number of machines and threads.
 */
public record Filter(Model model, Tuning tuning, PlanTiming timing) {
  /** Writes the input to apply. It may be the baseline's own array. Nothing is allocated. */
  public FilterStatus step(
      FilterState s, double time, double[] state, double[] baseline, double[] input) {
    copy(baseline, s.baseline);

    // Look past the delay, to the state at which this input will act. Online, predict H there.
    s.verifier.begin(time, state, s.delayLine, s.start);
    s.backupPolicy.arrive(s.start, s.plan());

    // Propose the nearest input that meets the barrier conditions of the value functions.
    Fault fault = s.cbfQp.solve(time, s.start, s.baseline, input);

    // Change the proposal as little as lets the backup policy follow it with a plan.
    if (tuning.plans() && s.cbfQp.hasValidState() && s.barriers.size() > 0) {
      s.planSearch.run(time, s.start, input, s.cbfQp.binding());
    } else {
      s.planSearch.skip(s.cbfQp.binding());
    }

    // Only the verifier can call the result safe. The one exception is plans(false).
    FilterStatus status =
        tuning.plans()
            ? s.verifier.certify(s.plan(), s.baseline, input)
            : PaperFilter.status(fault, s.verifier.startClearance(), s.baseline, input);

    s.deadlockResolution.observe(
        status.isSafe(), state, s.baseline, s.plan(), s.planSearch.culprit());
    s.delayLine.send(input);
    return status.isSafe() ? status : fault.status();
  }
}
