package foreguard.runtime.internal.filter;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.cbf.Fault;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import java.util.Optional;

/**
 * The safety filter, for tables, online problems and disturbances alike. It is immutable: all that
 * changes is in a {@link FilterState}, so one filter serves any number of machines and threads.
 */
public record Filter(Model model, Tuning tuning, PlanTiming timing, Optional<Fallback> fallback) {
  /** Writes the input to apply. It may be the baseline's own array. Nothing is allocated. */
  public FilterStatus step(
      FilterState s, double time, double[] state, double[] baseline, double[] input) {
    // The prediction stands in for a bad state, and the fallback for a bad baseline.
    StandIns given = s.standIns;
    Fault doubt = given.take(time, state, baseline, s.plan());

    // Compare the state with its prediction. That corrects the model, and sets the reserve.
    s.delayLine.moveTo(given.time);
    if (doubt == Fault.NONE) {
      s.watcher.observe(given.time, given.state);
    } else {
      s.watcher.skip();
    }

    // Without a fresh cloud, the machine falls back, clear of the points that it saw last.
    doubt = doubt.orWorse(given.mindClouds(s.plan()));

    // Look past the delay, to the state at which this input will act. Read each barrier there.
    s.verifier.begin(given.time, given.state, s.start);
    s.backupPolicy.arrive(s.start, s.plan());
    Fault fault = s.cbfQp.begin(given.time, s.start);

    // Pass a harmless baseline. Otherwise H proposes an input, and the search finds the plan.
    if (tuning.plans() && fault != Fault.INVALID_INPUT && s.barriers.size() > 0) {
      s.planSearch.begin(given.time, s.start, given.baseline);
      if (!s.planSearch.passes(given.baseline, s.cbfQp)) {
        fault = s.cbfQp.solve(given.baseline, s.planSearch.needsProposal(), input).orWorse(fault);
        s.planSearch.correct(given.baseline, input, s.cbfQp.binding());
      }
      s.planSearch.end(input);
    } else {
      fault = s.cbfQp.solve(given.baselineUnder(fault, s.plan()), true, input).orWorse(fault);
      s.planSearch.skip(s.cbfQp.binding());
    }

    // Only the verifier can call the result safe. The one exception is plans(false).
    FilterStatus status =
        tuning.plans()
            ? s.verifier.certify(s.plan(), given.baseline, input)
            : PaperFilter.status(fault, s.verifier.startClearance(), given.baseline, input);
    boolean isSafe = status.isSafe() && doubt == Fault.NONE;

    given.end(input);

    s.deadlockResolution.observe(
        isSafe, given.state, given.baseline, s.plan(), s.planSearch.culprit());
    s.delayLine.send(input);
    return isSafe ? status : fault.orWorse(doubt).status();
  }
}
