#include "online/branches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foreguard {

namespace {

/** Two paths are of one branch if their values differ by this many tolerances, and their gradients by this share. */
constexpr double kSameValue = 3;
constexpr double kSameGradient = 0.1;
/** They go the same way if their gradients differ by less than this share. */
constexpr double kSameWay = 0.6;

/** A prediction loses this many tolerances for each unit of distance. */
constexpr double kDoubt = 1;

}  // namespace

void Branches::reset(double tolerance, double room) {
  size_ = 0;
  resultCount_ = 0;
  tolerance_ = tolerance;
  room_ = room;
}

void Branches::shift(int state, double change) {
  const auto move = [&](Path& path) {
    for (std::size_t at = state; at < path.stages.size(); at += problem_.width()) {
      path.stages[at] += change;
    }
  };
  std::for_each(results_.begin(), results_.end(), move);
  for (Branch& branch : branches_) {
    move(branch.path);
  }
}

/** The gradient of a path that misses the rows holds the price of that, and predicts nothing. */
double Branches::value(const Path& path, const double* state) const {
  if (!reaches(path)) {
    return -kInfinity;
  }
  const double predicted = path.merit + kMissPrice * path.miss + path.rise(path.stages.data(), state);
  return std::isfinite(predicted) ? predicted : -kInfinity;
}

/** A prediction from afar is mostly too high, and must not keep a branch in the lead whose jobs fail. */
double Branches::trusted(const Path& path, const double* state) const {
  return value(path, state) - kDoubt * tolerance_ * distance(path, state);
}

double Branches::distance(const Path& path, const double* state) const {
  double sum = 0;
  for (int i = 0; i < problem_.stateCount; ++i) {
    sum += std::abs(path.stages[i] - state[i]);
  }
  return sum;
}

/** Of two equal plans, the one that meets F later lasts longer, and leaves the next step more room. */
bool Branches::better(const Path& one, const Path& other, const double* state, double by) const {
  if (reaches(one) && reaches(other) && one.reachStep != other.reachStep) {
    return trusted(one, state) > trusted(other, state) + (one.reachStep > other.reachStep ? -1 : 2) * tolerance_;
  }
  // Of two paths that go the same way, one that was solved much nearer knows better.
  if (reaches(one) && reaches(other) && slopeDifference(one, other) < kSameWay) {
    const double lead = distance(other, state) - distance(one, state);
    if (std::abs(lead) > std::min(distance(one, state), distance(other, state))) {
      return lead > 0;
    }
  }
  if (reaches(one) || reaches(other)) {
    return trusted(one, state) > trusted(other, state) + by;
  }
  return one.merit > other.merit + by;
}

double Branches::slopeDifference(const Path& one, const Path& other) const {
  double size = 0;
  double difference = one.gradient.size() == other.gradient.size() ? -tolerance_ : kInfinity;
  for (std::size_t i = 0; i < std::min(one.gradient.size(), other.gradient.size()); ++i) {
    size += std::abs(one.gradient[i]);
    difference += std::abs(one.gradient[i] - other.gradient[i]);
  }
  return difference <= 0 ? 0 : difference / size;
}

bool Branches::alike(const Path& one, const Path& other) const {
  const double* state = other.stages.data();
  return std::abs(value(one, state) - value(other, state)) <= kSameValue * tolerance_ &&
         slopeDifference(one, other) <= kSameGradient;
}

int Branches::nearestResult(const double* state) const {
  const auto order = [&](int i) { return std::pair{!reaches(results_[i]), distance(results_[i], state)}; };
  int best = -1;
  for (int i = 0; i < resultCount_; ++i) {
    best = best < 0 || order(i) < order(best) ? i : best;
  }
  return best;
}

const Path& Branches::nearest(const double* state) const {
  const int result = nearestResult(state);
  return result < 0 ? branches_[0].path : results_[result];
}

void Branches::rank(const double* state) {
  if (resultCount_ > 0 && size_ > 0) {
    std::swap(branches_[0].path, results_[nearestResult(state)]);
  }
  resultCount_ = 0;
  for (int i = 1; i < size_; ++i) {
    // The leader keeps its place against an equal, so that the filter does not dither.
    for (int at = i; at > 0 && better(branches_[at].path, branches_[at - 1].path, state, tolerance_); --at) {
      std::swap(branches_[at], branches_[at - 1]);
    }
  }
  for (int i = size_ - 1; i > 0; --i) {
    const Path& path = branches_[i].path;
    const auto repeats = [&](const Branch& other) { return alike(other.path, path); };
    if (!reaches(path) || std::any_of(branches_.begin(), branches_.begin() + i, repeats)) {
      remove(i);
    }
  }
}

void Branches::remove(int rank) {
  std::rotate(branches_.begin() + rank, branches_.begin() + rank + 1, branches_.end());
  --size_;
}

void Branches::addResult(Path& path) {
  if (path.exists() && resultCount_ < kResults) {
    std::swap(results_[resultCount_++], path);
  }
}

void Branches::renew(int id, Path& path) {
  for (int i = 0; i < size_; ++i) {
    if (branches_[i].id == id && path.exists()) {
      std::swap(branches_[i].path, path);
      return;
    }
    if (branches_[i].id == id && size_ > 1) {
      remove(i);
      return;
    }
  }
}

void Branches::admit(Path& path) {
  const double* state = path.stages.data();
  const auto repeats = [&](const Branch& other) {
    return alike(other.path, path) && path.reachStep <= other.path.reachStep;
  };
  if (!path.exists() || std::any_of(branches_.begin(), branches_.begin() + size_, repeats)) {
    return;
  }
  if (size_ > 0 && !reaches(path) && !better(path, nearest(state), state, 0)) {
    return;
  }
  if (size_ == kMost && !better(path, branches_[kMost - 1].path, state, 0)) {
    return;
  }
  size_ = std::min(size_ + 1, kMost);
  branches_[size_ - 1].id = ++nextId_;
  std::swap(branches_[size_ - 1].path, path);
}

}  // namespace foreguard
