#include "search/node_graph.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace foreguard {
namespace {

/** Rounding alone may keep a witness this far below the score at time 0. */
constexpr double kRounding = 1e-9;

constexpr double kSteepest = 1e100;

}  // namespace

void NodeGraph::reset(int count, const double* states, Adjacency adjacency) {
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
  slopes_.assign(static_cast<std::size_t>(count) * problem_.stateCount, 0);
  firstLink_.assign(count + 1, 0);
  if (adjacency.first != nullptr) {
    std::copy_n(adjacency.first, count + 1, firstLink_.begin());
  }
  if (firstLink_.front() != 0 || !std::is_sorted(firstLink_.begin(), firstLink_.end())) {
    throw std::invalid_argument("The neighbours of a patch are out of order.");
  }
  neighbours_.assign(adjacency.nodes, adjacency.nodes + firstLink_.back());
  if (std::any_of(neighbours_.begin(), neighbours_.end(),
                  [count](int other) { return other < -1 || other >= count; })) {
    throw std::invalid_argument("A neighbour lies outside its patch.");
  }
}

void NodeGraph::setFirstScore(int index, double score) {
  Node& node = nodes_[index];
  node.ceiling = std::isfinite(score) ? std::min(score - kRounding, problem_.cap) : -kInfinity;
  node.goal = node.ceiling - (options_.toleranceAt(node.ceiling) - options_.tolerance) * options_.graph.goalShare;
  if (options_.ceiling < node.ceiling) {
    node.ceiling = options_.ceiling;
    node.goal = node.ceiling - options_.toleranceAt(node.ceiling) * options_.graph.toleranceShare;
  }
}

void NodeGraph::recordWitness(int index, double value, const double* inputs) {
  Witness& best = nodes_[index].witness;
  if (appraise && value > best.value) {
    value = appraise(index, inputs);
  }
  if (value > best.value) {
    best.value = value;
    best.inputs.assign(inputs, inputs + problem_.planSize());
  }
}

double NodeGraph::significance(const Path& path) const {
  return std::max(options_.toleranceAt(path.miss > 0 ? 0 : path.merit) * options_.graph.toleranceShare,
                  options_.graph.missShare * kMissPrice * path.miss);
}

bool NodeGraph::record(int index, Path& path, Witness& witness) {
  Node& node = nodes_[index];
  if (appraise && witness.value > node.witness.value) {
    const double simulated = std::min(witness.value, problem_.cap);
    witness.value = appraise(index, witness.inputs.data());
    // A branch that owes its merit to the gaps between the rows must not keep a true one out.
    path.merit -= std::min(simulated - witness.value, kMissPrice);
  }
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
    describePath(index);
  }
  node.version += improved ? 1 : 0;
  return improved;
}

void NodeGraph::describePath(int index) {
  Node& node = nodes_[index];
  const Path& path = node.path;
  for (int i = 0; i < problem_.stateCount; ++i) {
    const double slope = path.gradient.empty() || std::isnan(path.gradient[i]) ? 0 : path.gradient[i];
    slopes_[index * problem_.stateCount + i] = std::clamp(slope, -kSteepest, kSteepest);
  }
  const int rows = RowLayout(problem_).last;
  int row = path.duals.empty() ? 0 : rows;
  while (row > 0 && path.duals[row - 1] < options_.graph.activeDual) {
    --row;
  }
  node.lateness = row / (rows + 1.0);
}

bool NodeGraph::atStake(int index) const {
  const Node& node = nodes_[index];
  if (node.witness.value > options_.edge || (node.witnessed() && node.ceiling < -options_.edge)) {
    return false;
  }
  bool near = node.witness.value > -options_.edge || (node.witnessed() && options_.rationed());
  for (int link = firstLink(index); link < firstLink(index + 1); ++link) {
    near |= neighbour(link) >= 0 && nodes_[neighbour(link)].witness.value >= 0;
  }
  return near;
}

Status NodeGraph::status(int index) const {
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
  const double tolerance = options_.toleranceAt(value);
  if (value >= node.ceiling || node.solvedValue > value - options_.tolerance / 10) {
    return Status::kOptimal;
  }
  const bool bounded = node.path.converged && node.path.merit > value - tolerance && !problem_.pNorm;
  const bool nearSolved = node.solvedValue > value - options_.tolerance;
  const bool nearCeiling = value > node.ceiling - tolerance;
  return bounded || nearSolved || nearCeiling ? Status::kWithinTolerance : Status::kFeasible;
}

void NodeGraph::write(int index, double* value, signed char* status, double* inputs) const {
  const Node& node = nodes_[index];
  *value = std::min(node.witness.value, problem_.cap);
  *status = static_cast<signed char>(this->status(index));
  if (inputs == nullptr) {
    return;
  }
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
