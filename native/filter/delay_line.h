// The inputs that have been sent but do not act yet, and where they will take the system.
#pragma once

#include "opponent.h"

typedef struct guard_delay_line DelayLine;

static inline int slotOf(const DelayLine* line, int age) { return (line->oldest + age) % line->capacity; }

static void dropOldest(DelayLine* line) {
  line->oldest = slotOf(line, 1);
  line->size--;
}

static void sendInput(DelayLine* line, double time, const double* input) {
  if (line->size == line->capacity) {
    dropOldest(line);
  }
  const int slot = slotOf(line, line->size++);
  line->sent[slot].time = time;
  copyVector(input, line->sent[slot].input, NU);
}

// Writes the state at which an input sent now will act. Returns whether the way there is clear.
static bool predictArrival(Filter* filter, const double* state, double* arrival) {
  DelayLine* line = &filter->delayLine;
  Flight* flight = &filter->flight;
  const double time = filter->time;
  const double delay = filter->settings.delay;
  const double newest = line->size > 0 ? line->sent[slotOf(line, line->size - 1)].time : time;
  line->size = newest > time ? 0 : line->size;
  for (int k = 0; newest == time && k < line->size; k++) {
    // The caller's clock stands still, so each step counts as one period.
    line->sent[slotOf(line, k)].time -= filter->settings.period;
  }
  while (line->size > 1 && line->sent[slotOf(line, 1)].time + delay <= time) {
    dropOldest(line);
  }
  startFlight(flight, state, 0, 0, INF);
  for (int k = 0; k <= line->size; k++) {
    const double until = k == line->size ? delay : line->sent[slotOf(line, k)].time + delay - time;
    if (until - flight->ahead > 1e-9 * filter->settings.period) {
      flyInput(filter, k == 0 ? filter->inputs.member : line->sent[slotOf(line, k - 1)].input, until - flight->ahead);
    }
  }
  copyVector(flight->state, arrival, NX);
  return harmOf(flight) == 0;
}
