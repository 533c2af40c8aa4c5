#include "search/flood.hpp"

#include <algorithm>
#include <cmath>

#include "tune.hpp"

namespace foreguard {
namespace {

/** Bounds the work on a problem whose merit can creep upwards without end. */
constexpr int kMostJobsANode = 200;

/** A node that a simulation settled has inputs to offer, though no path. */
int versionOf(const Node& node) { return node.version + (node.settled() ? 1 : 0); }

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

/** Positive if the path at `from` is worth trying at `to`, and higher for a better start. */
double Flood::promise(const Node& from, const Node& to, int axis) const {
  const double step = to.state[axis] - from.state[axis];
  if (!from.path.exists()) {
    if (!to.path.exists() || TUNE(BORROW, 1) == 0) {
      return 0;
    }
    const bool known = to.path.converged && !to.path.duals.empty() && to.path.miss == 0;
    return known && TUNE(BORROW, 1) == 1 ? from.witness.value - (to.path.merit - to.path.gradient[axis] * step) - problem_.tolerance : 1;
  }
  const double rise = from.path.duals.empty() ? 0 : from.path.gradient[axis] * step;
  if (!to.path.exists()) {
    const double predicted = from.path.merit + (TUNE(PICK, 0) > 0 ? -std::abs(rise) - from.path.merit : rise);
    return (from.path.converged ? 4 : 0) + (from.path.miss > 0 ? 2 : 6) + predicted / (1 + std::abs(predicted));
  }
  if (from.path.miss == 0 && (to.path.miss > 0 || !to.path.converged || from.settled())) {
    return 1;
  }
  if (from.path.miss > 0) {
    return from.path.merit + rise - to.path.merit - board_.significance(to.path) - TUNE(MISSB, 0.3) * std::abs(rise);
  }
  const double ownRise = to.path.duals.empty() ? 0 : to.path.gradient[axis] * step;
  const double shortfall = from.path.merit + (rise + ownRise) / 2 - to.path.merit;
  const double effort = std::sqrt(problem_.effort);
  return shortfall + TUNE(KINK, 0.1) * effort * std::abs(rise - ownRise) - problem_.tolerance * TUNE(EDGE, 0.6) / effort;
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
