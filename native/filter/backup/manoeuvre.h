// One way to look for a plan: an opening, followed by the greedy policy.
#pragma once

#include "backup/family.h"
#include "elementary/arithmetic.h"

typedef struct {
  double share;   // For how much of the horizon the opening lasts.
  int anchor;     // The anchor of U that it holds, or -1 for the last plan.
  int foresight;  // How many knots ahead the greedy policy looks; 0 for its quick choice.
  int stride;     // For how many knots it holds each choice.
} Manoeuvre;

static int manoeuvreCount(const Filter* filter, Family family) {
  return family == kDirect ? 3 : family == kHurried ? 4 : family == kRepairs ? 5 : 1 + 2 * filter->inputSet.anchorCount;
}

static Manoeuvre manoeuvreOf(const Filter* filter, Family family, int number) {
  static const Manoeuvre direct[3] = {{1, -1, 0, 1}, {0, -1, 0, 1}, {0, -1, 1, 1}};
  static const Manoeuvre hurried[4] = {{1, -1, 0, 1}, {0, -1, 0, 4}, {0, -1, 0, 1}, {0, -1, 1, 1}};
  static const Manoeuvre repairs[5] = {
      {1, -1, 1, 1}, {0.75, -1, 1, 1}, {0.5, -1, 1, 1}, {0.25, -1, 1, 1}, {0.1, -1, 1, 1}};
  if (family != kDetours) {
    return family == kDirect ? direct[number] : family == kHurried ? hurried[number] : repairs[number];
  }
  const int anchors = filter->inputSet.anchorCount;
  const Manoeuvre farSighted = {0, -1, 3, 1};
  const Manoeuvre held = {number <= anchors ? 0.125 : 0.4, (number - 1) % anchors, 0, 1};
  return number == 0 ? farSighted : held;
}
