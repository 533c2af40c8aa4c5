#include "search/explorer.hpp"

#include <algorithm>
#include <cmath>

#include "search/scout.hpp"

namespace foreguard {
namespace {

/** Another optimum this near in score is a rival. So is a better score that misses F by this much. */
constexpr double kRivalRange = 0.3;
constexpr double kNarrowMiss = 0.5;

/** The starts that a find earns, a rival from a start, and a rival from a neighbour. */
constexpr double kForFind = 150;
constexpr double kForOwnRival = 8;
constexpr double kForFloodRival = 1.5;

/** How many of a node's rivals earn starts, and how many draw starts to it. */
constexpr int kEarningRivals = 8;
constexpr int kDrawingRivals = 10;

/** A cliff is a step between neighbours that exceeds, by this much, what their gradients explain. */
constexpr double kCliff = 0.1;
constexpr double kCliffStarts = 12;

/** A patch is rugged if this share of the starts, and no fewer than this many, end at a rival. */
constexpr double kRuggedShare = 0.06;
constexpr int kRuggedRivals = 8;
constexpr int kSweepStarts = 4;
/** For a node that F holds back, and at most that on average over its patch. */
constexpr double kMostDeepStarts = 96;
constexpr double kMeanDeepStarts = 10;

/** Along a plain ridge every start meets the same rival, so this many starts without a find end the search. */
constexpr double kPatience = 1000;
/** A larger patch is swept only after a find. */
constexpr int kSmallPatch = 500;

constexpr int kCandidates = 4;
constexpr int kMostDraws = 200;

}  // namespace

void Explorer::reset(double budget, double reserve) {
  waiting_.clear();
  visits_.clear();
  unswept_.clear();
  tallies_.assign(board_.size(), Tally{});
  budget_ = budget * problem_.effort;
  reserve_ = reserve * problem_.effort;
  patience_ = budget_ + kPatience * problem_.effort;
  found_ = false;
  outcomes_ = 0;
  ownRivals_ = 0;
}

bool Explorer::next(Start& start) {
  while (waiting_.empty() && !visits_.empty()) {
    addVisitStart();
  }
  while (waiting_.empty() && !unswept_.empty() && patience_ > 0) {
    starts_.draw(unswept_.back(), kLanes * kSweepStarts, kSweepStarts, random_, waiting_);
    unswept_.pop_back();
    patience_ -= kSweepStarts;
  }
  while (waiting_.empty() && budget_ >= 1 && patience_ > 0) {
    const int index = pickNode();
    if (index < 0) {
      return false;
    }
    addStart(index);
    ++tallies_[index].tried;
    --budget_;
    --patience_;
  }
  if (waiting_.empty()) {
    return false;
  }
  start = std::move(waiting_.back());
  waiting_.pop_back();
  return true;
}

/** The most urgent of a few nodes drawn at random. */
int Explorer::pickNode() {
  int best = -1;
  double bestUrge = -kInfinity;
  for (int draws = 0; draws < (best < 0 ? kMostDraws : kCandidates); ++draws) {
    const int index = random_.below(board_.size());
    const double offered = board_[index].settled() || !board_[index].path.exists() ? -kInfinity : urge(index);
    if (offered > bestUrge) {
      best = index;
      bestUrge = offered;
    }
  }
  return best;
}

/** A missed branch is likeliest among rivals, in doubt, on the patch's rim and where F's reach ends. */
double Explorer::urge(int index) {
  const Node& node = board_[index];
  const Tally& tally = tallies_[index];
  double urge = std::min(tally.rivals, kDrawingRivals) - tally.tried / 2.0 + random_.uniform();
  urge += node.path.converged ? 0 : 2;
  for (int direction = 0; direction < board_.directions(); ++direction) {
    const int other = board_.neighbour(index, direction);
    if (other < 0) {
      urge += 0.5;
    } else if (!node.witnessed() && board_[other].witnessed()) {
      urge += 1;
    }
  }
  return urge;
}

/** The end of a short random walk. A branch may lie in a diagonal band, which the flood cannot follow. */
int Explorer::nodeNear(int index) {
  int at = index;
  for (int hops = 2 + random_.below(2) * random_.below(7); hops > 0; --hops) {
    const int other = board_.neighbour(at, random_.below(board_.directions()));
    at = other >= 0 && other != index ? other : at;
  }
  return at;
}

void Explorer::addStart(int index) {
  const int other = random_.chance(0.15) ? nodeNear(index) : index;
  if (other != index && board_[other].path.exists()) {
    waiting_.push_back({index, board_[other].path});
  } else if (random_.chance(0.2)) {
    waiting_.push_back(starts_.mutate(index, board_[index].path, random_));
  } else {
    starts_.draw(index, kLanes / 2, 1, random_, waiting_);
  }
}

/**
 * Rivals draw most starts to a few nodes. But in a rugged patch, a branch may win at any one node
 * alone. That is likeliest where F holds the path back, since few starts then reach F with a good score.
 */
bool Explorer::sweep() {
  if (ownRivals_ < std::max<double>(kRuggedRivals, kRuggedShare * outcomes_) ||
      (!found_ && board_.size() > kSmallPatch)) {
    return false;
  }
  patience_ = kPatience * problem_.effort;
  std::vector<int> heldBack;
  for (int index = 0; index < board_.size(); ++index) {
    const Node& node = board_[index];
    if (node.settled() || !node.path.exists()) {
      continue;
    }
    if (node.witnessed() && node.path.terminalBinds) {
      heldBack.push_back(index);
    } else if (tallies_[index].tried < 2 * kSweepStarts) {
      unswept_.push_back(index);
    }
  }
  for (const int index : heldBack) {
    const double total = kMeanDeepStarts * std::min(board_.size(), kSmallPatch);
    const double starts = std::min(kMostDeepStarts, total / heldBack.size());
    visits_.push_back({index, index, static_cast<int>(std::ceil(starts * problem_.effort))});
  }
  return true;
}

/** The neighbour at the top of the node's highest cliff, or -1. */
int Explorer::cliffAbove(int index) const {
  const Node& node = board_[index];
  int highest = -1;
  double most = kCliff;
  for (int direction = 0; direction < board_.directions(); ++direction) {
    const int other = board_.neighbour(index, direction);
    if (other < 0 || !board_[other].witnessed()) {
      continue;
    }
    const int axis = direction / 2;
    const double step = board_[other].state[axis] - node.state[axis];
    const double explained = std::max({0.0, node.path.rise(axis, step), board_[other].path.rise(axis, step)});
    const double height = node.witnessed() ? board_[other].witness.value - node.witness.value - 1.5 * explained
                                           : kCliff + 1 / (1 + node.path.miss);
    if (height > most) {
      highest = other;
      most = height;
    }
  }
  return highest;
}

/** H may truly jump. But a cliff is also what a missed branch looks like, and the branch above it is the clue. */
bool Explorer::visitCliffs() {
  for (int index = 0; index < board_.size(); ++index) {
    const bool open = !tallies_[index].visited && !board_[index].settled() && board_[index].path.exists();
    const int above = open ? cliffAbove(index) : -1;
    if (above >= 0) {
      tallies_[index].visited = true;
      visits_.push_back({index, above, static_cast<int>(std::ceil(kCliffStarts * problem_.effort))});
    }
  }
  return !visits_.empty();
}

void Explorer::addVisitStart() {
  Visit& visit = visits_.back();
  const Path& model = board_[visit.model].path;
  if (model.exists() && visit.startsLeft % 2 == 0) {
    waiting_.push_back(starts_.mutate(visit.node, model, random_));
  } else {
    starts_.draw(visit.node, kLanes, 1, random_, waiting_);
  }
  if (--visit.startsLeft == 0) {
    visits_.pop_back();
  }
}

void Explorer::earn(double starts) {
  const double earned = std::min(reserve_, starts * problem_.effort);
  reserve_ -= earned;
  budget_ += earned;
}

void Explorer::reward() {
  earn(kForFind);
  patience_ = std::max(patience_, kPatience * problem_.effort);
  found_ = true;
}

void Explorer::observe(const Job& job, const Path& path, bool own) {
  const Node& node = board_[job.node];
  if (node.settled() || !node.path.exists() || !path.exists()) {
    return;
  }
  outcomes_ += own ? 1 : 0;
  if (node.path.converged && node.path.miss == 0) {
    weighRival(job.node, path, own);
  }
  if (own && path.merit < node.path.merit - problem_.tolerance) {
    scout(job, path);
  }
}

void Explorer::weighRival(int index, const Path& path, bool own) {
  const double best = board_[index].path.merit;
  int& rivals = tallies_[index].rivals;
  if (path.miss > 0) {
    const double score = path.merit + kMissPrice * path.miss;
    if (path.miss < kNarrowMiss && score > best + 2 * problem_.tolerance && rivals++ < kDrawingRivals) {
      earn(kForOwnRival / 2);
      waiting_.push_back(starts_.mutate(index, path, random_));
    }
    return;
  }
  const double apart = path.merit > best ? path.merit - best : best - path.bound;
  if (apart > problem_.tolerance && apart < kRivalRange) {
    ownRivals_ += own ? 1 : 0;
    if (rivals++ < kEarningRivals) {
      earn(own ? kForOwnRival : kForFloodRival);
    }
  }
}

/** Sends a losing branch on for as long as it gains on the winner. */
void Explorer::scout(const Job& job, const Path& loser) {
  const double lead = estimate(loser) - board_[job.node].path.merit;
  const int target = lead > job.lead + problem_.tolerance ? scoutTarget(board_, job.node, loser) : -1;
  if (target >= 0) {
    waiting_.push_back({target, loser, false, lead});
  }
}

}  // namespace foreguard
