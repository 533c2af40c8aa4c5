// The parameters of a problem's filter, and all that follows a change of f.
#pragma once

#include "fallback/retrim.h"
#include "filter/filter_builder.h"
#if !HAS_ROBOT
#include "model/model_samples.h"
#endif
#include "verifier/commitment.h"

#if !HAS_ROBOT
// f is tried again once a parameter has changed by this share.
static const double kNotableChange = 0.1;
#endif

bool guard_set_parameter(guard_filter* filter, int parameter, double value) {
  if (!requireReady(filter) || parameter < 0 || parameter >= GUARD_PARAMETERS) {
    return refuse(filter, "there is no such parameter; give one of the GUARD_PARAMETER_ names");
  }
  if (!isfinite(value)) {
    return refuse(filter, "a parameter is not finite; give a finite number");
  }
  if (filter->parameters[1 + parameter] == value) {
    return true;
  }
  filter->parameters[1 + parameter] = value;
  changeWorld(filter);
  if (kIsInDynamics[1 + parameter]) {
    filter->modelChanges = true;
    forgetMemo(filter->memo);
    if (kRetrims) {
      retrim(filter);
    }
  }
  return true;
}

// Starts a step. A tube holds only for the f that it was made with, and if f changed at a stroke, the last step says
// nothing of it. An f that has become faster needs shorter steps, but a robot's are those of its plans.
static void followParameters(Filter* filter) {
  if (filter->modelChanges) {
    forgetTubes(filter);
    if (!filter->modelChangedLast) {
      skipState(filter);
    }
  }
  filter->modelChangedLast = filter->modelChanges;
  filter->modelChanges = false;
#if !HAS_ROBOT
  bool isNotable = false;
  for (int k = 1; k <= GUARD_PARAMETERS; k++) {
    const double tried = filter->triedParameters[k];
    isNotable |= kIsInDynamics[k] && fabs(filter->parameters[k] - tried) > kNotableChange * fabs(tried);
  }
  if (isNotable) {
    copyVector(filter->parameters, filter->triedParameters, GUARD_PARAMETERS + 1);
    filter->coarseStep = lesser(filter->coarseStep, accurateStep(filter));
    filter->fineStep = lesser(filter->fineStep, filter->coarseStep);
  }
#endif
}
