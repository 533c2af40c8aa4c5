// The status without plans, which is the paper's filter and the one exception to the verifier. It says only that the
// state keeps every constraint and the input meets the barrier conditions, and proves nothing of the future.
#pragma once

#include "cbf/fault.h"
#include "elementary/arithmetic.h"

static guard_status paperStatus(Fault fault, double clearance, const double* baseline, const double* input) {
  if (fault != kNoFault || !(clearance >= 0)) {
    return unsafeStatus(fault);
  }
  return identical(input, baseline, NU) ? GUARD_UNCHANGED : GUARD_CORRECTED;
}
