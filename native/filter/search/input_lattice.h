// Points in the unit box, with some values along each input whose bounds differ. Where those are too many, it draws
// some of them, the same ones each time.
#pragma once

#include "search/input_space.h"

typedef struct {
  uint64_t seed;
  int side, count, done;
  bool complete;
} Lattice;

static int freeInputs(void) {
  int count = 0;
  for (int i = 0; i < NU; i++) {
    count += widthOf(i) > 0 ? 1 : 0;
  }
  return count;
}

static Lattice latticeOf(int side, int most) {
  int count = 1;
  for (int i = freeInputs(); i > 0 && count <= most; i--) {
    count *= side;
  }
  const Lattice lattice = {UINT64_C(0x5DEECE66D), side, count <= most ? count : most, 0, count <= most};
  return lattice;
}

// A linear congruential generator, with the constants of java.util.Random.
static int drawLevel(Lattice* lattice) {
  lattice->seed = (lattice->seed * UINT64_C(0x5DEECE66D) + 11) & ((UINT64_C(1) << 48) - 1);
  const uint32_t bits = (uint32_t)(lattice->seed >> 17);
  const uint32_t side = (uint32_t)lattice->side;
  return (int)((side & (side - 1)) == 0 ? (uint32_t)((uint64_t)side * bits >> 31) : bits % side);
}

static bool nextPoint(Lattice* lattice, double* point) {
  int digits = lattice->done++;
  for (int i = 0; i < NU; i++) {
    point[i] = 0;
    if (widthOf(i) > 0) {
      point[i] = (lattice->complete ? digits % lattice->side : drawLevel(lattice)) / (lattice->side - 1.0);
      digits /= lattice->side;
    }
  }
  return lattice->done <= lattice->count;
}
