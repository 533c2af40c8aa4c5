// A generous box about a path, on which a problem's h has been bounded. Far from the constraint, the path stays in it
// for many segments, which then need no bound of their own. Each box is more generous than the last. Near the
// constraint, ever fewer are tried.
#pragma once

#include "constraint/constraint_set.h"

typedef struct guard_clear_box ClearBox;

// The box allows for so many segments at first and at most. Each of them may move a state as far as the present one
// does, plus a share of its range.
enum { kLeastSegments = 2, kMostSegments = 32 };
static const double kSegmentSlack = 1e-3;

static void startClearBox(ClearBox* box) {
  box->isClear = false;
  box->segments = kLeastSegments;
  box->pause = 0;
  box->nextPause = 2;
}

// Returns true only if h is at least the path's floor on a box.
static bool boxCovers(Filter* filter, const double* least, const double* most) {
  ClearBox* box = &filter->rollout.clearBox;
  bool isInside = box->isClear;
  for (int i = 0; isInside && i < NX; i++) {
    isInside = least[i] >= box->low[i] && most[i] <= box->high[i];
  }
  if (isInside || --box->pause >= 0) {
    return isInside;
  }
  for (int i = 0; i < NX; i++) {
    const double room = box->segments * (most[i] - least[i] + kSegmentSlack * kAxes[i].width);
    box->low[i] = least[i] - room;
    box->high[i] = most[i] + room;
  }
  bool doubtful = false;
  const double bound = boundClearance(filter, filter->obstacles, box->low, box->high, 0, 0, &doubtful);
  box->isClear = bound >= filter->rollout.floor && !doubtful;
  box->segments = box->isClear ? (int)lesser(kMostSegments, 2 * box->segments) : kLeastSegments;
  box->pause = box->isClear ? 0 : box->nextPause;
  box->nextPause *= box->isClear ? 1 : 2;
  return box->isClear;
}
