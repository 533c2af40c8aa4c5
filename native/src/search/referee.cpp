#include "search/referee.hpp"

#include <algorithm>

namespace foreguard {
namespace {

bool unseen(const Node& node) { return !node.settled() && node.path.exists() && node.solvedVersion != node.version; }

}  // namespace

IpoptSolver& Referee::ipopt() {
  if (!ipopt_ || !ipopt_->suits(options_)) {
    ipopt_ = std::make_unique<IpoptSolver>(problem_, kernels_, options_);
  }
  return *ipopt_;
}

void Referee::moveToThisThread() {
  if (ipopt_) {
    ipopt_->discardObjects();
  }
}

void Referee::reset(const StopState& stop) {
  stop_ = &stop;
  better_.clear();
}

void Referee::solveFromPath(int index) {
  Node& node = board_[index];
  if (unseen(node) && !(problem_.pNorm && node.witnessed())) {
    node.solvedVersion = node.version;
    // A map's derivatives fit its values only roughly, so the last digits of an optimum come slowly, if at all.
    const bool confirms = board_.size() > 1 && node.path.sound() && problem_.readsMap();
    adopt(index, ipopt().solveFrom(node.path, *stop_, confirms ? Until::kStill : Until::kOptimal));
  }
}

void Referee::solveFromScratch(int index, int count, Random& random) {
  const Node& node = board_[index];
  for (int i = 0; i < count && !node.settled() && node.finite; ++i) {
    std::vector<Start> starts{starts_.held(index)};
    if (i > 0) {
      starts_.draw(index, options_.referee.pool, 1, random, starts);
    }
    const Path& start = starts.back().path;
    copyInputs(problem_, start, inputs_.data());
    const Guess guess = i % 2 == 0 ? Guess::kHeld : Guess::kSimulated;
    adopt(index, ipopt().solveCold(node.state, inputs_.data(), start.reachStep, guess, *stop_));
  }
}

bool Referee::resolveDoubts() {
  const long long before = summary_.ipoptSolves;
  for (int i = 0; i < board_.size(); ++i) {
    const Node& node = board_[i];
    if (!node.path.converged || (!node.witnessed() && node.path.miss < options_.referee.doubtfulMiss)) {
      solveFromPath(i);
    }
  }
  return summary_.ipoptSolves > before;
}

void Referee::solveEveryNode() {
  for (int i = 0; i < board_.size(); ++i) {
    Node& node = board_[i];
    if (!node.witnessed() || node.witness.value >= problem_.cap) {
      continue;
    }
    Verdict verdict{};
    if (node.path.exists() && node.path.miss == 0 && !node.settled()) {
      verdict = ipopt().solveFrom(node.path, *stop_);
    } else {
      inputs_ = node.witness.inputs;
      const int reachStep = starts_.attempt(i, inputs_.data()).reachStep;
      verdict = ipopt().solveCold(node.state, inputs_.data(), reachStep, Guess::kSimulated, *stop_);
    }
    node.solvedVersion = node.version;
    if (problem_.pNorm) {
      node.solvedValue = -kInfinity;
    }
    const double value = simulateSolution(i, verdict);
    if (problem_.pNorm && value > -kInfinity) {
      node.witness = {value, inputs_};
    }
  }
}

double Referee::simulateSolution(int index, Verdict verdict) {
  ++summary_.ipoptSolves;
  summary_.ipoptIterations += ipopt().iterations();
  Node& node = board_[index];
  ipopt().readInputs(inputs_.data());
  const double value = starts_.attempt(index, inputs_.data()).value;
  node.refuted |= verdict == Verdict::kInfeasible;
  if (verdict == Verdict::kSolved) {
    node.solvedValue = std::max(node.solvedValue, value);
  }
  return value;
}

/** Under unstable dynamics IPOPT's tiny gaps grow, so its inputs are a witness only after the corrector's feedback. */
void Referee::adopt(int index, Verdict verdict) {
  const double value = simulateSolution(index, verdict);
  const Node& node = board_[index];
  Path solution = ipopt().solution(node.state);
  const double level = verdict == Verdict::kSolved ? solution.stages[problem_.stateCount] : value;
  const double held = node.path.exists() && node.path.miss == 0 ? node.path.merit : -kInfinity;
  if (level > held + options_.tolerance) {
    better_.push_back({index, std::move(solution), true});
  }
}

bool Referee::next(Start& start) {
  if (better_.empty()) {
    return false;
  }
  start = std::move(better_.back());
  better_.pop_back();
  return true;
}

}  // namespace foreguard
