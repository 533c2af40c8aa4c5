#include "search/multi_start.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace foreguard {

void MultiStart::reset(double patience, double reserve) {
  waiting_.clear();
  visits_.clear();
  tallies_.assign(graph_.size(), Tally{});
  leastPatience_ = patience;
  rivalPatience_ = 0;
  startsLeft_ = (patience + reserve) * options_.effort;
  ration_ = spareLeft_ = options_.rationed() ? patience * options_.effort : kInfinity;
  startsSinceFind_ = 0;
  ruggedness_ = 1;
  picks_ = 0;
  finds_ = 0;
  allFinds_ = 0;
}

double MultiStart::patience(double coarseness) const {
  const double evidence = std::min(rivalPatience_, tuning_.mostForRivals * leastPatience_) +
                          tuning_.forFinds * finds_ * (finds_ - 1 + ruggedness_);
  return options_.effort * (leastPatience_ + std::min(evidence * coarseness, tuning_.mostForEvidence));
}

bool MultiStart::next(Start& start, double coarseness) {
  coarseness += tuning_.findsCoarseness * density();
  ruggedness_ = std::min(coarseness / tuning_.ruggedCoarseness, 1.0);
  while (ration_ >= 1 && refill(coarseness)) {
    start = std::move(waiting_.back());
    waiting_.pop_back();
    if (eligible(start.node)) {
      --ration_;
      spareLeft_ -= entitled(start.node) ? 0 : 1;
      ++tallies_[start.node].starts;
      return true;
    }
  }
  return false;
}

bool MultiStart::entitled(int index) const {
  return graph_.atStake(index) && tallies_[index].starts < tuning_.startsAtStake * options_.effort;
}

/** Returns false if no start is waiting, and none is due. */
bool MultiStart::refill(double coarseness) {
  while (waiting_.empty() && !visits_.empty()) {
    addVisitStart();
  }
  while (waiting_.empty() && startsLeft_ >= 1 && startsSinceFind_ + 1 <= patience(coarseness)) {
    const Pick pick = pickNode();
    if (pick.node < 0) {
      return false;
    }
    const double excess = pick.risk - leastRisk();
    startsSinceFind_ += excess > tuning_.greatRisk && graph_.size() > 1 ? 0 : 1;
    if (++picks_ <= leastPatience_ * options_.effort || excess > 0) {
      addStart(pick.node);
      ++tallies_[pick.node].experience.tries;
      --startsLeft_;
    }
  }
  return !waiting_.empty();
}

/** The finds for each node, but for those that even a smooth patch has. */
double MultiStart::density() const { return std::max(0.0, allFinds_ - tuning_.usualFinds) / graph_.size(); }

/** A lone node has no neighbours to judge it by. Many finds show that the risks are higher than they seem. */
double MultiStart::leastRisk() const {
  const double tries =
      options_.effort * (1 + tuning_.findsWeight * density()) * std::pow(ruggedness_, tuning_.ruggedPower);
  return graph_.size() == 1 ? -kInfinity : tuning_.leastRisk - options_.risk.triesPower * std::log(tries);
}

/** The riskiest of a few nodes drawn at random. */
MultiStart::Pick MultiStart::pickNode() {
  Pick best;
  const int candidates = std::min(tuning_.candidates, graph_.size());
  for (int draws = 0; draws < (best.node < 0 ? tuning_.mostDraws : candidates); ++draws) {
    const int index = random_.below(graph_.size());
    if (!graph_[index].settled() && graph_[index].path.exists() && eligible(index)) {
      const double risk = riskAt(options_.risk, graph_, index, tallies_[index].experience);
      best = best.node < 0 || risk > best.risk ? Pick{index, risk} : best;
    }
  }
  return best;
}

void MultiStart::addStart(int index) {
  if (random_.chance(tuning_.mutate)) {
    waiting_.push_back(starts_.mutate(index, graph_[index].path, random_));
  } else {
    waiting_.push_back(starts_.guess(index, random_));
  }
}

/** The neighbour at the top of the node's highest cliff, or -1. */
int MultiStart::cliffAbove(int index) const {
  const Node& node = graph_[index];
  int highest = -1;
  double most = tuning_.cliff;
  for (int link = graph_.firstLink(index); link < graph_.firstLink(index + 1); ++link) {
    const int other = graph_.neighbour(link);
    if (other < 0 || graph_[other].witness.value <= node.witness.value) {
      continue;
    }
    const double* top = graph_[other].state;
    const double explained = std::max({0.0, graph_.rise(index, node.state, top), graph_.rise(other, node.state, top)});
    const double height = node.witnessed()
                              ? graph_[other].witness.value - node.witness.value - tuning_.cliffSlope * explained
                              : tuning_.cliff + 1 / (1 + node.path.miss);
    if (height > most) {
      highest = other;
      most = height;
    }
  }
  return highest;
}

/** H may truly jump. But a cliff is also what a missed branch looks like, and the branch above it is the clue. */
bool MultiStart::visitCliffs() {
  for (int index = 0; index < graph_.size(); ++index) {
    const bool open = !tallies_[index].visited && !graph_[index].settled() && graph_[index].path.exists();
    const int above = open && eligible(index) ? cliffAbove(index) : -1;
    if (above >= 0) {
      tallies_[index].visited = true;
      visits_.push_back({index, above, static_cast<int>(std::ceil(tuning_.cliffStarts * options_.effort))});
    }
  }
  return !visits_.empty();
}

void MultiStart::addVisitStart() {
  Visit& visit = visits_.back();
  const Path& model = graph_[visit.model].path;
  if (model.exists() && visit.startsLeft % 2 == 0) {
    waiting_.push_back(starts_.mutate(visit.node, model, random_));
  } else {
    starts_.draw(visit.node, kLanes, 1, random_, waiting_);
  }
  if (--visit.startsLeft == 0) {
    visits_.pop_back();
  }
}

/** Finds in quick succession are likely one branch, which the continuation has not yet spread. */
void MultiStart::reward(int index, double coarseness) {
  const double earned = coarseness * std::max(coarseness, tuning_.rationAFind) * options_.effort;
  ration_ += earned;
  spareLeft_ += earned * tuning_.spareShare;
  finds_ += finds_ == 0 || startsSinceFind_ >= tuning_.findsApart ? 1 : 0;
  ++allFinds_;
  startsSinceFind_ = 0;
  scatter(index);
}

/** A branch may be the best along a thin ridge that runs across the axes, where the continuation cannot follow it. */
void MultiStart::scatter(int index) {
  std::set<int> targets;
  for (int link = graph_.firstLink(index); link < graph_.firstLink(index + 1); ++link) {
    if (const int near = graph_.neighbour(link); near >= 0) {
      for (int onward = graph_.firstLink(near); onward < graph_.firstLink(near + 1); ++onward) {
        targets.insert(graph_.neighbour(onward));
      }
    }
  }
  for (const int target : targets) {
    if (target >= 0 && target != index && !graph_[target].settled() && eligible(target)) {
      waiting_.push_back({target, graph_[index].path});
    }
  }
}

/** A job that stopped early is on another branch only if even its bound is lower. */
void MultiStart::observe(const Job& job, const Path& path, bool own) {
  const Node& node = graph_[job.node];
  if (node.settled() || !node.path.exists() || !path.exists()) {
    return;
  }
  const double apart = options_.patch.evidence * options_.toleranceAt(node.path.merit);
  const bool differs = path.bound < node.path.merit - apart || path.merit > node.path.merit + apart;
  if (differs && path.miss == 0 && node.path.sound()) {
    Tally& tally = tallies_[job.node];
    const bool close = !own || std::abs(predictor_.estimate(path) - node.path.merit) < options_.risk.closeGap;
    tally.experience.closeRivals += close ? 1 : 0;
    if (tally.rivals++ < tuning_.countedRivals) {
      const double room = std::clamp((node.ceiling - node.path.merit) / tuning_.rivalRoom, 0.0, 1.0);
      rivalPatience_ += (own ? tuning_.forOwnRival : tuning_.forNeighbourRival) * room;
    }
  }
  if (path.bound < node.path.merit - options_.tolerance && (own || ruggedness_ >= 1)) {
    forwardLoser(job, path);
  }
}

/** Sends a losing branch on for as long as it gains on the winner. */
void MultiStart::forwardLoser(const Job& job, const Path& loser) {
  const double lead = predictor_.estimate(loser) - graph_[job.node].path.merit;
  const int target = lead > job.lead + options_.tolerance ? predictor_.target(job.node, loser) : -1;
  if (target >= 0 && eligible(target) &&
      tallies_[target].predictedStarts++ < options_.predictor.mostANode * options_.effort * ruggedness_) {
    waiting_.push_back({target, loser, false, lead});
  }
}

}  // namespace foreguard
