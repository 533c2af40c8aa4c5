// The barrier condition of each part of an obstacle's h, on that part's own scale. For its least value B under the
// fallback, a command may make B fall at alpha(B) - alpha(level) at most.
//
// The level is the stand-off that the margin asks for. A machine that starts closer may stay that close, so nothing
// moves one that is at rest. But one that is pushed in is brought back.
#pragma once

#include "cbf/part_scales.h"
#include "geometry/obstacle_frame.h"

// The default slope is this many times that of H, which is only an estimate.
static const double kBrisker = 2.5;

// In one look-ahead, B goes at most this share of the way to its level.
static const double kMostOfTheWay = 0.8;

// Sets each part's slope and stand-off. Returns the gentlest slope.
static double setUpParts(Filter* filter) {
  const guard_settings* settings = &filter->settings;
  double gentlest = INF;
  for (int i = 0; i < GUARD_PARTS; i++) {
    filter->parts.slopes[i] = slopeOfPart(settings, i, kFallbackRests ? kBrisker : 1);
    const double standOff = lesser(settings->margin / settings->slope, kPartSizes[i] / kPartUnits[i] / 2);
    filter->parts.standOffs[i] = kPartUnits[i] * greater(standOff, filter->reserve);
    gentlest = lesser(gentlest, filter->parts.slopes[i]);
  }
  return gentlest;
}

// Takes B for one of the nearest obstacles, and sets what is needed some time later. Returns whether B is well below
// its level.
static bool prepareParts(Filter* filter, int near, const double* values, double duration, bool keepsLevels) {
  struct guard_part_conditions* parts = &filter->parts;
  double* levels = filter->obstacles[filter->fallbackBarrier.nearest.positions[near]].levels;
  bool isPushed = false;
  for (int i = 0; i < GUARD_PARTS; i++) {
    const double now = values[i];
    levels[i] = greater(0, lesser(parts->standOffs[i], keepsLevels ? greater(levels[i], now) : now));
    const double fall = duration * (parts->slopes[i] * greater(0, now) - parts->slopes[i] * levels[i]);
    // Never past the level, from either side. Below 0, B must only get no worse.
    const double most = kMostOfTheWay * (now - levels[i]);
    parts->now[near][i] = now;
    parts->needed[near][i] = now < 0 ? now : now - (fabs(fall) < fabs(most) ? fall : most);
    isPushed = isPushed || (now >= 0 && now < 0.75 * levels[i]);
  }
  return isPushed;
}

// Returns by what share of its size a part meets its condition, given its least value while the command is held and
// after that.
static double slackOfPart(const Filter* filter, int near, int part, double during, double after) {
  const double now = filter->parts.now[near][part];
  const double needed = filter->parts.needed[near][part];
  return now == INF ? 1 : lesser(after - needed, during - lesser(now, needed)) / kPartSizes[part];
}
