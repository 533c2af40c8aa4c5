// The rates that would bring a robot back to its levels, by damped least squares. Between two planes that cannot both
// have their level, it aims for the middle.
#pragma once

#include "algebra/matrices.h"

typedef struct guard_push Push;

// Takes the size of a plane's slopes below which it hardly counts.
static void clearPush(Push* push, double slight) {
  memset(push, 0, sizeof *push);
  for (int j = 0; j < NU; j++) {
    push->normal[j * NU + j] = slight * slight;
  }
}

// Adds a plane that lacks some amount, with its slopes by the rates.
static void addToPush(Push* push, double lack, const double* slopes) {
  for (int j = 0; j < NU; j++) {
    addMultiple(push->normal + j * NU, slopes[j], slopes, NU);
  }
  addMultiple(push->sums, lack, slopes, NU);
}

// Returns the rates, once after each clearing.
static const double* solvePush(Push* push) {
  solveInPlace(push->normal, NU, push->sums, 1);
  return push->sums;
}
