#include "search/search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "search/scout.hpp"
#include "tune.hpp"

long gStat[32];
long gKind[16][3];
namespace {
struct Report { ~Report() { if (TUNE(KINDS, 0) > 0) for (int i = 0; i < 13; ++i) std::fprintf(stderr, "%d:%ld/%ld ", i, gKind[i][1], gKind[i][0]); if (TUNE(STATS, 0) > 0) std::fprintf(stderr, "rounds*16 %ld rej %ld fail %ld maxr %ld | cold %ld x%.1f first %ld x%.1f retry %ld x%.1f | ipopt warm %ld x%.1f cold %ld x%.1f unfinished %ld | finds %ld (fall %ld) retrywins %ld doubts %ld ipoptwins %ld scouts %ld rivals %ld %ld\n", gStat[0]*16, gStat[1], gStat[3], gStat[2], gStat[4], gStat[5]/(gStat[4]+1e-9), gStat[6], gStat[7]/(gStat[6]+1e-9), gStat[8], gStat[9]/(gStat[8]+1e-9), gStat[10], gStat[11]/(gStat[10]+1e-9), gStat[12], gStat[13]/(gStat[12]+1e-9), gStat[14], gStat[15], gStat[19], gStat[16], gStat[17], gStat[18], gStat[20], gStat[21], gStat[22]); } } gReport;
}

namespace foreguard {

Search::Search(const Transcription& problem, const Kernels& kernels)
    : problem_(problem),
      kernels_(kernels),
      board_(problem),
      starts_(problem, kernels, board_),
      flood_(problem, board_),
      corrector_(kernels.corrector(problem)) {}

IpoptSolver& Search::ipopt() {
  if (!ipopt_) {
    ipopt_ = std::make_unique<IpoptSolver>(problem_, kernels_);
  }
  return *ipopt_;
}

void Search::begin(int count, const double* states, const int* neighbours, std::uint64_t seed, const StopState& stop) {
  stop_ = &stop;
  random_ = Random(seed);
  seeds_.clear();
  explorations_.clear();
  solved_.clear();
  budget_ = 0;
  reserve_ = 0;
  board_.reset(count, states, neighbours);
  flood_.reset();
  starts_.screen(stop);
}

void Search::solvePatch(int count, const double* states, const int* neighbours, std::uint64_t seed,
                        const StopState& stop) {
  begin(count, states, neighbours, seed, stop);
  int open = 0;
  for (int i = 0; i < count; ++i) {
    open += board_[i].settled() ? 0 : 1;
  }
  budget_ = static_cast<int>(problem_.effort * (TUNE(BUD0, 40) + open * TUNE(BUD, 0.08)));
  reserve_ = static_cast<int>(problem_.effort * open * TUNE(RESERVE, 6));
  seedEmptyNodes();
  resolveDoubts();
  solveEveryNode();
}

void Search::solvePoint(const double* state, const double* inputs, const StopState& stop) {
  begin(1, state, nullptr, 0, stop);
  const auto scaled = [this](double count) { return static_cast<int>(std::ceil(count * problem_.effort)); };
  if (inputs != nullptr) {
    seeds_.push_back(starts_.startOf(0, inputs, starts_.attempt(0, inputs).reachStep));
  }
  for (int round = 0; round < std::ceil(problem_.effort); ++round) {
    seed({0}, std::min(scaled(512), 512), std::clamp(scaled(48), 8, 48));
  }
  solveFromScratch(0, static_cast<int>(2 * problem_.effort));
  budget_ = scaled(96);
  reserve_ = 3 * budget_;
  correct();
  resolveDoubts();
  if (board_[0].witnessed()) {
    solveFromPath(0);
  }
  solveEveryNode();
}

void Search::correct() {
  flooding_ = true;
  corrector_->run(*this, *stop_);
}

/** Tries `count` starts at each node, and hands the best to IPOPT. */
void Search::seed(const std::vector<int>& indices, int pool, int count) {
  for (const int index : indices) {
    if (!board_[index].settled()) {
      starts_.draw(index, pool, count, random_, seeds_);
    }
  }
  flooding_ = false;
  corrector_->run(*this, *stop_);
  for (const int index : indices) {
    const Node& node = board_[index];
    if (node.witnessed()) {
      solveFromPath(index);
    } else if (node.finite) {
      solveFromScratch(index, TUNE(SCRATCH, 1));
    }
  }
}

/** Seeds and floods until every node has a path, is settled, or has had its own starts. */
void Search::seedEmptyNodes() {
  std::vector<int> empty;
  for (int i = 0; i < board_.size(); ++i) {
    empty.push_back(i);
  }
  for (;;) {
    const auto served = [this](int i) { return board_[i].settled() || board_[i].path.exists(); };
    empty.erase(std::remove_if(empty.begin(), empty.end(), served), empty.end());
    if (empty.empty()) {
      return;
    }
    std::vector<int> chosen;
    while (!empty.empty() && chosen.size() < TUNE(SEEDS, 2)) {
      std::swap(empty[random_.below(static_cast<int>(empty.size()))], empty.back());
      chosen.push_back(empty.back());
      empty.pop_back();
    }
    seed(chosen, 64, TUNE(SEEDN, 8));
    correct();
  }
}

/** Prefers the nodes at which a missed branch is likeliest: the patch's corners, and those in doubt. */
int Search::pickNode() {
  int best = -1;
  double bestUrge = 0;
  for (int tries = 0; tries < 200 && (best < 0 || tries < TUNE(TOUR, 4)); ++tries) {
    const int index = random_.below(board_.size());
    const Node& node = board_[index];
    if (node.settled() || !node.path.exists()) {
      continue;
    }
    double urge = 1000 - node.explored * TUNE(UEX, 0.5) + std::min<int>(node.rivals, TUNE(UMAX, 2)) * TUNE(URIV, 1) + random_.uniform() + (node.path.converged ? 0 : 2);
    for (int direction = 0; direction < board_.directions(); ++direction) {
      const int other = board_.neighbour(index, direction);
      urge += other < 0 ? 0.5 : (!node.witnessed() && board_[other].witnessed() ? 1 : 0);
    }
    if (urge > bestUrge) {
      best = index;
      bestUrge = urge;
    }
  }
  return best;
}

bool Search::explore() {
  while (explorations_.empty() && budget_ > 0) {
    const int index = pickNode();
    if (index < 0) {
      return false;
    }
    int other = index;
    const int hops = 2 + random_.below(2) * (1 + random_.below(6));
    for (int hop = random_.chance(TUNE(FAR, 0.25)) ? hops : 0, tries = 0; hop > 0 && tries < 40; ++tries) {
      const int next = board_.neighbour(other, random_.below(board_.directions()));
      if (next >= 0 && next != index) { other = next; --hop; }
    }
    if (other != index && board_[other].path.exists()) {
      explorations_.push_back({index, board_[other].path, false, -kInfinity, hops == 2 ? 8 : 9});
      if (random_.chance(0.5)) {
        std::vector<double> inputs(problem_.planSize());
        copyInputs(problem_, board_[other].path, inputs.data());
        explorations_.back() = starts_.startOf(index, inputs.data(), kNearestStep);
        explorations_.back().kind = hops == 2 ? 10 : 11;
      }
    } else if (problem_.inputCount > 0 && random_.chance(TUNE(MUT, 0.5))) {
      explorations_.push_back(starts_.mutate(index, board_[index].path, random_));
    } else {
      starts_.draw(index, TUNE(POOL, 16), TUNE(TAKE, 2), random_, explorations_);
    }
    board_[index].explored += explorations_.size();
    budget_ -= std::max(1, static_cast<int>(explorations_.size()));
  }
  return !explorations_.empty();
}

void Search::earn(double starts) {
  const double earned = std::min(reserve_, starts * problem_.effort);
  reserve_ -= earned;
  budget_ += earned;
}

bool Search::next(Job& job) {
  for (;;) {
    job = Job{};
    std::vector<Start>* starts = nullptr;
    if (!solved_.empty() || !seeds_.empty()) {
      job.origin = solved_.empty() ? kSeed : kIpopt;
      starts = solved_.empty() ? &seeds_ : &solved_;
    } else if (flooding_ && flood_.next(job)) {
      job.origin = kFlood;
    } else if (flooding_ && explore()) {
      job.origin = kExploration;
      starts = &explorations_;
    } else {
      return false;
    }
    if (starts != nullptr) {
      start_ = std::move(starts->back());
      job.node = start_.node;
      job.start = &start_.path;
      job.reachStep = start_.path.reachStep;
      job.keepStates = start_.keepStates;
      job.lead = start_.lead;
      job.kind = start_.kind;
      starts->pop_back();
    }
    const Node& node = board_[job.node];
    if (!node.settled()) {
      job.state = node.state;
      job.ceiling = node.ceiling;
      job.incumbent = -kInfinity;
      if (node.path.converged) {
        job.incumbent = node.path.merit + (node.witnessed() ? 0 : board_.significance(node.path));
      }
      ++corrections_;
      return true;
    }
  }
}

void Search::finish(const Job& job, Path& path, Witness& witness) {
  const bool had = board_[job.node].path.exists();
  const bool lost = had && path.exists() && path.merit < board_[job.node].path.merit - problem_.tolerance;
  {
    Node& n = board_[job.node];
    const bool rival = had && path.miss == 0 && n.path.miss == 0 && n.path.converged && !n.settled() && (path.merit > n.path.merit + problem_.tolerance ? path.merit < n.path.merit + TUNE(NEAR, 0.3) : path.bound < n.path.merit - problem_.tolerance && path.bound > n.path.merit - TUNE(NEAR, 0.3));
    const bool narrow = had && path.exists() && !n.settled() && path.miss > 0 && path.miss < TUNE(NMISS, 0.5) && n.path.miss == 0 && path.merit + kMissPrice * path.miss > n.path.merit + problem_.tolerance * 2;
    if (narrow && n.rivals < TUNE(NMAX, 8)) {
      n.rivals++;
      earn(TUNE(EN, 4));
      for (int i = 0; i < TUNE(NMUT, 1); ++i) { explorations_.push_back(starts_.mutate(job.node, path, random_)); explorations_.back().kind = 12; }
    }
    if (rival) {
      gStat[job.origin == kFlood ? 21 : 22]++;
      if (n.rivals++ < TUNE(RMAX, 2)) earn(job.origin == kFlood ? TUNE(EF, 1) : TUNE(EX, 4));
    }
  }
  const bool improved = board_.record(job.node, path, witness);
  Node& node = board_[job.node];
  if (job.origin == kExploration) { gKind[job.kind][0]++; gKind[job.kind][1] += improved; }
  if (job.origin == kFlood) {
    flood_.release(job.node);
    gStat[16] += improved && had;
  }
  if (!improved) {
    if (job.origin == kExploration && lost && !node.settled() && TUNE(SCOUT, 1) > 0) {
      const double lead = estimate(path) - node.path.merit;
      const int target = lead > job.lead + problem_.tolerance ? scoutTarget(board_, job.node, path) : -1;
      if (target >= 0) {
        gStat[20]++;
        explorations_.push_back({target, path, false, lead, 7});
      }
    }
    return;
  }
  flood_.announce(job.node);
  if (job.origin == kIpopt) {
    node.solvedVersion = node.version;
  } else if (job.origin == kExploration && node.witnessed()) {
    gStat[15]++;
    earn(TUNE(EARN, 100));
    if (TUNE(IFIND, 1) > 0) solveFromPath(job.node);
  }
}

/** The corrector did not converge, or it misses F so narrowly that the price of a miss may be why. */
bool Search::doubtful(const Node& node) const {
  if (node.settled() || !node.path.exists() || node.solvedVersion == node.version) {
    return false;
  }
  return !node.path.converged || (!node.witnessed() && node.path.miss < TUNE(NARROW, 0.01));
}

void Search::resolveDoubts() {
  for (int pass = 0; pass < TUNE(PASSES, 3); ++pass) {
    for (int i = 0; i < board_.size(); ++i) {
      if (doubtful(board_[i])) {
        gStat[17]++;
        solveFromPath(i);
      }
    }
    correct();
  }
}

void Search::solveEveryNode() {
  if (!problem_.solveAll) {
    return;
  }
  std::vector<double> inputs(problem_.planSize());
  for (int i = 0; i < board_.size(); ++i) {
    Node& node = board_[i];
    if (!node.witnessed() || node.witness.value >= problem_.cap) {
      continue;
    }
    const bool warm = node.path.exists() && node.path.miss == 0 && !node.settled();
    const Verdict verdict =
        warm ? ipopt().solveFrom(node.path, *stop_)
             : ipopt().solveCold(node.state, node.witness.inputs.data(),
                                 starts_.attempt(i, node.witness.inputs.data()).reachStep, Guess::kSimulated, *stop_);
    ++solves_;
    ipopt().readInputs(inputs.data());
    const double value = starts_.attempt(i, inputs.data()).value;
    if (problem_.pNorm) {
      node.solvedValue = -kInfinity;
      if (value > -kInfinity) {
        node.witness = {value, inputs};
      }
    }
    if (verdict == Verdict::kSolved) {
      node.solvedValue = std::max(node.solvedValue, value);
    }
  }
}

void Search::solveFromPath(int index) {
  Node& node = board_[index];
  if (node.settled() || !node.path.exists() || node.solvedVersion == node.version || problem_.pNorm) {
    return;
  }
  node.solvedVersion = node.version;
  adopt(index, ipopt().solveFrom(node.path, *stop_));
}

/** One start that holds the first state, and the rest from the best simulated plans. */
void Search::solveFromScratch(int index, int count) {
  std::vector<Start> starts{starts_.held(index)};
  std::vector<double> inputs(problem_.planSize());
  if (count > 1) {
    starts_.draw(index, 64, count - 1, random_, starts);
  }
  for (int i = 0; i < std::min(count, static_cast<int>(starts.size())) && !board_[index].settled(); ++i) {
    const Start& start = starts[i];
    const Guess guess = i % 2 == 0 ? Guess::kHeld : Guess::kSimulated;
    copyInputs(problem_, start.path, inputs.data());
    adopt(index, ipopt().solveCold(board_[index].state, inputs.data(), start.path.reachStep, guess, *stop_));
  }
}

/** Simulates IPOPT's inputs. If they beat the node's path, the corrector takes them up. */
void Search::adopt(int index, Verdict verdict) {
  ++solves_;
  Node& node = board_[index];
  std::vector<double> inputs(problem_.planSize());
  ipopt().readInputs(inputs.data());
  const Trial trial = starts_.attempt(index, inputs.data());
  Start start{index, ipopt().solution(node.state), true};
  const double level = verdict == Verdict::kSolved ? start.path.stages[problem_.stateCount] : trial.value;
  node.refuted |= verdict == Verdict::kInfeasible;
  if (verdict == Verdict::kSolved) {
    node.solvedValue = std::max(node.solvedValue, trial.value);
  }
  const bool better = !node.path.exists() || node.path.miss > 0 || level > node.path.merit + problem_.tolerance;
  if (better && (verdict == Verdict::kSolved || trial.value > -kInfinity)) {
    gStat[18]++;
    solved_.push_back(std::move(start));
  }
}

}  // namespace foreguard
