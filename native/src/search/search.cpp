#include "search/search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreguard {
namespace {

// Counts of starts, at effort 1.
constexpr int kSeedNodes = 2;
constexpr int kSeedPool = 64;
constexpr int kSeedStarts = kLanes / kSeedNodes - 1;
constexpr double kPatchStarts = 40;
constexpr double kMostStartsANode = 12;
constexpr int kPointPool = 512;
constexpr int kPointSeeds = 47;
constexpr double kPointStarts = 96;
constexpr double kPointIpoptStarts = 2;

/** What a pass finds may bring new cliffs or doubts, but not for ever. */
constexpr int kMostPasses = 3;

}  // namespace

Search::Search(const Transcription& problem, const Kernels& kernels)
    : problem_(problem),
      board_(problem),
      starts_(problem, kernels, board_),
      flood_(problem, board_),
      explorer_(problem, board_, starts_, random_),
      referee_(problem, kernels, board_, starts_),
      corrector_(kernels.corrector(problem)) {}

void Search::solvePatch(int count, const double* states, const int* neighbours, std::uint64_t seed,
                        const StopState& stop) {
  begin(count, states, neighbours, seed, stop);
  int open = 0;
  for (int i = 0; i < count; ++i) {
    open += board_[i].settled() ? 0 : 1;
  }
  explorer_.reset(kPatchStarts + open * problem_.startsPerNode, open * kMostStartsANode);
  seedEmptyNodes();
  if (explorer_.sweep()) {
    correct(true);
  }
  for (int pass = 0; pass < kMostPasses && explorer_.visitCliffs(); ++pass) {
    correct(true);
  }
  conclude();
}

void Search::solvePoint(const double* state, const double* inputs, const StopState& stop) {
  begin(1, state, nullptr, 0, stop);
  explorer_.reset(kPointStarts, 3 * kPointStarts);
  if (inputs != nullptr) {
    seeds_.push_back(starts_.startOf(0, inputs, starts_.attempt(0, inputs).reachStep));
  }
  const double share = std::clamp(problem_.effort, 0.125, 1.0);
  for (int round = 0; round < std::ceil(problem_.effort); ++round) {
    addSeeds(0, static_cast<int>(share * kPointPool), static_cast<int>(share * kPointSeeds));
    correct(false);
  }
  referee_.solveFromPath(0);
  const int scratchStarts = static_cast<int>(kPointIpoptStarts * problem_.effort);
  referee_.solveFromScratch(0, std::max(scratchStarts, board_[0].path.converged ? 0 : 1), random_);
  correct(true);
  conclude();
  if (board_[0].witnessed()) {
    referee_.solveFromPath(0);
  }
}

void Search::begin(int count, const double* states, const int* neighbours, std::uint64_t seed, const StopState& stop) {
  stop_ = &stop;
  random_ = Random(seed);
  seeds_.clear();
  board_.reset(count, states, neighbours);
  flood_.reset();
  referee_.reset(stop);
  starts_.screen(stop);
}

void Search::addSeeds(int index, int pool, int count) {
  stop_->throwIfRaised();
  if (!board_[index].settled()) {
    seeds_.push_back(starts_.held(index));
    starts_.draw(index, pool, count, random_, seeds_);
  }
}

/** Seeds and spreads until every node has a path, is settled, or has had its own starts. */
void Search::seedEmptyNodes() {
  std::vector<int> empty(board_.size());
  std::iota(empty.begin(), empty.end(), 0);
  const auto served = [this](int i) { return board_[i].settled() || board_[i].path.exists(); };
  for (bool first = true;;) {
    empty.erase(std::remove_if(empty.begin(), empty.end(), served), empty.end());
    if (empty.empty()) {
      return;
    }
    std::vector<int> chosen;
    while (!empty.empty() && chosen.size() < kSeedNodes) {
      std::swap(empty[random_.below(static_cast<int>(empty.size()))], empty.back());
      chosen.push_back(empty.back());
      empty.pop_back();
      addSeeds(chosen.back(), kSeedPool, kSeedStarts);
    }
    correct(false);
    for (const int index : chosen) {
      if (board_[index].witnessed()) {
        referee_.solveFromPath(index);
      } else if (first || !board_[index].path.converged) {
        referee_.solveFromScratch(index, 1, random_);
      }
      first = false;
    }
    correct(true);
  }
}

void Search::conclude() {
  for (int pass = 0; pass < kMostPasses && referee_.resolveDoubts(); ++pass) {
    correct(true);
  }
  if (problem_.solveAll) {
    referee_.solveEveryNode();
  }
}

void Search::correct(bool spreading) {
  spreading_ = spreading;
  corrector_->run(*this, *stop_);
}

/** IPOPT's solutions and the seeds come first. The explorer fills the lanes that the flood leaves. */
bool Search::choose(Job& job) {
  job = Job{};
  if (referee_.next(start_)) {
    job.origin = kIpopt;
  } else if (!seeds_.empty()) {
    job.origin = kSeed;
    start_ = std::move(seeds_.back());
    seeds_.pop_back();
  } else if (spreading_ && flood_.next(job)) {
    job.origin = kFlood;
    return true;
  } else if (spreading_ && explorer_.next(start_)) {
    job.origin = kExplorer;
  } else {
    return false;
  }
  job.node = start_.node;
  job.start = &start_.path;
  job.reachStep = start_.path.reachStep;
  job.keepStates = start_.keepStates;
  job.lead = start_.lead;
  return true;
}

bool Search::next(Job& job) {
  while (choose(job)) {
    const Node& node = board_[job.node];
    if (!node.settled()) {
      job.state = node.state;
      job.ceiling = node.ceiling;
      if (node.path.converged) {
        job.incumbent = node.path.merit + (node.path.miss > 0 ? board_.significance(node.path) : 0);
      }
      ++corrections_;
      return true;
    }
  }
  return false;
}

void Search::finish(const Job& job, Path& path, Witness& witness) {
  explorer_.observe(job, path, job.origin == kExplorer);
  const bool improved = board_.record(job.node, path, witness);
  if (job.origin == kFlood) {
    flood_.release(job.node);
  }
  if (!improved) {
    return;
  }
  flood_.announce(job.node);
  Node& node = board_[job.node];
  if (job.origin == kIpopt) {
    node.solvedVersion = node.version;
  } else if (job.origin == kExplorer && node.witnessed()) {
    explorer_.reward();
    referee_.solveFromPath(job.node);
  }
}

}  // namespace foreguard
