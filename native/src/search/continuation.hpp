#pragma once

#include <deque>
#include <queue>
#include <tuple>
#include <vector>

#include "kernels/kernels.hpp"
#include "search/directions.hpp"
#include "search/node_graph.hpp"

namespace foreguard {

/**
 * Carries each branch from node to node, for as long as it may be the best one.
 *
 * Two neighbours on one smooth branch have merits that agree with the trapezoid rule on their
 * gradients. Where one falls short of that, the other's branch may do better there, and is tried.
 * If a kink between the two would explain the shortfall, it is only a doubt. Doubts are tried in
 * the order of their size, and only for as long as finds pay for them. On a coarse grid they cost more at
 * nodes that are not at stake.
 *
 * With `reach: any`, a node that F holds back also tries the reach steps on either side.
 */
class Continuation {
 public:
  Continuation(const Transcription& problem, const SearchOptions& options, const NodeGraph& graph)
      : problem_(problem), options_(options), graph_(graph) {}

  void reset();

  /** Sets the job's node, start and reach step. Returns false if nothing is left to try. */
  bool next(Job& job);

  /** Call after every job of next(). */
  void release(const Job& job);

  /** Call whenever a node's path has improved. */
  void announce(int index);

  /** Call when any job has beaten a sound path. */
  void reward();

  bool busy(int index) const { return marks_[index].busy; }

  /** About 1 where warm starts converge in a few iterations, and far more where neighbours have little in common. */
  double coarseness() const { return coarseness_; }

 private:
  struct Marks {
    bool busy = false;
    /** The version of the path for which reach steps were tried, and how many. */
    int shiftedVersion = 0;
    int shifts = 0;
    int jobs = 0;
  };

  /** What a neighbour's solution is worth as a start. */
  enum class Worth { kNothing, kDoubt, kLastResort, kGood };

  struct Promise {
    Worth worth;
    /** The share of the kink that a doubt's shortfall takes. */
    double size = 0;
  };

  void count(int iterations);
  bool open(int index) const;
  void offer(int index, int link);
  Promise promise(Offer offer) const;
  bool choose(Offer& chosen, Job& job);
  void borrowStart(Offer offer, Job& job);
  bool shiftReachStep(Job& job);

  const Transcription& problem_;
  const SearchOptions& options_;
  const NodeGraph& graph_;
  double thoroughness_ = 1;
  /** How many more doubts may be tried. */
  double credit_ = 0;
  /** The jobs that left their node unsettled, and how many usual ones would have taken as many iterations. */
  double jobs_ = 0;
  double usualJobs_ = 0;
  double usualIterations_ = 1;
  double coarseness_ = 1;
  Path borrowed_;
  Directions good_;
  std::deque<Offer> lastResorts_;
  std::priority_queue<std::tuple<double, int, int>> doubts_;
  std::deque<int> shiftable_;
  std::vector<Marks> marks_;
  /** For each link, the version of the neighbour's path that was last tried. */
  std::vector<int> tried_;
};

}  // namespace foreguard
