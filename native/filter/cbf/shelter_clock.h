// Stops the clock of a predicted path while the machine is sheltered. Under "apart, or at rest", B is then the gap that
// is left when the machine has stopped. It would otherwise be the same small number whenever anybody could come.
#pragma once

#include "constraint/constraint_set.h"
#include "fallback/fallback_timing.h"

typedef struct guard_shelter_clock ShelterClock;

// The shelter is entered where it has this share of its value at the next knot.
static const double kJustInside = 0.01;

static void startClock(Filter* filter, const double* state) {
  ShelterClock* clock = &filter->shelterClock;
  copyVector(state, clock->entry, NX);
  copyVector(state, clock->last, NX);
  copyVector(state, clock->exposed, NX);
  clock->shelter = clock->leastShelter = shelterAt(filter, state);
}

// Moves on to a state, and returns whether the shelter was entered on the way. The clock stops two knots after that, as
// the plant may be late.
static bool advanceClock(Filter* filter, const double* state) {
  ShelterClock* clock = &filter->shelterClock;
  const double before = clock->shelter;
  clock->shelter = shelterAt(filter, state);
  const bool enters = before < 0 && clock->shelter >= 0;
  if (enters) {
    const double share = (kJustInside * clock->shelter - before) / (clock->shelter - before);
    for (int i = 0; i < NX; i++) {
      clock->entry[i] = clock->last[i] + share * (state[i] - clock->last[i]);
    }
    clock->entry[kClock] += 2 * fallbackInterval(filter);
    for (int i = 0; i < NX; i++) {
      clock->exposed[i] = kRoles[i].isPosition || kRoles[i].isHeading ? clock->entry[i] : clock->exposed[i];
    }
  } else if (clock->shelter < clock->leastShelter) {
    clock->leastShelter = clock->shelter;
    copyVector(state, clock->exposed, NX);
  }
  copyVector(state, clock->last, NX);
  return enters;
}

static inline bool isClockStopped(const Filter* filter) { return filter->shelterClock.shelter >= 0; }

// Writes the last state, with the time that counts there.
static void readClock(const Filter* filter, double* state) {
  copyVector(filter->shelterClock.last, state, NX);
  state[kClock] = isClockStopped(filter) ? filter->shelterClock.entry[kClock] : state[kClock];
}

// Lowers the parts by their values where the shelter was entered. One that only the shelter keeps up takes the value
// that it hides, which has a slope.
static void lowerAtEntry(const Filter* filter, double* least) {
  const ShelterClock* clock = &filter->shelterClock;
  const double shelter = shelterAt(filter, clock->entry);
  double parts[GUARD_PARTS];
  double hidden[GUARD_PARTS] = {0};
  bool isKnown = false;
  clearanceParts(filter, filter->obstacles, clock->entry, 0, parts);
  for (int i = 0; i < GUARD_PARTS; i++) {
    if (parts[i] == shelter && !isKnown) {
      clearanceParts(filter, filter->obstacles, clock->exposed, 0, hidden);
      isKnown = true;
    }
    least[i] = lesser(least[i], parts[i] == shelter ? hidden[i] : parts[i]);
  }
}
