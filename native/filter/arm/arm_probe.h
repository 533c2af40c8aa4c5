// Measures the least gap from a robot's spheres to a solid, a cloud or its own other links. A pose is the joints'
// positions, and then the solid's centre or the time. On a box of poses, each pair loses what its own joints can move
// it by. A gap that is more than enough may be given as just enough.
#pragma once

#include "arm/link_pair.h"

static const double kArmRounding = 1e-9;

// A search for contacts may settle for a leaf that is this share further from an edge than the nearest.
static const double kLooseness = 0.3;

// A place where a robot is near to something: its gap, and the slopes of that by the pose.
typedef struct {
  double gap, slopes[NU + 3];
} Contact;

static bool placeTargetAt(Target* target, const Filter* filter, const ArmProbe* probe, const double* pose) {
  Interval box[NU + 3];
  for (int i = 0; i < NU + 3; i++) {
    box[i] = intervalAt(i < probe->arity ? pose[i] : 0);
  }
  return placeTarget(target, filter, probe, box);
}

// The last links are searched first, since they tend to be the nearest.
static Interval leastOfPairs(Target* target, double limit, bool isBox) {
  const LinkPair* first = kPairs + target->probe->firstPair;
  const LinkPair* nearest = NULL;
  int leaf = 0;
  double least = limit;
  for (int k = target->probe->pairs - 1; k >= 0; k--) {
    const double sweep = isBox ? sweepPair(&target->frames, first + k, target->halves) + kArmRounding : 0;
    const double gap = searchPair(target, first + k, least + sweep, 0, 0, &leaf);
    if (gap < least + sweep) {
      least = gap - sweep;
      nearest = first + k;
    }
  }
  if (!isBox || !nearest) {
    return intervalOf(least, kFarGap);
  }
  const double most = gapOfNode(target, nearest, leaf, INF) + sweepPair(&target->frames, nearest, target->halves);
  return intervalOf(least, most + spreadOfTarget(target) + kArmRounding);
}

static double armGapAt(const Filter* filter, const ArmProbe* probe, double enough, const double* pose) {
  Target target;
  if (enough == -INF) {
    return enough;
  }
  return placeTargetAt(&target, filter, probe, pose) ? leastOfPairs(&target, lower(enough, kFarGap), false).low
                                                     : UNDEFINED;
}

static Interval armGapInterval(const Filter* filter, const ArmProbe* probe, double enough, const Interval* pose) {
  Target target;
  return placeTarget(&target, filter, probe, pose) ? leastOfPairs(&target, lower(enough, kFarGap), true)
                                                   : intervalOf(-INF, kFarGap);
}

// Writes a few contacts of a pair whose gaps are below a limit, and returns how many. They only advise. A link that
// lies flat on something touches it in several places, which take turns. So the leaves that were nearest are
// remembered, the latest first.
static int findContacts(Target* target, const LinkPair* pair, double limit, double edge, int* recent,
                        Contact* contacts) {
  int leaf = -1;
  if (!(searchPair(target, pair, limit, edge, kLooseness, &leaf) < limit)) {
    return 0;
  }
  int at = 0;
  while (at < GUARD_CONTACTS - 1 && recent[at] != leaf) {
    at++;
  }
  memmove(recent + 1, recent, (size_t)at * sizeof *recent);
  recent[0] = leaf;
  int count = 0;
  for (int k = 0; k < GUARD_CONTACTS && recent[k] >= 0; k++) {
    contacts[count].gap = gapOfNode(target, pair, recent[k], limit);
    count += contacts[count].gap < limit && writePairSlopes(target, pair, contacts[count].slopes);
  }
  return count;
}
