#include "online/online_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace foreguard {

namespace {

/** The lanes for cold starts, and for jobs of the leader that outlast their step. */
constexpr int kColdLanes = 5;
constexpr int kLateLanes = 2;
static_assert(OnlineSearch::kMostTargets + kLateLanes + Branches::kMost - 1 + kColdLanes <= kLanes);

/** A cold start is followed while it may end this near to the leader. */
constexpr double kRivalRange = 0.5;
/** The chances that it is the leader with another reach step, or else a mutation of the leader. */
constexpr double kOtherReach = 0.4;
constexpr double kMutate = 0.3;
/** The chance that the other reach step is next to the leader's. */
constexpr double kNeighbour = 0.7;
constexpr int kStartsADraw = 4;

}  // namespace

OnlineSearch::OnlineSearch(const Transcription& problem, const Kernels& kernels)
    : problem_(problem),
      search_(problem, kernels),
      graph_(problem, options_),
      starts_(problem, options_.starts, kernels, graph_, summary_),
      branches_(problem),
      corrector_(kernels.corrector(problem)),
      targets_(static_cast<std::size_t>(kMostTargets) * problem.stateCount),
      aim_(problem.stateCount) {}

/** A witness that needed no solve has no duals, and so no gradient. The corrector gives it both. */
void OnlineSearch::search(const CallOptions& options, const double* state, double room) {
  const StopState never;
  options_ = {options};
  random_ = Random(0);
  dropAll();
  suggestion_.clear();
  branches_.reset(options.tolerance, room);
  search_.configure(options_);
  search_.polisher().moveToThisThread();
  search_.solvePoint(state, nullptr, never);
  const Node& found = search_.graph()[0];
  aimAt(state);
  Path path = found.path;
  branches_.admit(path);
  if (found.witnessed()) {
    for (const int reachStep : {kNearestStep, problem_.steps / 2, problem_.steps}) {
      if (problem_.reachAny || reachStep == kNearestStep) {
        path = starts_.startOf(0, found.witness.inputs.data(), reachStep).path;
        path.merit = found.witness.value;
        branches_.admit(path);
      }
    }
  }
  targetCount_ = 0;
  nextTarget_ = 0;
  nextRival_ = 0;
  explores_ = false;
  while (corrector_->advance(*this)) {
  }
}

void OnlineSearch::shift(int state, double change) {
  dropAll();
  branches_.shift(state, change);
}

void OnlineSearch::drop(int index) {
  roles_[index].kind = Kind::kFree;
  corrector_->drop(index);
}

void OnlineSearch::dropAll() {
  for (int index = 0; index < kLanes; ++index) {
    drop(index);
  }
  drawn_.clear();
}

int OnlineSearch::count(Kind kind) const {
  return static_cast<int>(
      std::count_if(roles_.begin(), roles_.end(), [kind](const JobRole& each) { return each.kind == kind; }));
}

void OnlineSearch::aimAt(const double* state) {
  std::copy_n(state, problem_.stateCount, aim_.begin());
  graph_.reset(1, aim_.data(), {});
}

/** Under a small budget no job ends within its step, so the last step's first two go on. */
void OnlineSearch::launch(const double* states, int targets) {
  if (targets < 2 || targets > kMostTargets) {
    throw std::invalid_argument("A step has too few or too many states.");
  }
  for (int i = 0; i < kLanes; ++i) {
    JobRole& role = roles_[i];
    if (role.kind == Kind::kTarget && role.target < 2 && count(Kind::kLate) < kLateLanes) {
      role.kind = Kind::kLate;
    } else if (role.kind == Kind::kTarget) {
      drop(i);
    }
  }
  std::copy_n(states, targets * problem_.stateCount, targets_.begin());
  targetCount_ = targets;
  nextTarget_ = branches_.size() > 0 ? 0 : targets;
  nextRival_ = 1;
  explores_ = true;
  ownValue_ = std::numeric_limits<double>::quiet_NaN();
  aimAt(target(1));
}

void OnlineSearch::suggest(const double* inputs) {
  suggestion_.assign(inputs, inputs + problem_.planSize());
  suggestedStates_.clear();
}

void OnlineSearch::suggestStates(const double* states) {
  suggestedStates_.assign(states, states + static_cast<std::size_t>(problem_.steps) * problem_.stateCount);
}

void OnlineSearch::takeSuggestion() {
  const bool hasStates = !suggestedStates_.empty();
  start_ = starts_.startOf(0, suggestion_.data(), hasStates ? problem_.steps : kNearestStep);
  start_.keepStates = hasStates;
  const std::size_t states = problem_.stateCount;
  for (std::size_t k = 0; k * states < suggestedStates_.size(); ++k) {
    std::copy_n(&suggestedStates_[k * states], states, &start_.path.stages[(k + 1) * problem_.width()]);
  }
  suggestion_.clear();
}

bool OnlineSearch::waits(int awaited) const {
  const auto pending = [awaited](const JobRole& each) { return each.kind == Kind::kTarget && each.target < awaited; };
  return nextTarget_ < std::min(awaited, targetCount_) || std::any_of(roles_.begin(), roles_.end(), pending) ||
         awaited > targetCount_;
}

int OnlineSearch::iterate(int budget, int awaited) {
  int rounds = 0;
  while (rounds < budget && waits(awaited) && corrector_->advance(*this)) {
    ++rounds;
  }
  return rounds;
}

bool OnlineSearch::next(Job& job) {
  auto* const role =
      std::find_if(roles_.begin(), roles_.end(), [](const JobRole& each) { return each.kind == Kind::kFree; });
  job = Job{};
  job.node = static_cast<int>(role - roles_.begin());
  job.state = aim_.data();
  job.tolerance = options_.tolerance;
  if (role == roles_.end() || !choose(*role, job)) {
    return false;
  }
  job.reachStep = job.start->reachStep;
  return true;
}

bool OnlineSearch::choose(JobRole& role, Job& job) {
  if (nextTarget_ < targetCount_) {
    job.state = target(nextTarget_);
    job.start = &branches_[0].path;
    role = {Kind::kTarget, nextTarget_++, branches_[0].id};
    return true;
  }
  while (nextRival_ < branches_.size()) {
    const Branches::Branch& rival = branches_[nextRival_++];
    const auto follows = [&](const JobRole& each) { return each.kind == Kind::kRival && each.branch == rival.id; };
    if (count(Kind::kRival) < Branches::kMost - 1 && std::none_of(roles_.begin(), roles_.end(), follows)) {
      job.start = &rival.path;
      role = {Kind::kRival, 0, rival.id};
      return true;
    }
  }
  if (explores_ && count(Kind::kCold) < kColdLanes && chooseCold(job)) {
    role = {Kind::kCold, 0, 0};
    return true;
  }
  return false;
}

/** A neighbouring step may ease a terminal row that binds. Otherwise only a later one gains anything. */
int OnlineSearch::otherReachStep(const Path& leader) {
  if (leader.terminalBinds && random_.chance(kNeighbour)) {
    return std::clamp(leader.reachStep + 2 * random_.below(2) - 1, 0, problem_.steps);
  }
  return problem_.steps - random_.below(std::max(1, problem_.steps - leader.reachStep));
}

bool OnlineSearch::chooseCold(Job& job) {
  const Path* leader = branches_.size() > 0 ? &branches_[0].path : nullptr;
  job.incumbent = leader == nullptr ? -kInfinity : branches_.value(*leader, aim_.data()) - kRivalRange;
  if (!suggestion_.empty()) {
    takeSuggestion();
    job.incumbent = -kInfinity;
  } else if (leader != nullptr && problem_.reachAny && random_.chance(kOtherReach)) {
    start_.path = *leader;
    start_.keepStates = false;
    start_.path.reachStep = otherReachStep(*leader);
  } else if (leader != nullptr && random_.chance(kMutate)) {
    start_ = starts_.mutate(0, *leader, random_);
  } else {
    if (drawn_.empty()) {
      starts_.draw(0, kLanes, kStartsADraw, random_, drawn_);
    }
    if (drawn_.empty()) {
      drawn_.push_back(starts_.held(0));
    }
    start_ = std::move(drawn_.back());
    drawn_.pop_back();
  }
  job.start = &start_.path;
  job.keepStates = start_.keepStates;
  return true;
}

void OnlineSearch::finish(const Job& job, Path& path, Witness& /*witness*/) {
  const JobRole role = std::exchange(roles_[job.node], JobRole{});
  if (role.kind == Kind::kTarget && role.target == 0) {
    ownValue_ = branches_.value(path, path.stages.data());
    ownGradient_ = path.gradient;
  }
  if (role.kind == Kind::kCold) {
    branches_.admit(path);
  } else if (role.kind != Kind::kRival && role.branch == branches_[0].id) {
    branches_.addResult(path);
  } else {
    branches_.renew(role.branch, path);
  }
}

}  // namespace foreguard
