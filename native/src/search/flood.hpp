#pragma once

#include <cmath>
#include <deque>
#include <vector>

#include "kernels.hpp"
#include "search/board.hpp"

namespace foreguard {

/**
 * Carries each branch from node to node, for as long as it may be the best one.
 *
 * Two neighbours on one smooth branch have merits that agree with the trapezoid rule on their
 * gradients. Where one falls short of that, the other's branch may do better there, and is tried.
 * With `reach: any`, a node that F holds back also tries the reach steps on either side.
 */
class Flood {
 public:
  Flood(const Transcription& problem, const Board& board)
      : problem_(problem), board_(board), keenness_(std::sqrt(problem.effort)) {}

  void reset();

  /** Sets the job's node, start and reach step. Returns false if nothing is left to try. */
  bool next(Job& job);

  /** Call after every job of next(). */
  void release(int index);

  /** Call whenever a node's path has improved. */
  void announce(int index);

 private:
  struct Marks {
    bool queued = false;
    bool busy = false;
    /** The version of the path for which reach steps were tried, and how many. */
    int shiftedVersion = 0;
    int shifts = 0;
    int jobs = 0;
  };

  void enqueue(int index);
  bool borrowStart(int index, Job& job);
  bool shiftReachStep(int index, Job& job);
  double promise(const Node& from, const Node& to, int axis) const;

  const Transcription& problem_;
  const Board& board_;
  double keenness_;
  Path borrowed_;
  std::deque<int> queue_;
  std::vector<Marks> marks_;
  /** For each node and direction, the version of the neighbour's path that was last tried. */
  std::vector<int> tried_;
};

}  // namespace foreguard
