// A robot takes no detours. Its barrier slides it along what it meets.
#pragma once

#include "elementary/arithmetic.h"

static inline void resetDetour(Filter* filter) { filter->detour.turned = -1; }
static inline void dropDetour(Filter* filter) { resetDetour(filter); }
