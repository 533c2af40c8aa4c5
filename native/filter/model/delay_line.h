// The inputs that have been sent but do not act yet. Without a delay there are none.
#pragma once

#include "elementary/arithmetic.h"

typedef struct guard_delay_line DelayLine;

static inline int slotOf(const DelayLine* line, int age) { return (line->oldest + age) % line->capacity; }

static void dropOldest(DelayLine* line) {
  line->oldest = slotOf(line, 1);
  line->size--;
}

static inline bool isDelayed(const Filter* filter) { return filter->settings.delay > 0 && isfinite(filter->time); }

// Starts a step, and drops the inputs that have been replaced by then. Returns how many act before this step's does.
static int moveDelayLine(Filter* filter) {
  if (!isDelayed(filter)) {
    return 0;
  }
  DelayLine* line = &filter->delayLine;
  const double time = filter->time;
  const double newest = line->size > 0 ? line->sent[slotOf(line, line->size - 1)].time : time;
  line->size = newest > time ? 0 : line->size;
  for (int k = 0; newest == time && k < line->size; k++) {
    // The caller's clock stands still, so each step counts as one period.
    line->sent[slotOf(line, k)].time -= filter->settings.period;
  }
  while (line->size > 1 && line->sent[slotOf(line, 1)].time + filter->settings.delay <= time) {
    dropOldest(line);
  }
  return line->size + 1;
}

// Until the first input arrives, the member of U that is nearest to 0 acts.
static const double* pendingInput(const Filter* filter, int k) {
  return k == 0 ? filter->inputSet.member : filter->delayLine.sent[slotOf(&filter->delayLine, k - 1)].input;
}

// Returns the time from this step until a pending input is replaced. It may be past already.
static double pendingEnd(const Filter* filter, int k) {
  const DelayLine* line = &filter->delayLine;
  const double delay = filter->settings.delay;
  return k == line->size ? delay : line->sent[slotOf(line, k)].time + delay - filter->time;
}

static void sendInput(Filter* filter, const double* input) {
  DelayLine* line = &filter->delayLine;
  if (isDelayed(filter)) {
    if (line->size == line->capacity) {
      dropOldest(line);
    }
    const int slot = slotOf(line, line->size++);
    line->sent[slot].time = filter->time;
    copyVector(input, line->sent[slot].input, NU);
  }
}
