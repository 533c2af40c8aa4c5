#include "search/flood.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** Bounds the work on a problem whose merit can creep upwards without end. */
constexpr int kMostJobsANode = 200;

/** A node that a simulation settled has inputs to offer, though no path. */
int versionOf(const Node& node) { return node.version + (node.settled() && node.witnessed() ? 1 : 0); }

/** The share of a kink between two nodes that may hide a shortfall. */
constexpr double kKinkShare = 0.05;

}  // namespace

void Flood::reset() {
  queue_.clear();
  marks_.assign(board_.size(), Marks{});
  tried_.assign(static_cast<std::size_t>(board_.size()) * board_.directions(), 0);
}

void Flood::enqueue(int index) {
  if (index >= 0 && !marks_[index].queued && !board_[index].settled()) {
    marks_[index].queued = true;
    queue_.push_back(index);
  }
}

void Flood::release(int index) {
  marks_[index].busy = false;
  enqueue(index);
}

void Flood::announce(int index) {
  enqueue(index);
  for (int direction = 0; direction < board_.directions(); ++direction) {
    enqueue(board_.neighbour(index, direction));
  }
}

bool Flood::next(Job& job) {
  while (!queue_.empty()) {
    const int index = queue_.front();
    queue_.pop_front();
    Marks& marks = marks_[index];
    marks.queued = false;
    if (!marks.busy && !board_[index].settled() && marks.jobs < kMostJobsANode &&
        (shiftReachStep(index, job) || borrowStart(index, job))) {
      job.node = index;
      marks.busy = true;
      ++marks.jobs;
      return true;
    }
  }
  return false;
}

/** Positive if the solution at `from` is worth trying at `to`, and higher for a better start. */
double Flood::promise(const Node& from, const Node& to, int axis) const {
  const double step = to.state[axis] - from.state[axis];
  const double rise = from.path.rise(axis, step);
  if (!to.path.exists()) {
    const double predicted = from.path.merit + rise;
    const double rank = (from.path.converged ? 4 : 0) + (from.path.miss > 0 ? 2 : 6);
    return from.path.exists() ? rank + predicted / (1 + std::abs(predicted)) : 0;
  }
  const double ownRise = to.path.rise(axis, step);
  const bool sound = to.path.converged && to.path.miss == 0;
  if (!from.path.exists()) {
    return sound ? from.witness.value + ownRise - to.path.merit - problem_.tolerance : 1;
  }
  if (from.path.miss > 0) {
    return from.path.merit + rise - 0.3 * std::abs(rise) - to.path.merit - board_.significance(to.path);
  }
  if (!sound || from.settled()) {
    return 1;
  }
  const double shortfall = from.path.merit + (rise + ownRise) / 2 - to.path.merit;
  return shortfall + kKinkShare * keenness_ * std::abs(rise - ownRise) - problem_.tolerance / keenness_;
}

bool Flood::borrowStart(int index, Job& job) {
  int* tried = &tried_[static_cast<std::size_t>(index) * board_.directions()];
  int best = -1;
  double bestPromise = 0;
  for (int direction = 0; direction < board_.directions(); ++direction) {
    const int other = board_.neighbour(index, direction);
    if (other >= 0 && versionOf(board_[other]) > tried[direction]) {
      const double offered = promise(board_[other], board_[index], direction / 2);
      if (offered > bestPromise) {
        best = direction;
        bestPromise = offered;
      }
    }
  }
  if (best < 0) {
    return false;
  }
  const Node& source = board_[board_.neighbour(index, best)];
  tried[best] = versionOf(source);
  if (!source.path.exists()) {
    startFromInputs(problem_, source.witness.inputs.data(), kNearestStep, borrowed_);
    job.start = &borrowed_;
    return true;
  }
  job.start = &source.path;
  job.reachStep = source.path.terminalBinds && source.path.reachStep > 0 ? source.path.reachStep : kNearestStep;
  return true;
}

bool Flood::shiftReachStep(int index, Job& job) {
  const Node& node = board_[index];
  Marks& marks = marks_[index];
  if (!problem_.reachAny || !node.path.exists() || !node.path.terminalBinds) {
    return false;
  }
  if (marks.shiftedVersion != node.version) {
    marks.shiftedVersion = node.version;
    marks.shifts = 0;
  }
  while (marks.shifts < 2) {
    job.reachStep = node.path.reachStep + (marks.shifts++ == 0 ? 1 : -1);
    if (job.reachStep >= 1 && job.reachStep <= problem_.steps) {
      job.start = &node.path;
      return true;
    }
  }
  return false;
}

}  // namespace foreguard
