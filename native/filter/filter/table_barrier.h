// The calls that add, move and read obstacles. They are kept in the order in which they were added.
#pragma once

#include "filter/filter_builder.h"
#include "verifier/commitment.h"

// A lap is taken to be clear only of obstacles that are still, so only their changes matter.
static void noteChange(Filter* filter, const Obstacle* obstacle) {
  if (isStill(obstacle)) {
    changeWorld(filter);
  }
}

static int positionOf(const Filter* filter, int number) {
  for (int i = 0; i < filter->obstacleCount; i++) {
    if (filter->obstacles[i].number == number) {
      return i;
    }
  }
  return -1;
}

static Obstacle* requireObstacle(Filter* filter, int number) {
  const int position = positionOf(filter, number);
  if (position < 0) {
    refuse(filter, "there is no such obstacle; give a number that guard_add returned");
    return NULL;
  }
  return &filter->obstacles[position];
}

int guard_add(guard_filter* filter) {
  if (!requireReady(filter) || filter->obstacleCount >= GUARD_MAX_OBSTACLES) {
    refuse(filter, "the filter has GUARD_MAX_OBSTACLES already; remove one, or compile with a larger limit");
    return -1;
  }
  int number = 0;
  while (positionOf(filter, number) >= 0) {
    number++;
  }
  Obstacle* obstacle = &filter->obstacles[filter->obstacleCount++];
  memset(obstacle, 0, sizeof *obstacle);
  obstacle->number = number;
  obstacle->memo[0] = UNDEFINED;
  deactivate(obstacle);
  filter->wasGivenObstacle = true;
  changeWorld(filter);
  return number;
}

bool guard_remove(guard_filter* filter, int obstacle) {
  Obstacle* found = requireObstacle(filter, obstacle);
  if (!found) {
    return false;
  }
  const int position = (int)(found - filter->obstacles);
  filter->obstacleCount--;
  memmove(found, found + 1, (size_t)(filter->obstacleCount - position) * sizeof *found);
  if (filter->planSearch.culprit >= position) {
    filter->planSearch.culprit = filter->planSearch.culprit == position ? -1 : filter->planSearch.culprit - 1;
  }
  return true;
}

bool guard_place(guard_filter* filter, int obstacle, int axis, double offset, double velocity) {
  Obstacle* found = requireObstacle(filter, obstacle);
  if (!found || axis < 0 || axis >= NX) {
    return refuse(filter,
                  "an obstacle is placed along a state that does not exist; give one of the GUARD_STATE_ names");
  }
  if (!isfinite(offset) || !isfinite(velocity)) {
    return refuse(filter, "an obstacle's offset or velocity is not finite; give finite numbers");
  }
  if ((offset != 0 || velocity != 0) && !kAxes[axis].movable) {
    return refuse(filter, "an obstacle is moved along a state on which the dynamics depend; leave it at 0 there");
  }
  found->placed[axis] = true;
  found->offset[axis] = found->origin[axis] = offset;
  found->since[axis] = UNDEFINED;
  found->velocity[axis] = velocity;
  noteChange(filter, found);
  return true;
}

bool guard_turn(guard_filter* filter, int obstacle, double angle, double rate) {
  Obstacle* found = requireObstacle(filter, obstacle);
  if (!found || kPairCount == 0) {
    return refuse(filter, "an obstacle is turned, but its problem has no pose; add one, and export its table");
  }
  if (!isfinite(angle) || !isfinite(rate)) {
    return refuse(filter, "an obstacle's angle or rate is not finite; give finite numbers");
  }
  found->angle = found->origin[NX] = angle;
  found->since[NX] = UNDEFINED;
  found->rate = rate;
  found->placed[kPairs[0][0]] = found->placed[kPairs[0][1]] = true;
  found->turned = angle != 0 || rate != 0;
  noteChange(filter, found);
  return true;
}

bool guard_shift(guard_filter* filter, int obstacle, double shift) {
  Obstacle* found = requireObstacle(filter, obstacle);
  if (found) {
    found->shift = shift;
    found->shiftAt = NULL;
    noteChange(filter, found);
  }
  return found != NULL;
}

bool guard_vary_shift(guard_filter* filter, int obstacle, guard_shift_function shift, void* context) {
  Obstacle* found = requireObstacle(filter, obstacle);
  if (!found || !shift) {
    return refuse(filter, "a shift's function is null; give one, or call guard_shift for a constant");
  }
  found->shiftAt = shift;
  found->context = context;
  found->dips.since = UNDEFINED;
  return true;
}

int guard_binding(const guard_filter* filter) {
  return filter->ready && filter->planSearch.culprit >= 0 ? filter->obstacles[filter->planSearch.culprit].number : -1;
}

// With plans, a barrier is never above its clearance.
double guard_barrier(const guard_filter* filter, int obstacle) {
  const int position = positionOf(filter, obstacle);
  if (position < 0) {
    return UNDEFINED;
  }
  const Obstacle* found = &filter->obstacles[position];
  return filter->settings.plans && found->clearance < (found->active ? found->value : 0) ? found->clearance
                                                                                         : found->value;
}

bool guard_shift_breached(const guard_filter* filter, int obstacle) {
  const int position = positionOf(filter, obstacle);
  return position >= 0 && filter->obstacles[position].breached;
}

double guard_clearance(const guard_filter* filter, int obstacle, double time, const double* state) {
  const int position = positionOf(filter, obstacle);
  if (position < 0) {
    return UNDEFINED;
  }
  Obstacle copy = filter->obstacles[position];
  showFrameAt(&copy, time);
  return constraintFrom(&copy, state, 0) + shiftOf(&copy, time);
}
