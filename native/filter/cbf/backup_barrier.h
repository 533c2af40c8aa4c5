// The barrier that is made of the fallback. Both kinds define the same functions.
#pragma once

#if HAS_ROBOT
#include "cbf/braking_barrier.h"
#else
#include "cbf/fallback_barrier.h"
#endif
