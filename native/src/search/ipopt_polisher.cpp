#include "search/ipopt_polisher.hpp"

#include <algorithm>

namespace foreguard {
namespace {

bool unseen(const Node& node) { return !node.settled() && node.path.exists() && node.solvedVersion != node.version; }

}  // namespace

IpoptSolver& IpoptPolisher::ipopt() {
  if (!ipopt_ || !ipopt_->suits(options_)) {
    ipopt_ = std::make_unique<IpoptSolver>(problem_, kernels_, options_);
  }
  return *ipopt_;
}

void IpoptPolisher::moveToThisThread() {
  if (ipopt_) {
    ipopt_->discardObjects();
  }
}

void IpoptPolisher::reset(const StopState& stop) {
  stop_ = &stop;
  better_.clear();
}

/**
 * A solve costs as much as a hundred nodes. A rationed search spends that on its first branch and where the corrector
 * failed, and a loose one only where the edge lacks a witness.
 */
bool IpoptPolisher::worthSolving(int index) const {
  const Node& node = graph_[index];
  if (options_.loose) {
    return !node.witnessed() && graph_.atStake(index);
  }
  return !options_.rationed() || summary_.ipoptSolves == 0 || !node.path.sound();
}

void IpoptPolisher::solveFromPath(int index) {
  Node& node = graph_[index];
  if (unseen(node) && worthSolving(index) && !(problem_.pNorm && node.witnessed())) {
    node.solvedVersion = node.version;
    adopt(index, ipopt().solveFrom(node.path, *stop_));
  }
}

void IpoptPolisher::solveFromScratch(int index, int count, Random& random) {
  const Node& node = graph_[index];
  for (int i = 0; i < count && !node.settled() && node.finite && worthSolving(index); ++i) {
    std::vector<Start> starts{starts_.held(index)};
    if (i > 0) {
      starts_.draw(index, options_.polisher.pool, 1, random, starts);
    }
    const Path& start = starts.back().path;
    copyInputs(problem_, start, inputs_.data());
    const Guess guess = i % 2 == 0 ? Guess::kHeld : Guess::kSimulated;
    adopt(index, ipopt().solveCold(node.state, inputs_.data(), start.reachStep, guess, *stop_));
  }
}

bool IpoptPolisher::resolveDoubts() {
  const long long before = summary_.ipoptSolves;
  for (int i = 0; i < graph_.size(); ++i) {
    const Node& node = graph_[i];
    if (!node.path.converged || (!node.witnessed() && node.path.miss < options_.polisher.doubtfulMiss)) {
      solveFromPath(i);
    }
  }
  return summary_.ipoptSolves > before;
}

void IpoptPolisher::solveEveryNode() {
  for (int i = 0; i < graph_.size(); ++i) {
    Node& node = graph_[i];
    if (!node.witnessed() || node.witness.value >= problem_.cap) {
      continue;
    }
    IpoptOutcome outcome{};
    if (node.path.exists() && node.path.miss == 0 && !node.settled()) {
      outcome = ipopt().solveFrom(node.path, *stop_);
    } else {
      inputs_ = node.witness.inputs;
      const int reachStep = starts_.attempt(i, inputs_.data()).reachStep;
      outcome = ipopt().solveCold(node.state, inputs_.data(), reachStep, Guess::kSimulated, *stop_);
    }
    node.solvedVersion = node.version;
    if (problem_.pNorm) {
      node.solvedValue = -kInfinity;
    }
    const double value = simulateSolution(i, outcome);
    if (problem_.pNorm && value > -kInfinity) {
      node.witness = {value, inputs_};
    }
  }
}

double IpoptPolisher::simulateSolution(int index, IpoptOutcome outcome) {
  ++summary_.ipoptSolves;
  summary_.ipoptIterations += ipopt().iterations();
  Node& node = graph_[index];
  ipopt().readInputs(inputs_.data());
  const double value = starts_.attempt(index, inputs_.data()).value;
  node.refuted |= outcome == IpoptOutcome::kInfeasible;
  if (outcome == IpoptOutcome::kSolved) {
    node.solvedValue = std::max(node.solvedValue, value);
  }
  return value;
}

/** Under unstable dynamics IPOPT's tiny gaps grow, so its inputs are a witness only after the corrector's feedback. */
void IpoptPolisher::adopt(int index, IpoptOutcome outcome) {
  const double value = simulateSolution(index, outcome);
  const Node& node = graph_[index];
  Path solution = ipopt().solution(node.state);
  const double level = outcome == IpoptOutcome::kSolved ? solution.stages[problem_.stateCount] : value;
  const double held = node.path.exists() && node.path.miss == 0 ? node.path.merit : -kInfinity;
  if (level > held + options_.tolerance) {
    better_.push_back({index, std::move(solution), true});
  }
}

bool IpoptPolisher::next(Start& start) {
  if (better_.empty()) {
    return false;
  }
  start = std::move(better_.back());
  better_.pop_back();
  return true;
}

}  // namespace foreguard
