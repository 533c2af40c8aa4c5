#include "search/board.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace foreguard {
namespace {

/** Rounding alone may keep a witness this far below the score at time 0. */
constexpr double kRounding = 1e-9;

}  // namespace

void Board::reset(int count, const double* states, const int* neighbours) {
  count_ = count;
  nodes_.resize(std::max<std::size_t>(nodes_.size(), count));
  for (int i = 0; i < count; ++i) {
    Node fresh;
    fresh.state = states + static_cast<std::ptrdiff_t>(i) * problem_.stateCount;
    fresh.witness.inputs = std::move(nodes_[i].witness.inputs);
    fresh.path = std::move(nodes_[i].path);
    fresh.path.merit = -kInfinity;
    fresh.path.converged = false;
    nodes_[i] = std::move(fresh);
  }
  neighbours_.assign(static_cast<std::size_t>(count) * directions(), -1);
  for (std::size_t at = 0; neighbours != nullptr && at < neighbours_.size(); ++at) {
    const int other = neighbours[at];
    if (other < -1 || other >= count) {
      throw std::invalid_argument("A neighbour lies outside its patch.");
    }
    // A step across the seam of a periodic axis is a jump of a whole period, and no warm start.
    const std::size_t axis = at % directions() / 2;
    if (other >= 0 && (nodes_[other].state[axis] > nodes_[at / directions()].state[axis]) == (at % 2 == 1)) {
      neighbours_[at] = other;
    }
  }
}

void Board::setFirstScore(int index, double score) {
  Node& node = nodes_[index];
  node.firstScore = std::isfinite(score) ? score : -kInfinity;
  node.ceiling = std::min(node.firstScore - kRounding, problem_.cap);
}

void Board::recordWitness(int index, double value, const double* inputs) {
  Witness& best = nodes_[index].witness;
  if (value > best.value) {
    best.value = value;
    best.inputs.assign(inputs, inputs + problem_.planSize());
  }
}

double Board::significance(const Path& path) const {
  return std::max(problem_.tolerance * 0.8, 0.25 * kMissPrice * path.miss);
}

bool Board::record(int index, Path& path, Witness& witness) {
  Node& node = nodes_[index];
  if (witness.value > node.witness.value) {
    std::swap(node.witness, witness);
  }
  if (!path.exists()) {
    return false;
  }
  node.finite = true;
  Path& best = node.path;
  if (best.exists() && (best.miss > 0) != (path.miss > 0)) {
    if (path.miss > 0) {
      return false;
    }
    best.merit = -kInfinity;
  }
  const double gain = path.merit - best.merit;
  const double enough = significance(best);
  const bool improved = !best.exists() || gain > enough;
  const bool noWorse = path.converged == best.converged ? gain > 0 : path.converged && gain > -enough;
  if (improved || noWorse) {
    std::swap(best, path);
  }
  node.version += improved ? 1 : 0;
  return improved;
}

Status Board::status(int index) const {
  const Node& node = nodes_[index];
  const double value = node.witness.value;
  if (!node.witnessed()) {
    if (!node.finite) {
      return Status::kInvalid;
    }
    return node.path.converged || node.refuted ? Status::kUnreachable : Status::kNotConverged;
  }
  if (value >= problem_.cap) {
    return Status::kSaturated;
  }
  if (node.settled() || node.solvedValue > value - problem_.tolerance / 10) {
    return Status::kOptimal;
  }
  const bool bounded = node.path.converged && node.path.merit > value - problem_.tolerance && !problem_.pNorm;
  const bool nearSolved = node.solvedValue > value - problem_.tolerance;
  const bool nearCeiling = value > node.ceiling - problem_.tolerance;
  return bounded || nearSolved || nearCeiling ? Status::kWithinTolerance : Status::kFeasible;
}

void Board::write(int index, double* value, signed char* status, double* inputs) const {
  const Node& node = nodes_[index];
  *value = std::min(node.witness.value, problem_.cap);
  *status = static_cast<signed char>(this->status(index));
  if (node.witnessed()) {
    std::copy(node.witness.inputs.begin(), node.witness.inputs.end(), inputs);
  } else if (node.path.exists()) {
    copyInputs(problem_, node.path, inputs);
  } else {
    for (int i = 0; i < problem_.planSize(); ++i) {
      inputs[i] = problem_.lower[i % problem_.inputCount];
    }
  }
}

}  // namespace foreguard
