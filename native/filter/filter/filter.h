// One step of the safety filter.
#pragma once

#include "backup/plan_search.h"
#include "cbf/cbf_qp.h"
#include "filter/paper_filter.h"
#include "filter/stand_ins.h"
#include "verifier/plan_verifier.h"
#include "watch/watcher.h"

static guard_status filterStep(Filter* filter, double time, const double* state, const double* wanted, double* input) {
  // The prediction stands in for a bad state, and the fallback for a bad baseline.
  StandIns* given = &filter->standIns;
  Fault doubt = takeArguments(filter, time, state, wanted);

  // Compare the state with its prediction. That corrects the model, and sets the reserve.
  moveDelayLine(filter, given->time);
  if (GUARD_TUBES && doubt == kNoFault) {
    observeState(filter, given->time, given->state);
  } else {
    skipState(filter);
  }

#if HAS_CLOUDS
  // Without a fresh cloud, the machine falls back, clear of the points that it saw last.
  doubt = worseFault(doubt, mindClouds(filter, time));

#endif
  // Look past the delay, to the state at which this input will act. Read each barrier there.
  beginStep(filter, given->time, given->state);
  Fault fault = beginRows(filter, filter->verifier.start);

  // Pass a harmless baseline. Otherwise H proposes an input, and the search finds the plan.
  if (filter->settings.plans && fault != kInvalidInput && filter->obstacleCount > 0) {
    beginPlanSearch(filter, given->baseline);
    if (!baselinePasses(filter, given->baseline)) {
      const Proposal proposal = solveCbfQp(filter, given->baseline, needsProposal(filter), input);
      fault = worseFault(fault, proposal.fault);
      correctBaseline(filter, given->baseline, input, proposal.binding);
    }
    endPlanSearch(filter, input);
  } else {
    const Proposal proposal = solveCbfQp(filter, baselineUnder(filter, fault), true, input);
    fault = worseFault(fault, proposal.fault);
    skipPlanSearch(filter, proposal.binding);
  }

  // Only the verifier can call the result safe. The one exception is a filter without plans.
  const guard_status status = filter->settings.plans
                                  ? certify(filter, lastPlan(filter), given->baseline, input)
                                  : paperStatus(fault, startClearance(filter), given->baseline, input);

  noteInput(given, input);
  observePusher(filter, filter->planSearch.culprit);
  sendInput(&filter->delayLine, input);
  return guard_is_safe(status) && doubt == kNoFault ? status : unsafeStatus(worseFault(fault, doubt));
}
