#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "online/branches.hpp"
#include "search/search.hpp"

namespace foreguard {

/**
 * Keeps the corrector's lanes busy from step to step. A round costs the same however many of them hold a job, so those
 * that the step's own states leave over follow the rivals and try cold starts. No step waits for these: they stay in
 * their lanes, at the state where they began, for as many steps as they take.
 */
class OnlineSearch final : private JobSource {
 public:
  static constexpr int kMostTargets = 3;

  /** Far from the safe set's edge, the tolerance may grow to `coarsest`. */
  OnlineSearch(const Transcription& problem, const Kernels& kernels, double coarsest);

  /** Tracker describes these. */
  void prepare(const CallOptions& options);
  void search(const CallOptions& options, const double* state, double room);
  void restart(const CallOptions& options, const double* state, double room);
  int seek(int budget, double room);
  void shift(int state, double change);
  void launch(const double* states, int targets, bool canWait);
  void suggest(const double* inputs);
  void suggestStates(const double* states);
  int iterate(int budget, int awaited);

  Branches& branches() { return branches_; }
  /** NaN until the job at the first target has ended. */
  double ownValue() const { return ownValue_; }
  const std::vector<double>& ownGradient() const { return ownGradient_; }

 private:
  enum class Kind { kFree, kTarget, kLate, kRival, kCold };

  /** A job's node is its place among these. */
  struct JobRole {
    Kind kind = Kind::kFree;
    int target = 0;
    int branch = 0;
  };

  bool next(Job& job) override;
  void finish(const Job& job, Path& path, Witness& witness) override;

  const Path* advanced(const Path& path, const double* state);
  bool choose(JobRole& role, Job& job);
  bool chooseCold(Job& job);
  void takeSuggestion();
  int otherReachStep(const Path& leader);
  void aimAt(const double* state);
  void drop(int index);
  void dropAll();
  int count(Kind kind) const;
  int spareLanes() const;
  bool hasWitness() const;
  double tolerance() const;
  bool waits(int awaited) const;
  const double* target(int index) const { return &targets_[static_cast<std::size_t>(index) * problem_.stateCount]; }

  const Transcription& problem_;
  const double coarsest_;
  const Kernels& kernels_;
  /** Made when it is first needed. */
  std::optional<Search> search_;
  SearchOptions options_;
  Summary summary_;
  Random random_{0};
  NodeGraph graph_;
  Starts starts_;
  Branches branches_;
  std::unique_ptr<Corrector> corrector_;
  std::array<JobRole, kLanes> roles_;

  std::vector<double> targets_;
  int targetCount_ = 0;
  int nextTarget_ = 0;
  /** The rivals from this rank on have not yet had their turn in this step. */
  int nextRival_ = 0;
  bool explores_ = false;
  bool canWait_ = false;
  int coldsEnded_ = 0;
  /** Where the rivals and the cold starts begin. */
  std::vector<double> aim_;
  std::vector<Start> drawn_;
  std::vector<double> suggestion_;
  std::vector<double> suggestedStates_;
  Start start_;
  double ownValue_ = 0;
  std::vector<double> ownGradient_;
};

}  // namespace foreguard
