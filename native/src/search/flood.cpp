#include "search/flood.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** A node that a simulation settled has inputs to offer, though no path. */
int versionOf(const Node& node) { return node.version + (node.settled() && node.witnessed() ? 1 : 0); }

}  // namespace

void Flood::reset() {
  keenness_ = std::sqrt(options_.effort);
  credit_ = options_.flood.firstDoubts * options_.effort;
  jobs_ = 0;
  usualJobs_ = 0;
  coarseness_ = 1;
  const double manyRows = std::max(1.0, RowLayout(problem_).upper / options_.flood.usualRows);
  usualIterations_ = options_.flood.usualIterations * std::sqrt(std::sqrt(manyRows));
  good_.clear();
  lastResorts_.clear();
  doubts_ = {};
  shiftable_.clear();
  marks_.assign(board_.size(), Marks{});
  tried_.assign(board_.firstLink(board_.size()), 0);
}

void Flood::reward() { credit_ += options_.flood.doubtsAFind * coarseness() * options_.effort; }

void Flood::count(int iterations) {
  const FloodOptions& tuning = options_.flood;
  usualJobs_ += iterations / usualIterations_;
  const double ratio = (usualJobs_ + tuning.priorJobs) / (++jobs_ + tuning.priorJobs);
  coarseness_ = std::min(ratio * ratio * ratio, tuning.mostCoarseness);
}

void Flood::release(const Job& job) {
  if (!board_[job.node].settled()) {
    count(job.iterations);
  }
  marks_[job.node].busy = false;
  if (job.direction >= 0) {
    good_.learn(job.direction, job.iterations);
    credit_ += options_.flood.doubtsANode * coarseness() * options_.effort;
  }
  if (problem_.reachAny) {
    shiftable_.push_back(job.node);
  }
  for (int link = board_.firstLink(job.node); link < board_.firstLink(job.node + 1); ++link) {
    offer(job.node, link);
  }
}

void Flood::announce(int index) {
  if (problem_.reachAny) {
    shiftable_.push_back(index);
  }
  for (int link = board_.firstLink(index); link < board_.firstLink(index + 1); ++link) {
    const int other = board_.neighbour(link);
    if (other < 0 || !open(other)) {
      continue;
    }
    for (int back = board_.firstLink(other); back < board_.firstLink(other + 1); ++back) {
      if (board_.neighbour(back) == index) {
        offer(other, back);
      }
    }
  }
}

/** A busy node is offered everything again when its job ends. */
bool Flood::open(int index) const {
  return !marks_[index].busy && !board_[index].settled() && marks_[index].jobs < options_.flood.mostJobsANode;
}

void Flood::offer(int index, int link) {
  const Promise promised = promise({index, link});
  if (promised.worth == Worth::kGood) {
    good_.push(link - board_.firstLink(index), {index, link});
  } else if (promised.worth == Worth::kLastResort) {
    lastResorts_.push_back({index, link});
  } else if (promised.worth == Worth::kDoubt) {
    doubts_.emplace(promised.size, index, link);
  }
}

Flood::Promise Flood::promise(Offer offer) const {
  const int source = board_.neighbour(offer.link);
  if (source < 0 || !open(offer.node) || versionOf(board_[source]) <= tried_[offer.link]) {
    return {Worth::kNothing};
  }
  const Node& from = board_[source];
  const Node& to = board_[offer.node];
  const auto lastResortIf = [](bool worth) { return Promise{worth ? Worth::kLastResort : Worth::kNothing}; };
  if (!to.path.exists()) {
    return from.path.sound() ? Promise{Worth::kGood} : lastResortIf(from.path.exists());
  }
  const double rise = board_.rise(source, from.state, to.state);
  const double ownRise = board_.rise(offer.node, from.state, to.state);
  if (!from.path.exists()) {
    return lastResortIf(!to.path.sound() || from.witness.value + ownRise > to.path.merit + options_.tolerance);
  }
  if (from.path.miss > 0) {
    return lastResortIf(from.path.merit + rise - options_.flood.missDoubt * std::abs(rise) >
                        to.path.merit + board_.significance(to.path));
  }
  if (!to.path.sound()) {
    return {Worth::kGood};
  }
  if (from.settled()) {
    return {Worth::kDoubt};
  }
  const double kink = std::abs(rise - ownRise);
  const double shortfall = from.path.merit + (rise + ownRise) / 2 - to.path.merit - options_.tolerance / keenness_;
  if (shortfall > kink / 2) {
    return {Worth::kGood};
  }
  return shortfall + options_.flood.kinkShare * coarseness() * keenness_ * kink > 0
             ? Promise{Worth::kDoubt, shortfall / kink}
             : Promise{Worth::kNothing};
}

bool Flood::next(Job& job) {
  if (!shiftReachStep(job)) {
    Offer offer;
    if (!choose(offer, job)) {
      return false;
    }
    borrowStart(offer, job);
  }
  marks_[job.node].busy = true;
  ++marks_[job.node].jobs;
  return true;
}

/** An offer is weighed again when its turn comes, since either node may have changed. */
bool Flood::choose(Offer& chosen, Job& job) {
  while (good_.pop(chosen)) {
    if (promise(chosen).worth == Worth::kGood) {
      job.direction = board_[chosen.node].path.exists() ? -1 : chosen.link - board_.firstLink(chosen.node);
      return true;
    }
  }
  while (!lastResorts_.empty()) {
    chosen = lastResorts_.front();
    lastResorts_.pop_front();
    if (promise(chosen).worth >= Worth::kLastResort) {
      return true;
    }
  }
  while (!doubts_.empty() && credit_ >= 1) {
    std::tie(std::ignore, chosen.node, chosen.link) = doubts_.top();
    doubts_.pop();
    if (promise(chosen).worth != Worth::kNothing) {
      --credit_;
      return true;
    }
  }
  return false;
}

void Flood::borrowStart(Offer offer, Job& job) {
  const Node& source = board_[board_.neighbour(offer.link)];
  tried_[offer.link] = versionOf(source);
  job.node = offer.node;
  if (!source.path.exists()) {
    startFromInputs(problem_, source.witness.inputs.data(), kNearestStep, borrowed_);
    job.start = &borrowed_;
    return;
  }
  job.start = &source.path;
  job.lasting = true;
  job.reachStep = source.path.terminalBinds && source.path.reachStep > 0 ? source.path.reachStep : kNearestStep;
}

bool Flood::shiftReachStep(Job& job) {
  for (; !shiftable_.empty(); shiftable_.pop_front()) {
    const int index = shiftable_.front();
    const Node& node = board_[index];
    Marks& marks = marks_[index];
    if (!open(index) || !node.path.exists() || !node.path.terminalBinds) {
      continue;
    }
    if (marks.shiftedVersion != node.version) {
      marks.shiftedVersion = node.version;
      marks.shifts = 0;
    }
    while (marks.shifts < 2) {
      const int reachStep = node.path.reachStep + (marks.shifts++ == 0 ? 1 : -1);
      if (reachStep >= 1 && reachStep <= problem_.steps) {
        job.node = index;
        job.reachStep = reachStep;
        job.start = &node.path;
        job.lasting = true;
        return true;
      }
    }
  }
  return false;
}

}  // namespace foreguard
