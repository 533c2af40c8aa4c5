// The local minima of a shift that varies, over the times that plans reach. They are found on a fine lattice, which is
// scanned once: each step adds only the times that are new.
#pragma once

#include "constraint/shift.h"

typedef struct guard_dips Dips;

// The spacings of the lattice in the span that a step looks over.
enum { kDipSamples = 4096 };

// Finds the bottom near the last sample. A dip for which there is no room is joined to the last one.
static void refineDip(Obstacle* obstacle, double spacing) {
  Dips* dips = &obstacle->dips;
  double time = dips->until;
  double value = dips->last;
  for (int k = 1; k <= 16; k++) {
    const double centre = time;
    for (int side = -1; side <= 1; side += 2) {
      const double probe = greater(dips->since, centre + side * spacing / (1 << k));
      const double found = shiftOf(obstacle, probe);
      time = found < value ? probe : time;
      value = found < value ? found : value;
    }
  }
  if (dips->count < GUARD_DIPS) {
    dips->found[dips->count].start = time;
    dips->found[dips->count++].value = value;
  }
  dips->found[dips->count - 1].end = time;
  dips->found[dips->count - 1].value = lesser(dips->found[dips->count - 1].value, value);
}

// Extends the scan over a span from now. It starts anew if the function is seen to have changed.
static void scanDips(Obstacle* obstacle, double now, double span) {
  Dips* dips = &obstacle->dips;
  const double spacing = span / kDipSamples;
  const bool goesOn = now >= dips->since && now <= dips->until;
  const double again = goesOn ? shiftOf(obstacle, dips->until) : 0;
  if (!goesOn || !(again == dips->last || (isnan(again) && isnan(dips->last)))) {
    dips->count = 0;
    dips->until = now;
    dips->before = INF;
    dips->last = shiftOf(obstacle, now);
  }
  dips->since = now;
  while (dips->count > 0 && dips->found[0].end < now) {
    memmove(dips->found, dips->found + 1, (size_t)--dips->count * sizeof dips->found[0]);
  }
  for (int k = 0; k <= kDipSamples && dips->until <= now + span; k++) {
    const double last = dips->last;
    const double next = shiftOf(obstacle, dips->until + spacing);
    if (last <= dips->before && last <= next && (last < dips->before || last < next)) {
      refineDip(obstacle, spacing);
    }
    dips->until += spacing;
    dips->before = last;
    dips->last = next;
  }
}

// Returns the least value of the dips within a span of time, or infinity.
static double leastDip(const Dips* dips, double from, double to) {
  double least = INF;
  for (int k = 0; k < dips->count && dips->found[k].start <= to; k++) {
    least = dips->found[k].end >= from && dips->found[k].value < least ? dips->found[k].value : least;
  }
  return least;
}
