#include "online/online_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "online/advance.hpp"

namespace foreguard {

namespace {

/** The lanes for the targets, and for one job of the leader that outlasts its step. */
constexpr int kLeaderLanes = OnlineSearch::kMostTargets + 1;
/** Rivals leave this many lanes to cold starts. */
constexpr int kLeastColdLanes = 2;
/** A search that has a witness ends once so many cold starts have. */
constexpr int kEnoughStarts = 16;

/** A cold start is followed while it may end this near to the leader. */
constexpr double kRivalRange = 0.5;
/** The chances that it is the leader with another reach step, or else a mutation of the leader. */
constexpr double kOtherReach = 0.4;
constexpr double kMutate = 0.3;
/** The chance that the other reach step is next to the leader's. */
constexpr double kNeighbour = 0.7;
constexpr int kStartsADraw = 4;

}  // namespace

OnlineSearch::OnlineSearch(const Transcription& problem, const Kernels& kernels, double coarsest)
    : problem_(problem),
      coarsest_(coarsest),
      kernels_(kernels),
      graph_(problem, options_),
      starts_(problem, options_.starts, kernels, graph_, summary_),
      branches_(problem),
      corrector_(kernels.corrector(problem)),
      targets_(static_cast<std::size_t>(kMostTargets) * problem.stateCount),
      aim_(problem.stateCount) {}

/** A start with gaps and one without run all the routines between them. */
void OnlineSearch::prepare(const CallOptions& options) {
  const std::vector<double> state(problem_.stateCount);
  for (const bool keepsStates : {true, false}) {
    restart(options, state.data(), 0);
    starts_.draw(0, kLanes, 0, random_, drawn_);
    drawn_.assign(kLanes, starts_.held(0));
    for (Start& start : drawn_) {
      start.keepStates = keepsStates;
    }
    corrector_->advance(*this);
  }
  restart(options, state.data(), 0);
}

void OnlineSearch::restart(const CallOptions& options, const double* state, double room) {
  options_ = {options};
  random_ = Random(0);
  dropAll();
  suggestion_.clear();
  branches_.reset(std::max(options.tolerance, coarsest_), room);
  aimAt(state);
  drawn_.push_back(starts_.held(0));
  targetCount_ = 0;
  nextTarget_ = 0;
  nextRival_ = 0;
  coldsEnded_ = 0;
  canWait_ = false;
  explores_ = true;
}

int OnlineSearch::seek(int budget, double room) {
  nextRival_ = room == branches_.room() ? nextRival_ : 0;
  branches_.setRoom(room);
  int rounds = 0;
  while (rounds < budget && !(hasWitness() && coldsEnded_ >= kEnoughStarts) && corrector_->advance(*this)) {
    ++rounds;
  }
  branches_.rank(aim_.data());
  return rounds;
}

bool OnlineSearch::hasWitness() const {
  for (int rank = 0; rank < branches_.size(); ++rank) {
    if (branches_.value(branches_[rank].path, aim_.data()) >= 0) {
      return true;
    }
  }
  return false;
}

/** A witness that needed no solve has no duals, and so no gradient. The corrector gives it both. */
void OnlineSearch::search(const CallOptions& options, const double* state, double room) {
  const StopState never;
  restart(options, state, room);
  if (!search_) {
    search_.emplace(problem_, kernels_);
  }
  search_->configure(options_);
  search_->polisher().moveToThisThread();
  search_->solvePoint(state, nullptr, never);
  const Node& found = search_->graph()[0];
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
  explores_ = false;
  while (corrector_->advance(*this)) {
  }
  branches_.rank(state);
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

/** Without a witness the leader is of little use, and cold starts have nearly all the lanes. */
int OnlineSearch::spareLanes() const {
  return problem_.correctorLanes - (hasWitness() && targetCount_ > 0 ? kLeaderLanes : std::min(targetCount_, 2));
}

void OnlineSearch::aimAt(const double* state) {
  std::copy_n(state, problem_.stateCount, aim_.begin());
  graph_.reset(1, aim_.data(), {});
}

/** Under a small budget no job ends within its step, so the last step's first goes on. */
void OnlineSearch::launch(const double* states, int targets, bool canWait) {
  if (targets < 1 || targets > kMostTargets) {
    throw std::invalid_argument("A step has too few or too many states.");
  }
  for (int i = 0; i < kLanes; ++i) {
    if (roles_[i].kind == Kind::kLate && roles_[i].branch != branches_[0].id) {
      drop(i);
    }
  }
  for (int i = 0; i < kLanes; ++i) {
    JobRole& role = roles_[i];
    if (role.kind == Kind::kTarget && role.target == 0 && count(Kind::kLate) == 0) {
      role.kind = Kind::kLate;
    } else if (role.kind == Kind::kTarget) {
      drop(i);
    }
  }
  canWait_ = canWait;
  targetCount_ = targets;
  aimAt(states);
  for (int i = kLanes - 1; i >= 0 && count(Kind::kCold) + count(Kind::kRival) > spareLanes(); --i) {
    if (roles_[i].kind == Kind::kCold) {
      drop(i);
    }
  }
  std::copy_n(states, targets * problem_.stateCount, targets_.begin());
  nextTarget_ = branches_.size() > 0 ? 0 : targets;
  nextRival_ = 1;
  explores_ = true;
  ownValue_ = std::numeric_limits<double>::quiet_NaN();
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

/** Near the safe set's edge, a coarse solution would miss the few plans that there are. */
double OnlineSearch::tolerance() const {
  const bool isFine = !canWait_ && branches_.size() > 0 && branches_.reaches(branches_[0].path);
  const double coarse = isFine ? std::min(coarsest_, std::abs(branches_[0].path.merit)) : coarsest_;
  return std::max(options_.tolerance, coarse);
}

bool OnlineSearch::next(Job& job) {
  auto* const end = roles_.begin() + problem_.correctorLanes;
  auto* const role = std::find_if(roles_.begin(), end, [](const JobRole& each) { return each.kind == Kind::kFree; });
  job = Job{};
  job.node = static_cast<int>(role - roles_.begin());
  job.state = aim_.data();
  job.tolerance = tolerance();
  if (role == end || !choose(*role, job)) {
    return false;
  }
  job.reachStep = job.start->reachStep;
  return true;
}

const Path* OnlineSearch::advanced(const Path& path, const double* state) {
  advancePath(problem_, path, state, start_.path);
  return &start_.path;
}

bool OnlineSearch::choose(JobRole& role, Job& job) {
  if (nextTarget_ < targetCount_) {
    job.state = target(nextTarget_);
    job.start = advanced(branches_[0].path, job.state);
    role = {Kind::kTarget, nextTarget_++, branches_[0].id};
    return true;
  }
  if (count(Kind::kCold) + count(Kind::kRival) >= spareLanes()) {
    return false;
  }
  while (nextRival_ < branches_.size()) {
    const Branches::Branch& rival = branches_[nextRival_++];
    const auto follows = [&](const JobRole& each) { return each.kind == Kind::kRival && each.branch == rival.id; };
    if (count(Kind::kRival) < spareLanes() - kLeastColdLanes && std::none_of(roles_.begin(), roles_.end(), follows)) {
      job.start = advanced(rival.path, job.state);
      role = {Kind::kRival, 0, rival.id};
      return true;
    }
  }
  if (explores_ && chooseCold(job)) {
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
    ++coldsEnded_;
  } else if (role.kind != Kind::kRival && role.branch == branches_[0].id && (path.exists() || role.target > 0)) {
    branches_.addResult(path);
  } else {
    branches_.renew(role.branch, path);
  }
}

}  // namespace foreguard
