// One step of the safety filter.
#pragma once

#include "backup/plan_search.h"
#include "cbf/cbf_qp.h"
#include "filter/paper_filter.h"
#include "verifier/plan_verifier.h"

static guard_status filterStep(Filter* filter, double time, const double* state, const double* wanted, double* input) {
  double baseline[NU];
  copyVector(wanted, baseline, NU);

  // Look past the delay, to the state at which this input will act.
  beginStep(filter, time, state);

  // Propose the nearest input that meets the barrier conditions.
  const Proposal proposal = solveCbfQp(filter, filter->verifier.start, baseline, input);

  // Change the proposal as little as lets the backup policy follow it with a plan.
  if (filter->settings.plans && proposal.hasValidState && filter->obstacleCount > 0) {
    runPlanSearch(filter, input, proposal.binding);
  } else {
    skipPlanSearch(filter, proposal.binding);
  }

  // Only the verifier can call the result safe. The one exception is a filter without plans.
  const guard_status status = filter->settings.plans
                                  ? certify(filter, lastPlan(filter), baseline, input)
                                  : paperStatus(proposal.fault, startClearance(filter), baseline, input);

  observePusher(filter, filter->planSearch.culprit);
  sendInput(filter, input);
  return guard_is_safe(status) ? status : unsafeStatus(proposal.fault);
}
