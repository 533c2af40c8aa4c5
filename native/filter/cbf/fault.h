// What went wrong in a step, from the least to the worst. It explains a step that is not safe, and cannot call one
// safe.
#pragma once

typedef enum { kNoFault, kInfeasible, kOutsideTable, kUncertified, kInvalidInput, kStaleCloud } Fault;

static inline Fault worseFault(Fault a, Fault b) { return a >= b ? a : b; }

static inline guard_status unsafeStatus(Fault fault) {
  static const guard_status statuses[] = {
    GUARD_INFEASIBLE,
    GUARD_INFEASIBLE,
    GUARD_OUTSIDE_TABLE,
    GUARD_UNCERTIFIED,
    GUARD_INVALID_INPUT,
#if HAS_CLOUDS
    GUARD_STALE_CLOUD
#endif
  };
  return statuses[fault];
}
