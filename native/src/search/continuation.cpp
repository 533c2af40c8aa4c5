#include "search/continuation.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** A node that a simulation settled has inputs to offer, though no path. */
int versionOf(const Node& node) { return node.version + (node.settled() && node.witnessed() ? 1 : 0); }

}  // namespace

void Continuation::reset() {
  thoroughness_ = std::sqrt(options_.effort);
  credit_ = options_.continuation.firstDoubts * options_.effort;
  jobs_ = 0;
  usualJobs_ = 0;
  coarseness_ = 1;
  const double manyRows = std::max(1.0, RowLayout(problem_).upper / options_.continuation.usualRows);
  usualIterations_ = options_.continuation.usualIterations * std::sqrt(std::sqrt(manyRows));
  good_.clear();
  lastResorts_.clear();
  doubts_ = {};
  shiftable_.clear();
  marks_.assign(graph_.size(), Marks{});
  tried_.assign(graph_.firstLink(graph_.size()), 0);
}

void Continuation::reward() { credit_ += options_.continuation.doubtsAFind * coarseness() * options_.effort; }

void Continuation::count(int iterations) {
  const ContinuationOptions& tuning = options_.continuation;
  usualJobs_ += iterations / usualIterations_;
  const double ratio = (usualJobs_ + tuning.priorJobs) / (++jobs_ + tuning.priorJobs);
  coarseness_ = std::min(ratio * ratio * ratio, tuning.mostCoarseness);
}

void Continuation::release(const Job& job) {
  if (!graph_[job.node].settled()) {
    count(job.iterations);
  }
  marks_[job.node].busy = false;
  if (job.direction >= 0) {
    good_.learn(job.direction, job.iterations);
    credit_ += options_.continuation.doubtsANode * coarseness() * options_.effort;
  }
  if (problem_.reachAny) {
    shiftable_.push_back(job.node);
  }
  for (int link = graph_.firstLink(job.node); link < graph_.firstLink(job.node + 1); ++link) {
    offer(job.node, link);
  }
}

void Continuation::announce(int index) {
  if (problem_.reachAny) {
    shiftable_.push_back(index);
  }
  for (int link = graph_.firstLink(index); link < graph_.firstLink(index + 1); ++link) {
    const int other = graph_.neighbour(link);
    if (other < 0 || !open(other)) {
      continue;
    }
    for (int back = graph_.firstLink(other); back < graph_.firstLink(other + 1); ++back) {
      if (graph_.neighbour(back) == index) {
        offer(other, back);
      }
    }
  }
}

/** A busy node is offered everything again when its job ends. */
bool Continuation::open(int index) const {
  return !marks_[index].busy && !graph_[index].settled() && marks_[index].jobs < options_.continuation.mostJobsANode;
}

void Continuation::offer(int index, int link) {
  const Promise promised = promise({index, link});
  if (promised.worth == Worth::kGood) {
    good_.push(link - graph_.firstLink(index), {index, link});
  } else if (promised.worth == Worth::kLastResort) {
    lastResorts_.push_back({index, link});
  } else if (promised.worth == Worth::kDoubt) {
    doubts_.emplace(promised.size, index, link);
  }
}

Continuation::Promise Continuation::promise(Offer offer) const {
  const int source = graph_.neighbour(offer.link);
  if (source < 0 || !open(offer.node) || versionOf(graph_[source]) <= tried_[offer.link]) {
    return {Worth::kNothing};
  }
  const Node& from = graph_[source];
  const Node& to = graph_[offer.node];
  const auto lastResortIf = [](bool worth) { return Promise{worth ? Worth::kLastResort : Worth::kNothing}; };
  if (!to.path.exists()) {
    return from.path.sound() ? Promise{Worth::kGood} : lastResortIf(from.path.exists());
  }
  const double rise = graph_.rise(source, from.state, to.state);
  const double ownRise = graph_.rise(offer.node, from.state, to.state);
  if (!from.path.exists()) {
    return lastResortIf(!to.path.sound() ||
                        from.witness.value + ownRise > to.path.merit + options_.toleranceAt(to.path.merit));
  }
  if (from.path.miss > 0) {
    return lastResortIf(from.path.merit + rise - options_.continuation.missDoubt * std::abs(rise) >
                        to.path.merit + graph_.significance(to.path));
  }
  if (!to.path.sound()) {
    return {Worth::kGood};
  }
  const double hope = std::min({0.0, to.ceiling, from.path.merit + rise});
  const bool doubts =
      options_.toleranceAt(std::max(to.path.merit, hope)) <= options_.continuation.widestForDoubts * options_.tolerance;
  if (from.settled()) {
    return {doubts ? Worth::kDoubt : Worth::kNothing};
  }
  const double kink = std::abs(rise - ownRise);
  const double shortfall =
      from.path.merit + (rise + ownRise) / 2 - to.path.merit - options_.toleranceAt(to.path.merit) / thoroughness_;
  if (shortfall > kink / 2) {
    return {Worth::kGood};
  }
  return doubts && shortfall + options_.continuation.kinkShare * coarseness() * thoroughness_ * kink > 0
             ? Promise{Worth::kDoubt, shortfall / kink}
             : Promise{Worth::kNothing};
}

bool Continuation::next(Job& job) {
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
bool Continuation::choose(Offer& chosen, Job& job) {
  while (good_.pop(chosen)) {
    if (promise(chosen).worth == Worth::kGood) {
      job.direction = graph_[chosen.node].path.exists() ? -1 : chosen.link - graph_.firstLink(chosen.node);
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
      const double cost = options_.rationed() ? std::clamp(coarseness(), 1.0, options_.continuation.rationedCost) : 1;
      credit_ -= cost * (graph_.atStake(chosen.node) ? 1 : std::max(1.0, coarseness()));
      return true;
    }
  }
  return false;
}

void Continuation::borrowStart(Offer offer, Job& job) {
  const Node& source = graph_[graph_.neighbour(offer.link)];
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

bool Continuation::shiftReachStep(Job& job) {
  for (; !shiftable_.empty(); shiftable_.pop_front()) {
    const int index = shiftable_.front();
    const Node& node = graph_[index];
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
