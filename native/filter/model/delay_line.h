// The inputs that were sent lately, from the oldest to the newest. Number 0 stands for whatever acted before the first
// of them, and the line's size is the number of the newest.
#pragma once

#include "elementary/arithmetic.h"

typedef struct guard_delay_line DelayLine;

static inline int slotOf(const DelayLine* line, int age) { return (line->oldest + age) % GUARD_SENT; }

static inline void clearDelayLine(DelayLine* line) {
  line->size = 0;
  line->hasDropped = false;
}

// Starts a step.
static void moveDelayLine(Filter* filter, double time) {
  DelayLine* line = &filter->delayLine;
  const double newest = line->size > 0 ? line->sent[slotOf(line, line->size - 1)].time : time;
  line->now = time;
  if (newest > time) {
    clearDelayLine(line);
  }
  for (int k = 0; newest == time && k < line->size; k++) {
    // The caller's clock stands still, so each step counts as one period.
    line->sent[slotOf(line, k)].time -= filter->settings.period;
  }
}

static const double* sentInput(const DelayLine* line, int k) {
  return k == 0 ? line->idle : line->sent[slotOf(line, k - 1)].input;
}

// Returns the time from this step until an input is replaced. It may be past already.
static double sentEnd(const DelayLine* line, int k, double delay) {
  return k == line->size ? delay : line->sent[slotOf(line, k)].time - line->now + delay;
}

// Returns the number of the input that acts just after a time from this step, under a delay.
static int actingAt(const Filter* filter, double ahead, double delay) {
  int k = filter->delayLine.size;
  while (k > 0 && sentEnd(&filter->delayLine, k - 1, delay) > ahead + 1e-6 * filter->settings.period) {
    k--;
  }
  return k;
}

// Returns whether an input that there was no room to keep may still act.
static bool lacksInputs(const Filter* filter) {
  return filter->delayLine.hasDropped && actingAt(filter, 0, filter->mismatch.delay + filter->mismatch.jitter) == 0;
}

static void sendInput(DelayLine* line, const double* input) {
  if (!isfinite(line->now)) {
    return;
  }
  if (line->size == GUARD_SENT) {
    line->oldest = slotOf(line, 1);
    line->size--;
    line->hasDropped = true;
  }
  const int slot = slotOf(line, line->size++);
  line->sent[slot].time = line->now;
  copyVector(input, line->sent[slot].input, NU);
}
