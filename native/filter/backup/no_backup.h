// The backup policy of a filter that has only the fallback's plans. It finds none of its own.
#pragma once

#include "backup/family.h"
#include "elementary/arithmetic.h"

static inline bool findAny(Filter* filter, const double* hint, Family family) {
  (void)filter, (void)hint, (void)family;
  return false;
}

static inline bool findAfter(Filter* filter, const double* input, Family family) {
  return findAny(filter, input, family);
}

static inline bool stepsAside(Filter* filter, const double* proposal) { return findAny(filter, proposal, kDetours); }

static inline void observePusher(Filter* filter, int binding) { (void)filter, (void)binding; }
