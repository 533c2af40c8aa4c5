#include "search/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace foreguard {

Search::Search(const Transcription& problem, const Kernels& kernels)
    : problem_(problem),
      graph_(problem, options_),
      starts_(problem, options_.starts, kernels, graph_, summary_),
      continuation_(problem, options_, graph_),
      reuse_(options_.reuse, graph_, starts_, continuation_),
      multiStart_(options_, graph_, starts_, random_),
      polisher_(problem, options_, kernels, graph_, starts_, summary_),
      corrector_(kernels.corrector(problem)),
      verifier_(kernels.verifier(problem)) {}

void Search::configure(const SearchOptions& options) {
  options_ = options;
  summary_ = {};
  graph_.appraise = nullptr;
  if (options.wary) {
    graph_.appraise = [this](int index, const double* inputs) { return verifiedValue(index, inputs); };
  }
}

void Search::solvePatch(int count, const double* states, Adjacency adjacency, std::uint64_t seed, const StopState& stop,
                        const double* inputs) {
  begin(count, states, adjacency, seed, stop);
  if (inputs != nullptr) {
    for (int i = 0; i < count; ++i) {
      const double* plan = inputs + static_cast<std::ptrdiff_t>(i) * problem_.planSize();
      seeds_.push_back(starts_.startOf(i, plan, kNearestStep));
    }
    correct(false);
  }
  if (options_.local) {
    if (options_.solveAll || problem_.pNorm) {
      polisher_.solveEveryNode();
    }
    return;
  }
  int open = 0;
  for (int i = 0; i < count; ++i) {
    open += graph_[i].settled() ? 0 : 1;
  }
  const PatchOptions& patch = options_.patch;
  const double first = options_.rationed() ? std::min(patch.starts, open * patch.rationedStartsANode) : patch.starts;
  multiStart_.reset(first + open * options_.startsPerNode, open * patch.mostStartsANode);
  seedEmptyNodes();
  if (inputs != nullptr) {
    correct(true);
  }
  for (int pass = 0; pass < options_.patch.mostPasses && multiStart_.visitCliffs(); ++pass) {
    correct(true);
  }
  conclude();
}

void Search::solvePoint(const double* state, const double* inputs, const StopState& stop) {
  begin(1, state, {}, 0, stop);
  multiStart_.reset(options_.point.starts, options_.point.mostEarnedStarts);
  if (inputs != nullptr) {
    seeds_.push_back(starts_.startOf(0, inputs, starts_.attempt(0, inputs).reachStep));
  }
  const double share = std::clamp(options_.effort, options_.point.leastShare, 1.0);
  for (int round = 0; round < std::ceil(options_.effort); ++round) {
    addSeeds(0, static_cast<int>(share * options_.point.seedPool), static_cast<int>(share * options_.point.seedStarts));
    correct(false);
  }
  polisher_.solveFromPath(0);
  const int scratchStarts = static_cast<int>(options_.point.ipoptStarts * options_.effort);
  polisher_.solveFromScratch(0, std::max(scratchStarts, graph_[0].path.converged ? 0 : 1), random_);
  correct(true);
  conclude();
  if (graph_[0].witnessed()) {
    polisher_.solveFromPath(0);
  }
}

void Search::begin(int count, const double* states, Adjacency adjacency, std::uint64_t seed, const StopState& stop) {
  stop_ = &stop;
  random_ = Random(seed);
  seeds_.clear();
  lastWork_ = verifier_->work() + static_cast<long long>(options_.verification.work * count * problem_.steps);
  graph_.reset(count, states, adjacency);
  continuation_.reset();
  reuse_.reset();
  polisher_.reset(stop);
  starts_.screen(stop);
}

double Search::verifiedValue(int index, const double* inputs) {
  if (verifier_->work() > lastWork_) {
    return -kInfinity;
  }
  CallOptions options = options_;
  options.accuracy = CallOptions{}.accuracy;
  Verdict verdict{};
  verifier_->verify(1, &graph_[index].state, &inputs, options, *stop_, &verdict, {});
  return verdict.value;
}

void Search::addSeeds(int index, int pool, int count) {
  stop_->throwIfRaised();
  if (!graph_[index].settled()) {
    seeds_.push_back(starts_.held(index));
    starts_.draw(index, pool, count, random_, seeds_);
  }
}

/** Seeds and spreads until every node has a path, is settled, or has had its own starts. */
void Search::seedEmptyNodes() {
  std::vector<int> empty(graph_.size());
  std::iota(empty.begin(), empty.end(), 0);
  const auto served = [this](int i) { return graph_[i].settled() || graph_[i].path.exists(); };
  for (bool first = true;;) {
    empty.erase(std::remove_if(empty.begin(), empty.end(), served), empty.end());
    if (empty.empty()) {
      return;
    }
    std::vector<int> chosen;
    while (!empty.empty() && static_cast<int>(chosen.size()) < options_.patch.seedNodes) {
      std::swap(empty[random_.below(static_cast<int>(empty.size()))], empty.back());
      chosen.push_back(empty.back());
      empty.pop_back();
      addSeeds(chosen.back(), options_.patch.seedPool, options_.patch.seedStarts);
    }
    correct(false);
    for (const int index : chosen) {
      if (graph_[index].witnessed()) {
        polisher_.solveFromPath(index);
      } else if (first || !graph_[index].path.converged) {
        polisher_.solveFromScratch(index, 1, random_);
      }
      first = false;
    }
    correct(true);
  }
}

void Search::conclude() {
  for (int pass = 0; pass < options_.patch.mostPasses && polisher_.resolveDoubts(); ++pass) {
    correct(true);
  }
  if (options_.solveAll || problem_.pNorm) {
    polisher_.solveEveryNode();
  }
}

void Search::correct(bool spreading) {
  spreading_ = spreading;
  summary_.rounds += corrector_->run(*this, *stop_);
}

/** IPOPT's solutions and the seeds come first. The multi-start fills the lanes that the continuation leaves. */
bool Search::choose(Job& job) {
  job = Job{};
  if (spreading_) {
    reuse_.spread();
  }
  if (polisher_.next(start_)) {
    job.origin = kIpopt;
  } else if (!seeds_.empty()) {
    job.origin = kSeed;
    start_ = std::move(seeds_.back());
    seeds_.pop_back();
  } else if (spreading_ && continuation_.next(job)) {
    job.origin = kContinuation;
    return true;
  } else if (spreading_ && multiStart_.next(start_, continuation_.coarseness())) {
    job.origin = kMultiStart;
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
    const Node& node = graph_[job.node];
    if (!node.settled()) {
      job.state = node.state;
      job.tolerance = options_.tolerance;
      job.grading = &options_;
      job.near = options_.local && options_.rationed();
      job.ceiling = node.goal;
      job.nodeBest = &node.path;
      if (node.path.converged) {
        job.incumbent = node.path.merit + (node.path.miss > 0 ? graph_.significance(node.path) : 0);
      }
      return true;
    }
  }
  return false;
}

void Search::finish(const Job& job, Path& path, Witness& witness) {
  multiStart_.observe(job, path, job.origin == kMultiStart);
  const bool wasSound = graph_[job.node].path.sound();
  const double gain = wasSound ? path.merit - graph_[job.node].path.merit : kInfinity;
  const bool evidence = gain > options_.patch.evidence * options_.toleranceAt(path.merit);
  const bool improved = graph_.record(job.node, path, witness);
  JobCounts& counts =
      *std::array{&summary_.continuation, &summary_.seeds, &summary_.multiStart, &summary_.ipopt}[job.origin];
  counts = {counts.jobs + 1, counts.finds + (improved ? 1 : 0), counts.iterations + job.iterations};
  if (job.origin == kContinuation) {
    continuation_.release(job);
  }
  if (!improved) {
    return;
  }
  if (options_.rationed()) {
    reuse_.offer(job.node);
  }
  continuation_.announce(job.node);
  if (wasSound && evidence) {
    continuation_.reward();
  }
  Node& node = graph_[job.node];
  if (job.origin == kIpopt) {
    node.solvedVersion = node.version;
  } else if (job.origin == kMultiStart && node.witnessed()) {
    if (evidence) {
      multiStart_.reward(job.node, continuation_.coarseness());
    }
    if (graph_.atStake(job.node)) {
      polisher_.solveFromPath(job.node);
    }
  }
}

}  // namespace foreguard
