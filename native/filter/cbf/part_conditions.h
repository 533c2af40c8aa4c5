// The barrier condition of each part of an obstacle's h, on that part's own scale. For its least value B under the
// fallback, a command may make B fall at alpha(B) - alpha(level) at most.
//
// The level is the stand-off that the margin asks for. A machine that starts closer may stay that close, so nothing
// moves one that is at rest. But one that is pushed in is brought back.
#pragma once

#include "cbf/least_parts.h"
#include "cbf/part_scales.h"

// The default slope is this many times that of H, which is only an estimate.
static const double kBrisker = 2.5;

// In one look-ahead, B goes at most this share of the way to its level.
static const double kMostOfTheWay = 0.8;

// The level holds this share of the noise in reserve, beyond the tube. A committed tube serves for the rest.
static const double kOfNoise = 0.5;

// A correction aims at most this share of the noise above B.
static const double kCrawl = 0.2;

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

// Returns the least B some time later. It never passes its level, and below 0 gets no worse.
static double leastLater(double now, double level, double slope, double duration) {
  const double fall = duration * (slope * now - slope * level);
  const double most = kMostOfTheWay * (now - level);
  return now < 0 ? now : now - (fabs(fall) < fabs(most) ? fall : most);
}

// Takes B for one of the nearest obstacles, and sets what is needed some time later. Returns whether B is well below
// its level.
static bool prepareParts(Filter* filter, int near, double duration, bool keepsLevels) {
  struct guard_part_conditions* parts = &filter->parts;
  double* levels = nearObstacle(filter, near)->levels;
  double bySpread[GUARD_PARTS] = {0};
  double byNoise[GUARD_PARTS] = {0};
  measureLoss(filter, near, filter->mismatch.spread, bySpread);
  measureLoss(filter, near, filter->mismatch.noise, byNoise);
  bool isPushed = false;
  for (int i = 0; i < GUARD_PARTS; i++) {
    const double now = filter->leastParts.after[near][i];
    const double wanted = greater(parts->standOffs[i], bySpread[i] + filter->reserve + kOfNoise * byNoise[i]);
    levels[i] = greater(0, lesser(wanted, keepsLevels ? greater(levels[i], now) : now));
    // A machine that seems to have moved by twice the noise may not have, and is not pushed back.
    const double level = greater(lesser(levels[i], greater(0, now)), levels[i] - 2 * byNoise[i]);
    parts->now[near][i] = now;
    parts->needed[near][i] = leastLater(now, level, parts->slopes[i], duration);
    parts->wanted[near][i] = wanted;
    parts->noises[near][i] = byNoise[i];
    isPushed = isPushed || (now >= 0 && now < 0.75 * level);
  }
  return isPushed;
}

// Asks of each part below its level that it ends no lower than it did after the command that was held last. The
// levels lag behind a tube that has just widened, so the nearest obstacle's tightest part counts as below its own.
static void matchParts(Filter* filter, int near) {
  const double* now = filter->parts.now[near];
  double* needed = filter->parts.needed[near];
  int tightest = 0;
  for (int i = 1; i < GUARD_PARTS; i++) {
    tightest = now[i] / kPartSizes[i] < now[tightest] / kPartSizes[tightest] ? i : tightest;
  }
  for (int i = 0; i < GUARD_PARTS; i++) {
    const double level = near == 0 && i == tightest ? INF : nearObstacle(filter, near)->levels[i];
    needed[i] = greater(needed[i], lesser(filter->leastParts.after[near][i], level));
  }
}

// Returns the level of the nearest obstacle's least part.
static double nearestLevel(Filter* filter) {
  int least = 0;
  for (int i = 1; i < GUARD_PARTS; i++) {
    least = filter->parts.now[0][i] < filter->parts.now[0][least] ? i : least;
  }
  return nearObstacle(filter, 0)->levels[least];
}

// Finds how much more a correction should ask, and returns whether any. Noise lets a machine that is pressed against
// its level creep in, to where no tube is clear. And a long body that has stopped at its level cannot turn away, since
// a corner swings out first. So a correction crawls back to the level, and keeps a share of the noise beyond it in
// hand. It asks no more than the baseline's slacks fell short by, so a slight correction stays slight.
static bool tightenParts(Filter* filter, int near, double share, double duration, const double* slacks) {
  struct guard_part_conditions* parts = &filter->parts;
  bool isTighter = false;
  for (int i = 0; i < GUARD_PARTS; i++) {
    const double now = parts->now[near][i];
    const double noise = parts->noises[near][i];
    const double aim = lesser(parts->wanted[near][i] + share * noise, now + kCrawl * noise);
    const double more =
        lesser(leastLater(now, aim, parts->slopes[i], duration) - parts->needed[near][i], -slacks[i] * kPartSizes[i]);
    parts->extra[near][i] = noise > 0 && more > 0 ? more : 0;
    isTighter |= parts->extra[near][i] > 0;
  }
  return isTighter;
}

// Returns by what share of its size a part meets its condition, given its least value while the command is held and
// after that.
static double slackOfPart(const Filter* filter, int near, int part, double during, double after) {
  const double now = filter->parts.now[near][part];
  const double needed = filter->parts.needed[near][part];
  const double extra = filter->parts.isTight ? filter->parts.extra[near][part] : 0;
  return now == INF ? 1 : lesser(after - needed - extra, during - lesser(now, needed)) / kPartSizes[part];
}
